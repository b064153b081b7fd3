using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;
using static TlTransient.Theory.FeedArrangement;

namespace TlTransient.Tests.Theory;

public class PowerTests
{
    private const double F = 14.2e6;

    private static FeedLine Feed(double t, double vswr) => new(10 * Math.Log10(1 / t), Mismatch.FromVswr(vswr));

    private static double[] All(PowerReadings r) => [r.ForwardIn, r.ReflectedIn, r.ForwardOut, r.ReflectedOut, r.Delivered];

    [Fact]
    public void Any_mismatch_figure_gives_the_others()
    {
        Mismatch[] ways =
        [
            Mismatch.FromReflection(0.5), Mismatch.FromVswr(3), Mismatch.FromReturnLoss(20 * Math.Log10(2)),
            Mismatch.FromPowers(100, 25), Mismatch.FromVoltages(6, 2), Mismatch.FromImpedance(150, 50),
        ];
        Assert.All(ways, way => Assert.Equal(
            [0.5, 3, 6.0206, 0.25, 1.2494],
            new[] { way.Reflection, way.Vswr, way.ReturnLoss, way.ReflectedShare, way.MismatchLoss }.Select(
                value => Math.Round(value, 4))));
    }

    [Fact]
    public void Total_reflection_has_an_infinite_VSWR_and_more_is_refused()
    {
        Mismatch[] ways =
        [
            Mismatch.FromVswr(double.PositiveInfinity), Mismatch.FromVoltages(1, 0), Mismatch.FromReturnLoss(0),
            Mismatch.FromImpedance(37.3 * J, 50), Mismatch.FromImpedance(double.PositiveInfinity, 50),
        ];
        Assert.All(ways, way => Assert.Equal(double.PositiveInfinity, way.Vswr));
        Refused("1 or more", () => Mismatch.FromVswr(0.5));
        Refused("1 or more", () => Mismatch.FromVswr(double.NaN));
        Refused("swapped", () => Mismatch.FromPowers(1, 2));
        Refused("minus sign", () => Mismatch.FromReturnLoss(-10));
        Refused("passive", () => Mismatch.FromReflection(1.01));
        Refused("cannot be matched", () => new PowerSeries(1, new FeedLine(0, ways[0]), TunerAtInput));
        Assert.Equal(double.PositiveInfinity, new PowerSeries(1, new FeedLine(1, ways[0]), TunerAtInput).TotalLoss);
    }

    [Theory]
    [InlineData(1, 2.618033988749895, new[] { 125, 25, 125, 25, 100.0 })]
    [InlineData(0.5, 1.5, new[] { 101.010, 1.010, 50.505, 2.020, 48.485 })]
    [InlineData(0.4, 3, new[] { 104.167, 4.167, 41.667, 10.417, 31.250 })]
    public void A_tuner_gives_the_worked_readings_by_series_and_by_phasors(double t, double vswr, double[] watts)
    {
        var series = new PowerSeries(100, Feed(t, vswr), TunerAtInput);
        PowerPass last = series.Passes(30).Last();
        var model = LineModel.Uniform(Rlgc.Lossless(50, 0.66), 30).WithLoss(series.MatchedLoss);
        foreach (PowerReadings readings in new[] { series.Sum, last.AsPowers, last.AsVoltages,
            Measure(model, 50 * vswr, TunerAtInput) })
            Assert.Equal(watts, All(readings).Select(value => Math.Round(value, 3)));
    }

    [Fact]
    public void The_three_arrangements_lose_differently()
    {
        PowerSeries With(FeedArrangement arrangement) => new(100, Feed(0.4, 3), arrangement);
        Assert.Equal(5.05, With(TunerAtInput).TotalLoss, 2);
        Close(10 * Math.Log10(40 / 31.25), With(TunerAtInput).AddedLoss);
        Close(30, With(Circulator).Sum.Delivered);
        Close(10 * Math.Log10(100 / 30.0), With(Circulator).TotalLoss);
        Close(40, With(TunerAtLoad).Sum.Delivered);
        Close(0, With(TunerAtLoad).AddedLoss);
        Assert.Single(With(Circulator).Passes(9));
    }

