using BenchmarkDotNet.Attributes;
using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Benchmarks;

/// <summary>
/// How time and memory grow with the steps, the lines and the cells. What is allocated bounds what is held.
/// </summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class Growth
{
    private const int Steps = 100_000, Lines = 10, Cells = 100;

    [Benchmark(Baseline = true)]
    public long Small() => Run(Jobs.Driven(Jobs.PerCell(Cells), Steps, Lines));

    [Benchmark]
    public long TenTimesTheSteps() => Run(Jobs.Driven(Jobs.PerCell(Cells), 10 * Steps, Lines));

    [Benchmark]
    public long TenTimesTheLines() => Run(Jobs.Driven(Jobs.PerCell(Cells), Steps, 10 * Lines));

    [Benchmark]
    public long MillionCells() => Run(Jobs.Driven(Jobs.PerCell(1_000_000), steps: 100));

    private static long Run(Case study) => Simulation.Run(study, new() { Threads = 1, OnRow = (_, _) => { } }).Steps;
}
