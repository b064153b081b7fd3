using BenchmarkDotNet.Attributes;
using TlTransient.Solver;

namespace TlTransient.Benchmarks;

/// <summary>The kernel alone, on a line that fits the first-level cache. A width that the processor lacks is emulated.</summary>
public class VectorWidths
{
    private const int Cells = 512, Steps = 200_000;

    private readonly TileScheduler scalar = Line(64), narrow = Line(128), middle = Line(256), wide = Line(512);

    [Benchmark(Baseline = true, OperationsPerInvoke = Cells * Steps)]
    public void Scalar() => Run(scalar);

    [Benchmark(OperationsPerInvoke = Cells * Steps)]
    public void Vector128() => Run(narrow);

    [Benchmark(OperationsPerInvoke = Cells * Steps)]
    public void Vector256() => Run(middle);

    [Benchmark(OperationsPerInvoke = Cells * Steps)]
    public void Vector512() => Run(wide);

    private static void Run(TileScheduler line)
    {
        for (int step = 0; step < Steps; step++)
            line.CatchUp(step, count: 1, behind: 0);
    }

    private static TileScheduler Line(int bits)
    {
        Engine engine = new(Jobs.Driven(Jobs.PerCell(Cells), 1).Circuit, [], new(Jobs.Step, 1), new());
        LeapfrogLine[] lines = [.. engine.Lines.OfType<LeapfrogLine>()];
        return new(lines, watched: lines.ToLookup(line => line, _ => 0), bits, threads: 1);
    }
}
