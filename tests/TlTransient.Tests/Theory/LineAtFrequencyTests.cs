using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Theory;

public class LineAtFrequencyTests
{
    private const double F = 2e6, Open = double.PositiveInfinity;
    private static readonly LineModel Lossy = LineModel.Uniform(new(0.9, 520e-9, 20e-6, 48e-12), 130);

    /// <summary>A 50 ohm line on which a metre is a wavelength.</summary>
    internal static LineAtFrequency Ideal(double waves, double alpha = 0) => new(50, new(alpha, Math.Tau), waves);

    [Fact]
    public void The_constants_give_Z0_and_gamma()
    {
        Complex z = new(0.9, Math.Tau * F * 520e-9), y = new(20e-6, Math.Tau * F * 48e-12), load = new(40, -90);
        var line = LineAtFrequency.Of(Lossy, F);
        Close(z, line.Propagation * line.Z0);
        Close(y, line.Propagation / line.Z0);
        Close(((0.9 / Math.Sqrt(520e3 / 48)) + (20e-6 * Math.Sqrt(520e3 / 48))) / 2, line.LowLossAlpha);
        Close(line.Alpha, line.LowLossAlpha, 2e-3);
        Complex tanh = Complex.Tanh(130 * Complex.Sqrt(z * y));
        Close(line.Z0 * (load + (line.Z0 * tanh)) / (line.Z0 + (load * tanh)), line.InputImpedance(load));
        Close(8.686, Ideal(1, alpha: 1).MatchedLoss, 2e-5);
        Assert.Equal(Open, LineAtFrequency.Of(LineModel.Lossless(50, 1e-9), F).Q);
    }

    [Fact]
    public void Special_lengths_transform_as_they_should()
    {
        Close(new(20, 7), Ideal(0.5).InputImpedance(new(20, 7)));
        Close(2500 / new Complex(20, 7), Ideal(0.25).InputImpedance(new(20, 7)));
        Close(50 * J, Ideal(0.125).InputImpedance(0));
        Close(-50 * J, Ideal(0.125).InputImpedance(Open));
        Assert.Equal(Open, Ideal(0.25).InputImpedance(0));
        Close(Polar(1, -43.2), Ideal(1).Reflection(Open, 0.06));
    }

    [Fact]
    public void The_eighth_wave_case_has_its_worked_figures()
    {
        Complex load = new(50, 50);
        LineAtFrequency line = Ideal(0.125);
        Complex forward = line.Launch(10, 50, load), back = forward * line.Reflection(load, 0.125);
        Close(new(100, -50), line.InputImpedance(load));
        Close(Polar(7.0711, -8.130), forward + back, 1e-5);
        Close(2.6180, Mismatch.FromImpedance(load, 50).Vswr, 2e-5);
        Close(0.25, Waves.AvailablePower(10, 50));
        Close(0.2, Waves.NetPower(forward + back, (forward - back) / 50));
    }

    [Fact]
    public void Maxima_and_minima_lie_where_the_impedance_is_extreme()
    {
        Complex load = new(50, 50);
        (double lowest, double highest) = Mismatch.FromImpedance(load, 50).ImpedanceRange(50);
        Assert.Equal((3, 2), (Ideal(1.2).Maxima(load).Count(), Ideal(1.2).Minima(load).Count()));
        Assert.All(Ideal(1.2).Maxima(load), distance => Close(highest, Ideal(1.2).Impedance(load, distance)));
        Assert.All(Ideal(1.2).Minima(load), distance => Close(lowest, Ideal(1.2).Impedance(load, distance)));
        Assert.Equal([0, 0.5, 1], Ideal(1).Minima(0));
        Assert.Empty(Ideal(1).Maxima(50));
    }

    [Fact]
    public void The_launched_wave_is_the_one_that_the_circuit_has()
    {
        Complex source = new(75, 12), load = new(40, -90);
        var line = LineAtFrequency.Of(Lossy, F);
        (Complex volts, Complex amps) =
            Phasors.Solve(new CircuitBuilder().Source(new Sine(5, F), Impedance.FromComplex(source, F))
            .Line(Lossy).Load(Impedance.FromComplex(load, F)).Build(), F).Along("line1", 0);
        Close(Waves.Split(volts, amps, line.Z0).Forward, line.Launch(5, source, load));
        Close(9 * Math.Cos(line.Z0.Phase) / (2 * line.Z0.Magnitude), Waves.NaturalPower(3 * J, line.Z0));
    }

    [Fact]
    public void Short_stubs_are_lumps_and_long_ones_resonate()
    {
        LineAtFrequency stub = Ideal(0.083), resonator = Ideal(0.5, alpha: 1e-3);
        Assert.True(stub.IsElectricallyShort && !Ideal(0.084).IsElectricallyShort);
        Close(stub.InputImpedance(0), new Inductor(stub.ShortStub(F).Henries).At(F), 0.1);
        Close(new Capacitor(stub.ShortStub(F).Farads).At(F), stub.InputImpedance(Open), 0.1);
        Close(resonator.Impedance(0, 0.5), resonator.ShortedHalfWaveResistance, 1e-6);
        Close(resonator.Impedance(0, 0.25), resonator.ShortedQuarterWaveResistance, 1e-6);
        // Detuned by 1/(2Q), the reactance equals the resistance.
        Close(Math.PI / 4, resonator.Impedance(0, 0.5 * (1 + (0.5 / resonator.Q))).Phase, 1e-3);
    }

    [Fact]
    public void A_point_current_sees_both_sides_in_parallel()
    {
        var line = LineAtFrequency.Of(Lossy, F);
        Close(1 / ((1 / line.Impedance(20, 40)) + (1 / line.Impedance(300, 90))),
            line.Green(DistributedKind.Inject, 40, 40, 20, 300));
        Refused("resonates", () => Ideal(0.5).Green(DistributedKind.Inject, 0.1, 0.2, 0, 0));
    }

    [Theory]
    [InlineData(DistributedKind.Emf, 10)]
    [InlineData(DistributedKind.Emf, 120)]
    [InlineData(DistributedKind.Inject, 10)]
    [InlineData(DistributedKind.Inject, 120)]
    public void A_distributed_source_is_the_integral_of_the_Green_function(DistributedKind kind, double x)
    {
        var line = LineAtFrequency.Of(Lossy, F);
        var source = new DistributedSource(kind, new Sine(1, F)) { From = 30, To = 100 };
        var circuit = new CircuitBuilder().Shunt(20).Line(Lossy, sources: [source]).Load(300).Build();
        Complex integral =
            MathNet.Numerics.Integration.GaussLegendreRule.ContourIntegrate(at => line.Green(kind, x, at, 20, 300), 30, 100, 32);
        Close(integral, Phasors.Solve(circuit, F).Along("line1", x / 130).Voltage, 1e-9);
    }
}
