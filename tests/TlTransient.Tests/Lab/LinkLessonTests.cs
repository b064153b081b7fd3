using System.Numerics;
using TlTransient.Analysis;
using TlTransient.Theory;

namespace TlTransient.Tests.Lab;

/// <summary>The lessons on pulsers, pairs and bits, and on the method. Each test has its lesson's name.</summary>
public class LinkLessonTests
{
    [Fact]
    public void Charged_line()
    {
        using var l = new LessonClaims("charged-line");
        double delay = l.Line("cable").Delay, starts = l.When("v(out)", 25);
        Claim width = new(2 * delay, l.When("v(out)", 25, after: 6) - starts);
        l.Says("is #s long has been charged to #V", delay, new Claim(100, l.At("v(far)", 1)));
        l.Says("At #s a switch joins it to a load of #Ω", new(5e-9, starts), l.Part("load1"));
        l.Says("#V for #s", new(100 * 0.5, l.At("v(out)", 15)), width);
        l.Says("A wave of #V", new Claim(-50, l.At("v(cable@50%)", 13) - 100));
        Assert.Equal(75 * 0.5, l.At("v(out)", 35, "A staircase"), 1e-6);
    }

    // Each wave divides the source by its own impedance, and the quiet wire has their difference.
    [Fact]
    public void Crosstalk()
    {
        using var l = new LessonClaims("crosstalk");
        (double even, double odd, double delay) = (62.5 / 112.5, 40 / 90.0, 0.6 / (0.5 * Physics.LightSpeed));
        l.Says("side by side for #s", new Claim(delay, l.When("v(end)", 0.49) - l.When("v(input)", 0.496)));
        l.Says("A step of #V", new Claim(even + odd, l.At("v(input)", 3)));
        l.Says("gets #V for #s", new(even - odd, l.At("v(near)", 5)),
            new(2 * delay, l.When("v(near)", 0.056, after: 3) - l.When("v(near)", 0.0556)));
        Assert.Equal(0, l.At("v(far)", 4.3), 1e-6);

        // The odd wave, which the quiet wire has negative, is alone for as long as it leads the even one. Each has τ = 1 + Γ.
        double lead = delay * (1 - (0.5 / 0.54)), alone = odd * 100 / 90;
        double Reading(string trial) => (double)TlTransient.Lab.Readings.Of(
            l.File().Lesson!.Readings[1], Simulation.Run(l.File(trial).Case).Traces)!["value"]!;
        Assert.Equal(0, Reading(""));
        Assert.Equal(-alone * lead / 1e-9, Reading("On the surface"), 2e-3);
        Assert.Equal(-alone * lead / 0.4e-9, Reading("With a faster edge too"), 2e-3);
    }

    [Fact]
    public void Differential()
    {
        using var l = new LessonClaims("differential");
        PairModes modes = l.Circuit.Bundles[0].Model.Pair!;
        double gamma = (60 - 40) / 100.0, received = l.At("v(p2,n2)", 7);
        l.Says("as #V and #V", new(0.5, l.At("v(p1)", 3)), new(-0.5, l.At("v(n1)", 3)));
        l.Says("the odd impedance, #Ω", new Claim(modes.Odd.Z0, l.At("v(p1)", 3) / l.At("i(pair.1@0%)", 3)));
        l.Says("the even one, #Ω", modes.Even.Z0);
        l.Says("It is now #Ω", l.Part("series1"));
        l.Says("| #Ω |", new Claim(2 * 40, l.Part("series1", "Matched") / l.At("v(p2,n2)", 7, "Matched")));
        l.Says("reflects # of the wave, and the receiver gets #V", new(gamma, received - 1), new(1 + gamma, received));
        Assert.True(Math.Abs(l.At("v(pair.common@100%)", 12.75, "Matched but skewed")) > 0.05);
    }

    [Fact]
    public void Eye()
    {
        using var l = new LessonClaims("eye");
        Claim Height(string trial) => new(BySeries(l.File(trial).Case.Circuit), EyeStudy.Of(l.File(trial).Case).Eyes[^1].Height);
        l.Says("Bits of #s", 1 / ((SerialBits)l.Wave).Rate);
        l.Says("ones arrives at #V", new Claim(1, 2 * EyeStudy.Of(l.File().Case).Eyes[^1].Thresholds[0]));
        l.Says("only #V high, where a cable with no loss leaves #V", Height(""), Height("No loss"));
        l.Says("opens to #V", Height("De-emphasis"));
        Assert.EndsWith("0000010", EyeStudy.Of(l.File().Case).Eyes[^1].WorstCase!.Pattern);
    }

    // The errors are against the exact tenth, and theory says how they fall.
    [Fact]
    public void Leapfrog()
    {
        using var l = new LessonClaims("leapfrog");
        double Error(string trial) => l.At("v(load)", 10, trial) - 0.1;
        l.Says("only #, each one step of #s long", Simulation.Run(l.File().Case).Cells, l.Param("step"));
        l.Says("loses #dB, so the load should end at exactly #V", 20, Math.Pow(10, -20 / 20.0));
        l.Says("it is #V too high", Error(""));
        l.Says("step: #V, and then #V", Error("Half the step"), Error("Half again"));

        // With an error of a h² + b h⁴, the ratio's own distance from 4 falls to about a quarter too.
        (double first, double second) = (Error("") / Error("Half the step"), Error("Half the step") / Error("Half again"));
        Assert.Equal(4, first, 0.25);
        Assert.Equal(4, second, Math.Abs(first - 4) / 3);
    }

    // The height of an eye, from the Fourier series of its pattern and the phasor solver.
    private static double BySeries(Circuit circuit)
    {
        const int Bits = 15, Looks = 64, Points = Bits * Looks;
        var stream = (SerialBits)circuit.Sources[0].Waveform;
        double period = Bits / stream.Rate;
        double[] sent = [.. Enumerable.Range(0, Points).Select(k => stream.At(period * (1 + ((double)k / Points))))];
        Complex Turn(int harmonic, int k) => Complex.FromPolarCoordinates(1, Math.Tau * harmonic * k / Points);
        Complex[] terms = [.. Enumerable.Range(1, 120).Select(n =>
            Phasors.Solve(circuit.Driven(_ => new Sine(1, n / period)), n / period)[Probe.Voltage("end")] * 2 / Points
            * sent.Index().Aggregate(Complex.Zero, (sum, each) => sum + (each.Item * Turn(-n, each.Index))))];
        double[] seen =
            [.. Enumerable.Range(0, Points).Select(k => terms.Index().Sum(term => (term.Item * Turn(term.Index + 1, k)).Real))];
        byte[] bits = stream.Symbols(0, Bits);
        IEnumerable<double> Of(int bit, int lag) =>
            Enumerable.Range(0, Bits).Where(k => bits[k] == bit).Select(k => seen[((k * Looks) + lag) % Points]);
        return Enumerable.Range(0, Points).Max(lag => Of(1, lag).Min() - Of(0, lag).Max());
    }
}
