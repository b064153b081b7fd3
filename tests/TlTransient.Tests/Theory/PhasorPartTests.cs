using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Theory;

public class PhasorPartTests
{
    private const double F = 1e6, Omega = Math.Tau * F;
    private static readonly Sine Volt = new(1, F);

    private static Complex Out(CircuitBuilder circuit) => Phasors.Solve(circuit.Node("out").Build(), F)[Probe.Voltage("out")];

    [Fact]
    public void Only_steady_sines_of_the_frequency_drive()
    {
        var late = Volt with { Phase = 1, Delay = 0.25 / F, Offset = 3 };
        var circuit = new CircuitBuilder().Source(late, 50).Source(new Step(1), 50).Source(new Sine(1, 2 * F), 50)
            .Source(Volt with { Damping = 1 }, 50).Shunt(50, rail: 5);
        Close(Complex.Exp(J * (1 - (Math.PI / 2))) / 5, Out(circuit));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(50)]
    [InlineData(1e14)]
    public void Dividers_hold_at_any_scale(double ohms)
    {
        Close(0.75, Out(new CircuitBuilder().Source(Volt, ohms).Load(3 * ohms)));
        Close(0.75 * ohms, Out(new CircuitBuilder().CurrentSource(Volt, ohms).Load(3 * ohms)));
    }

    [Fact]
    public void Redundant_shorts_share_the_current()
    {
        var solution = Phasors.Solve(new CircuitBuilder().Source(Volt, 50).Load(0).Load(0).Shunt(Impedance.Open).Build(), F);
        Close(0.01, solution[Probe.Current("load1")]);
        Close(0.01, solution[Probe.Current("load2")]);
        Close(0, solution[Probe.Current("shunt1")]);
    }

    [Fact]
    public void A_switch_is_in_its_final_state()
    {
        Close(0.5, Out(new CircuitBuilder().Source(Volt, 50).Series(new TimedSwitch(closes: 1)).Load(50)));
        Close(0, Out(new CircuitBuilder().Source(Volt, 50).Series(new TimedSwitch(closes: 1, opens: 2)).Load(50)));
    }

    [Fact]
    public void Controlled_sources_follow_the_signs_of_SPICE()
    {
        Complex Output(Signal output, Probe control) => Phasors.Solve(new Circuit(
        [
            new ControlledSource("x", new("out"), output, control, 3),
            new Source("v", new("in"), Volt),
            new Lumped("r", new("in"), 10),
            new Lumped("load", new("out"), 7),
        ]), F)[Probe.Voltage("out")];
        Close(3, Output(Signal.Voltage, Probe.Voltage("in")));
        Close(-21, Output(Signal.Current, Probe.Voltage("in")));
        Close(-0.3, Output(Signal.Voltage, Probe.Current("v")));
        Close(-2.1, Output(Signal.Current, Probe.Current("r")));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(1)]
    public void Coupled_inductors_are_a_transformer(double k)
    {
        var circuit = new Circuit(
        [
            new Source("v", new("in"), Volt),
            new Lumped("l1", new("in"), new Inductor(1e-6)),
            new Lumped("l2", new("out"), new Inductor(4e-6)),
            new Coupling("k", "l1", "l2", k),
            new Lumped("r", new("out"), 30),
        ]);
        Close(2 * k * 30 / (30 + (J * Omega * 4e-6 * (1 - (k * k)))), Phasors.Solve(circuit, F)[Probe.Voltage("out")]);
    }

    [Fact]
    public void A_measured_one_port_reflects_as_it_was_fitted()
    {
        var circuit = new CircuitBuilder().Port().Load(new RationalImpedance(50, 0.1, [(-Omega, 0.5 * Omega)])).Build();
        Close(0.1 + (0.5 / (1 + J)), Phasors.Scattering(circuit, F)[1, 1]);
    }

