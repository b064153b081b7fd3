using BenchmarkDotNet.Attributes;
using TlTransient.Analysis;

namespace TlTransient.Benchmarks;

/// <summary>One core against two: on one long line, and on a sweep of short ones.</summary>
public class Cores
{
    private readonly Sweep sweep = new([SweepAxis.Linear("point", 1, 8, 8)], _ => Jobs.Driven(Jobs.PerCell(400), steps: 200_000));

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark]
    public long MillionCells() =>
        Simulation.Run(Jobs.Driven(Jobs.PerCell(1_000_000), steps: 2000), new() { Threads = Threads }).Steps;

    [Benchmark]
    public int Sweep() => sweep.Run(new() { Threads = Threads }).Count;
}