    [Fact]
    public void Powers_and_voltages_build_up_by_different_steps()
    {
        PowerPass[] passes = [.. new PowerSeries(100, new FeedLine(0, Mismatch.FromPowers(5, 1)), TunerAtInput).Passes(3)];
        Assert.Equal([100, 20, 4], passes.Select(pass => Math.Round(pass.Term.ForwardIn, 9)));
        Assert.Equal([100, 120, 124], passes.Select(pass => Math.Round(pass.AsPowers.ForwardIn, 9)));
        Assert.Equal([80, 115.2, 123.008], passes.Select(pass => Math.Round(pass.AsVoltages.ForwardIn, 9)));
    }

    [Fact]
    public void The_same_readings_come_from_different_transmitters()
    {
        var line = FeedLine.FromInput(0, Mismatch.FromPowers(120, 40));
        Assert.Equal(0.577, line.AtLoad.Reflection, 3);
        Assert.Equal(3.73, line.AtLoad.Vswr, 2);
        foreach (PowerSeries series in new PowerSeries[] { new(120, line, Circulator), new(80, line, TunerAtInput) })
            Assert.Equal([120, 40, 120, 40, 80], All(series.Sum).Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void Loss_hides_a_bad_load_up_to_a_point()
    {
        Assert.Equal(11.29, FeedLine.FromInput(4, Mismatch.FromVswr(2)).AtLoad.Vswr, 2);
        Close(900, FeedLine.FromInput(4.25, Mismatch.FromVswr(2.2)).AtLoad.Vswr, 0.01);
        Refused("impossible", () => FeedLine.FromInput(4.3, Mismatch.FromVswr(2.2)));
    }

    [Fact]
    public void A_complex_Z0_makes_the_series_approximate()
    {
        const double Length = 30.48;
        var gamma = new Complex(0.095 / Physics.DecibelsPerNeper / Length, Math.Tau * 1.83e6 / (0.915 * Physics.LightSpeed));
        var line = new LineAtFrequency(new(402.75, -3.448), gamma, Length);
        Complex load = new(4.5, -1673);
        var series = new PowerSeries(100, line, load, TunerAtInput);
        Close(new(5.257, -22.998), line.InputImpedance(load), 3e-5);
        Assert.Equal(13.28, series.ExactTotalLoss, 2);
        Assert.True(series.IsApproximate);
        Assert.True(line.Reflection(Complex.Conjugate(load)).Magnitude > 1);
        Assert.False(new PowerSeries(100, LineAtFrequencyTests.Ideal(1, alpha: 0.1), load, TunerAtInput).IsApproximate);
    }

    [Theory]
    [InlineData(Circulator)]
    [InlineData(TunerAtInput)]
    public void The_exact_readings_are_those_of_the_circuit(FeedArrangement arrangement)
    {
        var model = LineModel.Uniform(Rlgc.Lossless(50) with { R = 3 }, 7);
        var series = new PowerSeries(100, LineAtFrequency.Of(model, F), new(9, 70), arrangement);
        Assert.All(All(Measure(model, new(9, 70), arrangement)).Zip(All(series.Exact)), pair =>
            Close(pair.First, pair.Second, 1e-8));
    }

    private static PowerReadings Measure(LineModel model, Complex load, FeedArrangement arrangement)
    {
        Complex z0 = LineAtFrequency.Of(model, F).Z0;
        var circuit = new CircuitBuilder().Source(Sine.FromAvailablePower(100, z0.Real, F), Impedance.FromComplex(z0, F));
        (arrangement == TunerAtInput ? circuit.Tuner() : circuit).Line(model).Load(Impedance.FromComplex(load, F));
        var solution = Phasors.Solve(Tuners.Design(circuit.Build(), F).Circuit, F);
        var (start, end) = (solution.Along("line1", 0), solution.Along("line1", 1));
        var (near, far) = (Waves.Split(start.Voltage, start.Current, z0), Waves.Split(end.Voltage, end.Current, z0));
        double Watts(Complex wave) => Waves.NaturalPower(wave, z0);
        return new(Watts(near.Forward), Watts(near.Reflected), Watts(far.Forward), Watts(far.Reflected),
            Waves.NetPower(end.Voltage, end.Current));
    }
}
