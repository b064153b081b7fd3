using BenchmarkDotNet.Attributes;
using TlTransient.Analysis;

namespace TlTransient.Benchmarks;

/// <summary>
/// A line with R, L, G and C in every cell, through the whole solver, set-up included. Times are per million cell updates.
/// </summary>
public class LongLines
{
    private const int Millions = 4000;

    [Params(4_000, 100_000, 1_000_000, 4_000_000)]
    public int Cells { get; set; }

    [Benchmark(OperationsPerInvoke = Millions)]
    public long OneCore() =>
        Simulation.Run(Jobs.Driven(Jobs.PerCell(Cells), Millions * 1_000_000L / Cells), new() { Threads = 1 }).Steps;
}
