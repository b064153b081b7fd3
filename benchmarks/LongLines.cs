using BenchmarkDotNet.Attributes;
using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Benchmarks;

/// <summary>A line with R, L, G and C in every cell, through the whole solver, set-up included. Times are per cell update.</summary>
public class LongLines
{
    // The same number of updates at every size, but enough steps on the longest line for a wave to get somewhere.
    private const int Millions = 4000;

    [Params(4_000, 100_000, 1_000_000, 4_000_000)]
    public int Cells { get; set; }

    [Benchmark(OperationsPerInvoke = Millions)]
    public long OneCore() => Simulation.Run(Job(), new() { Threads = 1 }).Steps;

    private Case Job() => Jobs.Driven(Jobs.PerCell(Cells), steps: Millions * 1_000_000L / Cells);
}
