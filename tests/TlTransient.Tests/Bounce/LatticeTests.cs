using TlTransient.Analysis;
using TlTransient.Solver;
using TlTransient.Theory;
using static TlTransient.Tests.Bounce.RandomNetworks;

namespace TlTransient.Tests.Bounce;

public class LatticeTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    private static Circuit OneLine(Waveform volts, Impedance? source, double z0, OnePort load) =>
        new CircuitBuilder().Source(volts, source).Node("in").Line(z0, 5 * Nano, "feed").Node("out").Load(load).Build();

    [Fact]
    public void The_middle_of_a_line_between_two_resistors_steps_as_published()
    {
        var lattice = Lattice.Of(OneLine(new Step(60), 100, 50, 25), 30 * Nano);
        foreach ((int k, double volts) in new[] { 20, 13.33, 11.11, 11.85, 12.10 }.Index())
            Assert.Equal(volts, lattice.At(Probe.VoltageAlong("feed", 0.5), (k + 1) * 5 * Nano), 0.005);
    }

    [Fact]
    public void The_input_of_a_shorted_cable_falls_as_published()
    {
        Circuit circuit = new CircuitBuilder().Source(new Step(19.2), 30).Node("in")
            .Line(LineModel.Uniform(Rlgc.Lossless(50, 0.5), 525)).Load(Impedance.Short).Build();
        var lattice = Lattice.Of(circuit, 20e-6);
        foreach ((double micros, double volts) in new[] { (0, 12), (6.99, 12), (7.02, 3), (13.99, 3), (14.02, 0.75) })
            Assert.Equal(volts, lattice.At(Probe.Voltage("in"), micros * 1e-6), 1e-9);
    }

    [Fact]
    public void The_load_of_an_ideal_source_rings_as_published()
    {
        var lattice = Lattice.Of(OneLine(new Step(120), null, 30, 90), 60 * Nano);
        foreach ((int k, double volts) in new[] { 180, 90, 135, 112.5, 123.75 }.Index())
            Assert.Equal(volts, lattice.At(Probe.Voltage("out"), (k + 1) * 10 * Nano), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_lattice_equals_the_simulation_on_a_random_network(int seed)
    {
        Case study = Make(seed) with { Step = Nano / 4 };
        SimulationResult result = Simulation.Run(study);
        var lattice = Lattice.Of(study.Circuit, result.Stop);
        Assert.Empty(lattice.Reasons);
        foreach (Trace trace in result.Traces)
        {
            double peak = result.Traces.Where(other => other.Probe.Signal == trace.Probe.Signal)
                .Max(other => Math.Max(other.Max, -other.Min));
            for (double time = Nano / 2; time < result.Stop; time += Nano)
                Assert.True(
                    Math.Abs(trace.At(time) - lattice.At(trace.Probe, time)) <= 1e-6 * peak, $"{trace.Probe.Label} at {time}");
        }
    }

    [Fact]
    public void Waves_that_coincide_merge()
    {
        // The pulse's end leaves just as its start, reflected by +1/2 and -1/3, leaves again.
        var lattice = Lattice.Of(OneLine(new Pulse(3, 10 * Nano), 25, 50, 150), 12 * Nano);
        Assert.Equal([2, 1, -2 - (1.0 / 3)], lattice.Waves.Select(wave => wave.Volts), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_charged_line_launches_half_its_voltage_into_a_match()
    {
        Circuit circuit = new CircuitBuilder().Line(LineModel.Lossless(50, 8 * Nano), initial: 200)
            .Series(new TimedSwitch(closes: 4 * Nano)).Node("out").Load(50).Build();
        var lattice = Lattice.Of(circuit, 50 * Nano);
        Assert.Equal([(WaveDirection.Backward, -100), (WaveDirection.Forward, -100)],
            lattice.Waves.Select(wave => (wave.Direction, Math.Round(wave.Volts, 9))));
        Assert.Equal(
            [0, 100, 0], new[] { 3, 19, 21 }.Select(nanos => Math.Round(lattice.At(Probe.Voltage("out"), nanos * Nano), 9)));
    }

    [Fact]
    public void A_swapped_return_inverts_and_a_controlled_source_amplifies()
    {
        Circuit circuit = new(
        [
            new Source("v", new("a"), new Step(2)) { Impedance = 50 },
            new Line("t", new("a"), new(Circuit.Ground, "b"), LineModel.Lossless(50, Nano)),
            new Lumped("r", new("b"), 50),
            new ControlledSource("e", new("c"), Signal.Voltage, Probe.Voltage("b"), 3),
            new Line("u", new("c"), new("d"), LineModel.Lossless(75, Nano)),
        ]);
        Assert.Equal(-6, Lattice.Of(circuit, 3 * Nano).At(Probe.Voltage("d"), 2.5 * Nano), 1e-12);
    }

    [Fact]
    public void The_threshold_and_the_cap_are_reported()
    {
        var faint = Lattice.Of(OneLine(new Step(60), 100, 50, 25), 1e-6, threshold: 0.01);
        Assert.Equal((5, 1), (faint.Waves.Count, faint.Dropped));
        Assert.Equal(0.2, faint.Threshold, 1e-12);

        var endless = Lattice.Of(OneLine(new Step(1), null, 50, Impedance.Open), 1, mostWaves: 10);
        Assert.Equal(10, endless.Waves.Count);
        Assert.Equal(50 * Nano, endless.CompleteUntil, 1e-18);
    }

    [Fact]
    public void It_says_why_it_is_not_exact_and_gives_paths_alone()
    {
        CircuitBuilder Driven() => new CircuitBuilder().Source(new Step(1), 50);
        (Circuit Circuit, string Word)[] cases =
        [
            (OneLine(new Step(1), 50, 50, new Capacitor(1e-12)), "reactive"),
            (OneLine(new Step(1), 50, 50, new Diode()), "non-linear"),
            (OneLine(new Sine(1, 1e8), 50, 50, 75), "not a step"),
            (Driven().Line(LineModel.Lossless(50, 5 * Nano).WithLoss(1)).Build(), "Loss"),
            (Driven().Line(LineModel.Taper(50, 75, TaperShape.Linear, 1).WithDelay(5 * Nano)).Build(), "not uniform"),
        ];
        foreach ((Circuit circuit, string word) in cases)
        {
            var lattice = Lattice.Of(circuit, 8 * Nano);
            Assert.Contains(word, Assert.Single(lattice.Reasons));
            Assert.Empty(lattice.Waves);
            Assert.Equal([5, 10], lattice.Paths.Select(path => Math.Round(path.Arrives / Nano, 6)));
            Assert.Throws<InvalidOperationException>(() => lattice.At(Probe.Current("source1"), 0));
        }
    }
}