    [Fact]
    public void What_has_no_phasor_solution_is_refused()
    {
        Impedance coil = new Inductor(1e-6), capacitor = new Capacitor(1 / (Omega * Omega * 1e-6));
        Refused("not linear", () => Out(new CircuitBuilder().Source(Volt, 50).Load(new Diode())));
        Refused("Design the tuner", () => Out(new CircuitBuilder().Source(Volt, 50).Tuner().Load(5)));
        Refused("no steady state", () => Out(new CircuitBuilder().Source(Volt).Load(0)));
        Refused("no steady state", () => Out(new CircuitBuilder().CurrentSource(Volt)));
        Refused("no steady state", () => Out(new CircuitBuilder().Source(Volt).Load(coil + capacitor)));
        Refused("no steady state", () => Out(new CircuitBuilder().Source(Volt).Series(coil).Load(capacitor)));
        Refused("no steady state", () => Out(new CircuitBuilder().CurrentSource(Volt).Load(coil | capacitor)));
        Refused("no steady state", () => Out(new CircuitBuilder().CurrentSource(Volt).Load(coil).Load(capacitor)));
        Refused("no ports", () => Phasors.Scattering(new CircuitBuilder().Load(5).Build(), F));
        Refused("no line named", () => Phasors.Solve(new CircuitBuilder().Load(5).Build(), F).Along("x", 0));
    }

    [Fact]
    public void Unequal_ports_are_referred_to_their_own_resistances()
    {
        ScatteringMatrix s = Phasors.Scattering(new CircuitBuilder().Port(50).Port(75).Build(), F);
        Close(0.2, s[1, 1]);
        Close(-0.2, s[2, 2]);
        Close(Math.Sqrt(0.96), s[2, 1]);
        Close(0, s.Renormalize(60)[1, 1]);
        Close(1, s.Renormalize(60)[1, 2]);
    }

    [Fact]
    public void Renormalising_equals_measuring_with_other_ports()
    {
        static ScatteringMatrix Measure(double a, double b, double c) => Phasors.Scattering(
            new CircuitBuilder().Port(a).Line(60, 0.1 / F).Port(b).Series(new Inductor(1e-5) + 9).Port(c).Build(), F);
        ScatteringMatrix expected = Measure(10, 75, 300), actual = Measure(50, 20, 90).Renormalize(10, 75, 300);
        for (int k = 0; k < 9; k++)
            Close(expected[1 + (k / 3), 1 + (k % 3)], actual[1 + (k / 3), 1 + (k % 3)]);
    }

    [Fact]
    public void At_DC_a_lossless_line_is_a_wire() =>
        Close(1, Phasors.Scattering(
            new CircuitBuilder().Port().Line(20, 1e-9).Shunt(new Capacitor(1e-9)).Port().Build(), 0)[2, 1]);

    [Fact]
    public void Any_tangle_of_lossless_parts_is_reciprocal_and_loses_nothing()
    {
        var random = new Random(7);
        string[] nodes = ["gnd", "a", "b", "c", "d", "e"];
        Impedance[] elements = [Impedance.Short, Impedance.Open, new Inductor(1e-5), new Capacitor(1 / (Omega * Omega * 1e-5))];
        Terminals Pair() => new(nodes[random.Next(6)], nodes[random.Next(6)]);
        Part Any(int number) => random.Next(2) == 0
            ? new Lumped($"z{number}", Pair(), elements[random.Next(4)])
            : new Line($"t{number}", Pair(), Pair(), LineModel.Lossless(25 * random.Next(1, 4), random.Next(1, 9) / (8 * F)));
        for (int trial = 0; trial < 1000; trial++)
        {
            ScatteringMatrix s = Phasors.Scattering(new Circuit(
            [
                new Lumped("p1", new("a"), 50) { Role = PartRole.Port },
                new Lumped("p2", new("b"), 75) { Role = PartRole.Port },
                .. Enumerable.Range(0, random.Next(1, 9)).Select(Any),
            ]), F);
            Assert.True(s.IsReciprocal && s.IsLossless, $"Trial {trial}");
        }
    }
}
