using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Theory;

public class TunerTests
{
    private const double F = 14.2e6, Omega = Math.Tau * F;
    private static readonly Sine Volt = new(1, F);

    private static TunedCircuit Tune(CircuitBuilder circuit) => Tuners.Design(circuit.Build(), F);

    private static CircuitBuilder Transmitter() => new CircuitBuilder().Source(Volt, 50).Node("in");

    private static Complex Input(TunedCircuit tuned, string node = "in", string tuner = "tuner1")
    {
        var solution = Phasors.Solve(tuned.Circuit, F);
        return solution[Probe.Voltage(node)] / solution[Probe.Current(tuner)];
    }

    [Fact]
    public void Any_source_sees_its_conjugate()
    {
        var random = new Random(4);
        Complex Any() => new(Math.Pow(10, 4 * random.NextDouble()) / 3, 2000 * (random.NextDouble() - 0.5));
        for (int trial = 0; trial < 200; trial++)
        {
            Complex source = Any();
            var circuit = new CircuitBuilder().Source(Volt, Impedance.FromComplex(source, F)).Node("in").Tuner();
            Close(Complex.Conjugate(source), Input(Tune(circuit.Load(Impedance.FromComplex(Any(), F)))), 1e-7);
        }
    }

    [Fact]
    public void Between_resistances_it_is_the_low_pass_of_the_textbook()
    {
        // Q = sqrt(250/50 - 1) = 2, so X = 100 ohm and B = 2/250 S.
        TunedCircuit tuned = Tune(Transmitter().Tuner("atu").Load(250));
        Assert.Equal(ShuntSide.Load, tuned.Designs[0].Network.ShuntSide);
        Close(2, tuned.Designs[0].Network.Q);
        Close(100 / Omega, Assert.IsType<Inductor>(((Lumped)tuned.Circuit.Find("atu.series")!).Element).Henries);
        Close(0.008 / Omega, Assert.IsType<Capacitor>(((Lumped)tuned.Circuit.Find("atu.shunt")!).Element).Farads);
        Assert.Equal(["in"], tuned.Circuit.NamedNodes);
    }

    [Theory]
    [InlineData(50, 0, false, false)]
    [InlineData(50, 30, true, false)]
    [InlineData(25, 25, false, true)]
    public void It_has_no_more_parts_than_it_needs(double r, double x, bool series, bool shunt)
    {
        TunedCircuit tuned = Tune(Transmitter().Tuner().Load(Impedance.FromComplex(new(r, x), F)));
        Assert.Equal(
            (series, shunt), (tuned.Circuit.Find("tuner1.series") is not null, tuned.Circuit.Find("tuner1.shunt") is not null));
        Close(50, Input(tuned));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void Tuners_at_both_ends_of_a_cable_are_matched_together(double metres)
    {
        TunedCircuit tuned = Tune(Transmitter().Tuner().Line(Cable.Named("RG-59").ToLine(metres)).Node("far").Tuner().Load(300));
        Close(50, Input(tuned), 1e-7);
        Close(Complex.Conjugate(tuned.Designs[1].SourceImpedance), Input(tuned, "far", "tuner2"), 1e-7);
    }

    [Fact]
    public void What_cannot_be_tuned_is_refused()
    {
        Refused("What follows", () => Tune(Transmitter().Tuner()));
        Refused("What follows", () => Tune(Transmitter().Tuner().Line(50, 1e-8).Load(0)));
        Refused("What lies before", () => Tune(new CircuitBuilder().Source(Volt).Tuner().Load(9)));
        Refused("loop bridges", () => Tune(Transmitter().Tuner().Load(9).Line(50, 1e-8).Node("in")));
        Refused("not linear", () => Tune(Transmitter().Tuner().Load(new Diode())));
        Refused("at once", () => Tune(Transmitter().Branch(side => side.Tuner().Load(20)).Tuner().Load(200)));
    }
}
