using System.Numerics;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Tests.Cli;
using TlTransient.Theory;
using static TlTransient.Tests.Coupled.RandomBundles;
using static TlTransient.Tests.Solver.Bench;

namespace TlTransient.Tests.Coupled;

public class CoupledSolverTests
{
    private static readonly Gaussian Bell = new(1, 0.6 * Ns) { Delay = 1.5 * Ns };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 16)];

    // Every kind of loss; ends that are reactive, open, shorted or joined; a line shorter than the step; a source along it.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_bundles_follow_the_inverse_Laplace_transform_and_balance_their_energy(int seed)
    {
        Random random = new(seed);
        int count = 2 + (seed % 3);
        CoupledModel model = Model(random, count, seed % 5 == 4 ? 2e-4 : 0.1 + (0.2 * random.NextDouble()), (Loss)seed);
        DistributedSource along = new(seed % 2 == 0 ? DistributedKind.Emf : DistributedKind.Inject,
            Bell with { Amplitude = (seed % 2 == 0 ? 1 : 0.02) / model.Length })
        { From = 0.2 * model.Length, To = 0.7 * model.Length };
        CircuitBuilder pen = new CircuitBuilder().Source(Bell, 30).Line(60, 0.3 * Ns).Node("a1")
            .Coupled(model, Nodes("a", count), Nodes("b", count), "bus", sources: seed % 4 < 2 ? [] : [(2, along)]);
        Impedance[] ends = [45, new Resistor(200) | new Capacitor(2e-12), Impedance.Open, new Inductor(5e-9) + 10];
        foreach (string node in Nodes("a", count).Skip(1).Concat(Nodes("b", count)))
            pen.From(node).Shunt(node == "a2" ? 70 : ends[random.Next(ends.Length)]);
        SimulationResult result = Simulation.Run(new Case(pen.From("b1").Series(120).Node("b2").Build())
        {
            Stop = 10 * Ns,
            Sample = 20 * Ns / 256,
            Probes = [Probe.Voltage("a2"), Probe.Voltage("b1"), Probe.Voltage($"b{count}"), Probe.VoltageAlong("bus.2", 0.37),
                Probe.CurrentAlong("bus.1", 0.81)],
        });
        Assert.Empty(result.Warnings);
        double error = ErrorAgainstLaplace(result, 256);
        Assert.InRange(error, 0, 1e-3);
        Assert.InRange(result.EstimatedError!.Value, error / 2, 1e-3);
        Assert.InRange(Math.Abs(result.Energy.Leftover), 0, 1e-3 * result.Energy.Parts.Sum(part => Math.Abs(part.Supplied)));
    }

    // Plain R and G in long cells have a kernel of their own. A distortionless pair has a closed form: R/L = G/C = a gives
    // each mode exp(-a t), and matched ends leave one wave of each.
    [Theory]
    [InlineData(37)]
    [InlineData(150)]
    public void Long_cells_of_plain_loss_follow_the_closed_form_with_the_same_bits_at_every_width(int stepsPerCell)
    {
        const double Rate = 1e8, Level = 0.2;
        (double Even, double Odd) delays = (0.3 * Math.Sqrt(500e-9 * 80e-12), 0.3 * Math.Sqrt(300e-9 * 120e-12));
        (double Even, double Odd) z0 = (Math.Sqrt(500e-9 / 80e-12), 50);
        Case study = CaseFile.Parse(FormattableString.Invariant($$"""
            circuit:
              - source: {gaussian: 1 V, width: 0.6 ns, delay: 2 ns, offset: {{Level}}}
              - node: a
              - coupled: {name: pair, near: [a, gnd], far: [c, d], length: 0.3, l: [[400n, 100n], [100n, 400n]],
                  c: [[100p, -20p], [-20p, 100p]], r: [[40, 10], [10, 40]], g: [[10m, -2m], [-2m, 10m]]}
              - from: d
              - shunt: {{z0.Even}}
              - series: {{2 / ((1 / z0.Odd) - (1 / z0.Even))}}
              - node: c
              - shunt: {{z0.Even}}
            probes: [v(d), v(pair.1@37%)]
            stop: 7 ns
            step: 0.4 ps
            steps_per_cell: {{stepsPerCell}}
            """)).Case;
        SimulationResult result = Simulation.Run(study);

        double Mode(double delay, double time) => Math.Exp(-Rate * delay) * (Level + Bell.At(time - (0.5 * Ns) - delay)) / 2;
        Follows(result["v(d)"], time => Mode(delays.Even, time) - Mode(delays.Odd, time), 0, 7 * Ns, 1e-4);
        Follows(result["v(pair.1@37%)"], time => Mode(0.37 * delays.Even, time) + Mode(0.37 * delays.Odd, time), 0, 7 * Ns, 1e-4);
        Assert.InRange(Math.Abs(result.Energy.Leftover), 0, 1e-5 * result.Energy.Supplied);
        Assert.All([64, 128, 256, 512], bits =>
            Assert.Equal(result["v(d)"].Values, Simulation.Run(study, new() { VectorBits = bits })["v(d)"].Values));
    }

    [Fact]
    public void Wires_on_a_chip_diffuse_though_a_wave_would_cross_them_within_a_step()
    {
        SimulationResult result = Run("""
            circuit:
              - source: {gaussian: 1 V, width: 0.2 ns, delay: 0.5 ns, z: 100}
              - node: a
              - coupled: {near: [a, b], far: [c, d], length: 0.1 mm, r: 6e7,
                  l: [[400n, 200n], [200n, 400n]], c: [[200p, -80p], [-80p, 200p]]}
              - from: b
              - shunt: 1k
            stop: 2 ns
            """);
        Assert.InRange(ErrorAgainstLaplace(result, 256), 0, 1e-3);
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.5, 0.625)]
    public void A_symmetric_pair_is_the_sum_and_the_difference_of_two_plain_lines(double even, double odd)
    {
        double length = 0.5 * Physics.LightSpeed * Ns * 5;
        SimulationResult result = Simulation.Run(new Case(new CircuitBuilder().Source(new Step(2), 30).Node("a1")
            .Coupled(CoupledModel.FromModes(70, 40, length, even, odd), ["a1", "b1"], ["a2", "b2"], "pair")
            .From("b1").Shunt(30).From("a2").Load(150).From("b2").Load(150).Build())
        { Stop = 40 * Ns });

        // The series of reflections at the far end of a line with 1 V behind 30 ohm.
        double Far(double z0, double factor, double time) => Enumerable.Range(0, 20)
            .Where(trip => time > ((2 * trip) + 1) * length / (factor * Physics.LightSpeed))
            .Sum(trip => z0 / (z0 + 30) * 300 / (150 + z0) * Math.Pow((150 - z0) / (150 + z0) * (30 - z0) / (30 + z0), trip));
        Follows(result["v(a2)"], time => Far(70, even, time) + Far(40, odd, time), 0, 40 * Ns, 1e-9);
        Follows(result["v(b2)"], time => Far(70, even, time) - Far(40, odd, time), 0, 40 * Ns, 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_lattice_of_a_pair_agrees_with_the_run_however_it_is_ended(int seed)
    {
        Random random = new(seed);
        double Ohms() => 10 + (200 * random.NextDouble());
        Circuit circuit = new CircuitBuilder().Source(new Step(1) { Offset = 0.3 }, Ohms()).Line(60, Ns).Node("a1")
            .Coupled(CoupledModel.FromModes(70, 40, Physics.LightSpeed * Ns, 0.5, 1 / 1.5), ["a1", "b1"], ["a2", "b2"], "pair")
            .From("b1").Shunt(Ohms()).From("a2").Load(Ohms()).Series(Ohms()).Node("b2").Build();
        Probe[] probes =
            [Probe.Voltage("b1"), Probe.Voltage("a2", "b2"), Probe.CurrentAlong("pair.2", 0.5), Probe.CommonMode("pair", 1)];
        var lattice = Lattice.Of(circuit, 12 * Ns);
        Assert.Equal(["line1", "pair.even", "pair.odd"], lattice.Waves.Select(wave => wave.Line.Name).Distinct().Order());
        foreach (Trace trace in Simulation.Run(new Case(circuit) { Stop = 12 * Ns, Probes = probes }).Traces)
            Follows(trace, time => lattice.At(trace.Probe, time), 0, 12 * Ns, 1e-9);
    }

    [Fact]
    public void With_no_coupling_it_is_exactly_the_separate_lines()
    {
        const string Ends =
            "  - from: a\n  - source: {step: 1 V, rise: 1 ns, z: 20}\n  - from: b\n  - load: 5 pF\nstop: 20 ns\nprobes: [v(b)]";
        SimulationResult together = Run("circuit:\n  - coupled: {near: [a, c], far: [b, d], length: 0.5, r: 10, "
            + $"l: [[300n, 0], [0, 400n]], c: [[100p, 0], [0, 90p]]}}\n{Ends}");
        SimulationResult apart = Run("circuit:\n  - node: a\n  - line: {l: 300n, c: 100p, r: 10, length: 0.5}\n  - node: b\n"
            + $"  - from: c\n  - line: {{l: 400n, c: 90p, r: 10, length: 0.5}}\n{Ends}");
        Assert.Equal(apart["v(b)"].Values, together["v(b)"].Values);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_bundles_are_reciprocal_and_passive(int seed)
    {
        int count = 2 + (seed % 4);
        CircuitBuilder pen =
            new CircuitBuilder().Coupled(Model(new(seed), count, 0.2, (Loss)seed), Nodes("a", count), Nodes("b", count));
        foreach (string node in Nodes("a", count).Concat(Nodes("b", count)))
            pen.From(node).Port();
        double[] hertz = [0, 1e6, 3e8, 1e9];
        NetworkData exact = SParameters.FromPhasors(new(pen.Build()), hertz);
        Assert.All(exact.Points, point => Assert.True(point.S is { IsReciprocal: true, IsPassive: true }));
        Assert.Equal(seed == 0, exact.Points[2].S.IsLossless);
        if (seed % 4 != 0)
            return;
        foreach (var (simulated, right) in SParameters.FromTransient(new(pen.Build()), hertz[2..])
            .Points.Zip(exact.Points.Skip(2)))
            Assert.InRange((simulated.S.Values - right.S.Values).Enumerate().Max(Complex.Abs), 0, 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(15)]
    public void A_constant_source_starts_at_the_DC_state_and_makes_no_wave(int loss)
    {
        Circuit circuit = new CircuitBuilder().Source(new Dc(3), 20).Node("a1")
            .Coupled(Model(new(loss), 3, 0.3, (Loss)loss), Nodes("a", 3), Nodes("b", 3), "bus")
            .From("a2").Shunt(40).From("b2").Shunt(60).From("b1").Load(30).From("b3").Shunt(100).Build();
        Probe[] probes = [Probe.Voltage("b1"), Probe.Voltage("b2"), Probe.VoltageAlong("bus.3", 0.4)];
        PhasorSolution dc = Phasors.Solve(circuit, 0, _ => 3);
        foreach (Trace trace in Simulation.Run(new Case(circuit) { Stop = 10 * Ns, Probes = probes }).Traces)
        {
            Assert.InRange(trace.Max - trace.Min, 0, 1e-4);
            Assert.Equal(dc[trace.Probe].Real, trace.Final, 1e-4);
        }
    }

    [Fact]
    public void A_charged_conductor_rings_into_both_modes()
    {
        // 2 V on one alone is 1 V of each mode, and each leaves through 50 ohm as a plain charged line does.
        SimulationResult result = Run("""
            circuit:
              - coupled: {near: [a, b], far: [c, d], delay: 2 ns, even: 75, odd: 30, initial: [2 V, 0 V]}
              - from: c
              - load: 50
              - from: d
              - load: 50
            stop: 3 ns
            """);
        Assert.Equal((50 / 125.0) + (50 / 80.0), result["v(c)"].Final, 1e-9);
        Assert.Equal((50 / 125.0) - (50 / 80.0), result["v(d)"].Final, 1e-9);
    }

    [Fact]
    public void A_diode_across_a_pair_sees_only_the_odd_wave()
    {
        SimulationResult pair = Run("""
            circuit:
              - source: {step: 3 V, rise: 1 ns, z: 20}
              - node: a
              - from: b
              - shunt: 20
              - coupled: {near: [a, b], far: [c, d], delay: 2 ns, even: 75, odd: 40}
              - from: c
              - series: {diode: {}}
              - node: d
            probes: ["v(c,d)"]
            stop: 20 ns
            """);
        SimulationResult plain = Run(
            "circuit: [source: {step: 3 V, rise: 1 ns, z: 40}, line: {z0: 80, delay: 2 ns}, node: c, load: {diode: {}}]\nstop: "
                + "20 ns");
        Follows(pair["v(c,d)"], plain["v(c)"].At, 0, 20 * Ns, 2e-3);
    }

    [Fact]
    public void Every_vector_width_gives_the_same_bits()
    {
        Case study = new(new CircuitBuilder().Source(Bell, 30).Node("a1")
            .Coupled(Model(new(7), 3, 0.2, (Loss)15), Nodes("a", 3), Nodes("b", 3)).Build())
        { Stop = 6 * Ns, Step = 2e-11 };
        IReadOnlyList<double> Far(int bits) => Simulation.Run(study, new() { VectorBits = bits })["v(b3)"].Values;
        Assert.All([128, 256, 512], bits => Assert.Equal(Far(64), Far(bits)));
    }

    [Theory]
    [InlineData("a", 0)]
    [InlineData("aa", 1)]
    public void A_source_that_a_mistyped_node_leaves_alone_is_warned_of(string node, int warnings) => Assert.Equal(warnings, Run($$"""
        circuit: [source: {step: 1 V, rise: 1 ns, z: 50}, node: {{node}}, from: b, shunt: 50,
          coupled: {near: [a, b], far: [c, d], length: 0.1, l: [[400n, 100n], [100n, 400n]], c: [[100p, -20p], [-20p, 100p]]}]
        stop: 3 ns
        """).Warnings.Count(warning => warning.Contains("No wire leads from source1")));

    [Fact]
    public void Thirty_two_conductors_hold_against_phasors()
    {
        CircuitBuilder pen = new CircuitBuilder().Source(new Sine(1, 1e8), 40).Node("a9")
            .Coupled(Model(new(32), 32, 0.2, Loss.Resistance), Nodes("a", 32), Nodes("b", 32));
        foreach (string node in Nodes("a", 32).Concat(Nodes("b", 32)))
            pen.From(node).Shunt(60);
        Assert.True(SteadyState.Check(new(pen.Build()), 1e8).Passed);
    }

    // Clayton Paul's ribbon cable, from its dimensions.
    [Fact]
    public void The_ribbon_cable_peaks_at_119_mV()
    {
        Case study = CaseFile.Load(Sandbox.Example("ribbon.yaml")).Case;
        double[,] l = study.Circuit.Bundles[0].Model.Inductance, c = study.Circuit.Bundles[0].Model.Capacitance;
        double[] published = [0.7485e-6, 0.5077e-6, 0.5077e-6, 1.0154e-6, 37.432e-12, -18.716e-12, -18.716e-12, 24.982e-12];
        Assert.All(l.Cast<double>().Concat(c.Cast<double>()).Zip(published), pair =>
            Assert.Equal(1, pair.First / pair.Second, 1e-3));
        Assert.Equal(0.119, Measurements.Of(Simulation.Run(study)).Crosstalk.Single().Near, 1e-3);
    }
}
