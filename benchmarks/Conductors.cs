using BenchmarkDotNet.Attributes;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Benchmarks;

/// <summary>How the cost of a coupled line, and of its cross-section, grows with the number of conductors.</summary>
public class Conductors
{
    private Case study = null!;

    [Params(2, 8, 32)]
    public int Count { get; set; }

    private CrossSection Section => new BoardTraces(0.3e-3, 0.2e-3, 35e-6, new(4.3)) { Count = Count, Gap = 0.2e-3 }.Microstrip();

    [GlobalSetup]
    public void Draw()
    {
        SectionSolution solved = Section.Solve();
        CoupledModel model = CoupledModel.Lossless(solved.Inductance, solved.Capacitance, 0.2).WithResistance(solved.Resistance);
        string[] near = [.. Enumerable.Range(0, Count).Select(k => $"a{k}")], far = [.. near.Select(node => $"{node}'")];
        CircuitBuilder pen = new CircuitBuilder().Source(new Sine(1, 1e9), 50).Node("a0").Coupled(model, near, far);
        foreach (string node in near.Skip(1).Concat(far))
            pen.From(node).Shunt(50);
        study = new(pen.Build()) { Probes = [Probe.Voltage("a1")] };
        FieldSolver();
        Cells();
    }

    /// <summary>20,000 steps of about 250 cells, with R in each.</summary>
    [Benchmark]
    public long Cells() =>
        Transient.Run(study, new Grid(1e-12, 2e-8) { Cell = 4.3e-12 }, new() { Threads = 1 }, CancellationToken.None).Cells;

    [Benchmark]
    public double FieldSolver() => Section.Solve().Error;
}
