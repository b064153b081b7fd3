using TlTransient.Solver;
using static TlTransient.Tests.Solver.Bench;

namespace TlTransient.Tests.Solver;

public class KernelTests
{
    private const double CellTime = 1e-11;

    public static TheoryData<string> Kinds => ["lossless", "lossy", "tapered", "dispersive", "driven"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_width_agrees_with_scalar_to_the_last_bit_at_every_length(string kind)
    {
        for (int cells = 1; cells <= 40; cells++)
        {
            Case study = Build(kind, cells, steps: 260, perCell: 1 + (cells % 3));
            double[] scalar = Values(study, new() { VectorBits = 64 });
            Assert.Contains(scalar, value => value != 0);
            foreach (int bits in new[] { 128, 256, 512 })
                Assert.Equal(scalar, Values(study, new() { VectorBits = bits }));
        }
    }

    [Theory]
    [InlineData("lossy", 1)]
    [InlineData("tapered", 1)]
    [InlineData("tapered", 3)]
    [InlineData("dispersive", 1)]
    [InlineData("dispersive", 2)]
    public void Tiles_change_nothing(string kind, int perCell)
    {
        // Probes all along a line leave it no stretch that can run ahead.
        Case study = Build(kind, cells: 4099, steps: 5000 * perCell, perCell);
        Probe[] crowd = [.. study.Probes, .. Enumerable.Range(1, 9).Select(k => Probe.VoltageAlong("line", k / 10.0))];
        double[] tiled = Values(study, new());
        Assert.Equal(Values(study with { Probes = crowd }, new()).Take(tiled.Length), tiled);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Pauses_change_nothing(string kind)
    {
        Case study = Build(kind, cells: 20, steps: 1500, perCell: 7);
        study = study with { Circuit = new([.. study.Circuit.Parts, new Lumped("pad", new("out"), new Capacitor(1e-12))]) };
        var recorder = new StepBuffer(study.Probes.Count, 1501);
        var engine = new Engine(study.Circuit, study.Probes, GridOf(study), new());
        for (var random = new Random(1); engine.Step < 1500;)
            engine.RunTo(Math.Min(1500, engine.Step + random.Next(1, 30)), recorder, default);
        Assert.Equal(Values(study, new()), study.Probes.SelectMany((_, probe) => recorder[probe].ToArray()));
    }

    [Fact]
    public void Two_cores_give_what_one_does()
    {
        // The charge is let go at both ends, and leaks away everywhere.
        LineModel model = LineModel.Lossless(50, 120_000 * CellTime).WithResistance(0.3).WithConductance(1e-3);
        Circuit circuit = new CircuitBuilder().Load(20).Line(model, "line", initial: 1).Load(80).Build();
        double[] Volts(int threads) => Look(circuit, new(CellTime, 700 * CellTime), 700, places: 120_001, threads).Volts;
        double[] volts = Volts(2);
        Assert.Equal(Volts(1), volts);
        Assert.Equal(Math.Exp(-1e-3 / model.At(0).C * 700 * CellTime), volts[60_000], 2e-4);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Steps_allocate_nothing(string kind)
    {
        Case study = Build(kind, cells: 200, steps: 5000, perCell: 3);
        Circuit circuit = study.Circuit with
        {
            Parts = [.. study.Circuit.Parts, new Lumped("clamp", new("out"), new Diode { JunctionCapacitance = 1e-12 })],
        };
        var engine = new Engine(circuit, study.Probes, GridOf(study), new(), metered: true);
        var observer = new Unwatched();
        engine.RunTo(2500, observer, default);
        long before = GC.GetAllocatedBytesForCurrentThread();
        engine.RunTo(5000, observer, default);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_dying_tail_reaches_zero_and_not_the_denormal_numbers()
    {
        // Left alone, this decay would stick at the smallest denormal number.
        Trace trace = Run("circuit: [source: {pulse: 1 V, width: 1 ns, z: 50}, node: out, "
            + "load: 20 pF]\nstep: 100 ps\nstop: 2 us").Traces[0];
        Assert.DoesNotContain(trace.Values, double.IsSubnormal);
        Assert.Equal(0, trace.Final);
    }

    private static Case Build(string kind, int cells, int steps, int perCell)
    {
        LineModel plain = LineModel.Lossless(50, cells * perCell * CellTime);
        LineModel model = kind switch
        {
            "lossless" => plain,
            "tapered" => LineModel.Taper(30, 90, TaperShape.Exponential, plain.Length).WithResistance(3),
            "dispersive" => plain.WithSkinEffect(1e-3),
            _ => plain.WithResistance(3).WithConductance(1e-3),
        };
        Step edge = new(1) { Rise = 5 * CellTime };
        DistributedSource[] fields = kind == "driven"
            ? [new(DistributedKind.Emf, edge) { Speed = 4e8 }, new(DistributedKind.Inject, edge with { Amplitude = 0.01 })]
            : [];
        Circuit circuit = new CircuitBuilder().Source(edge, 20).Node("in")
            .Line(model, "line", sources: fields).Node("out").Load(200).Build();
        return new(circuit)
        {
            Step = CellTime,
            StepsPerCell = perCell,
            Stop = steps * CellTime,
            Probes = [Probe.Voltage("in"), Probe.Voltage("out"), Probe.CurrentAlong("line", 0.47)],
        };
    }

    private static Grid GridOf(Case study) =>
        new(CellTime, study.Stop!.Value) { StepsPerCell = study.StepsPerCell, Tolerance = 1e-2 };

    private static double[] Values(Case study, RunOptions options)
    {
        Grid grid = GridOf(study);
        var recorder = new StepBuffer(study.Probes.Count, (int)grid.Steps + 1);
        new Engine(study.Circuit, study.Probes, grid, options).RunTo(grid.Steps, recorder, default);
        return [.. study.Probes.SelectMany((_, probe) => recorder[probe].ToArray())];
    }
}
