using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;
using static TlTransient.Tests.Theory.LineAtFrequencyTests;

namespace TlTransient.Tests.Theory;

public class TwoPortTests
{
    private const double F = 1e8;
    private static readonly TwoPort Lopsided =
        TwoPort.Series(new(10, 30)).Then(TwoPort.Line(Ideal(0.1, 0.4))).Then(TwoPort.Shunt(new(80, -20)));

    private static void Same(TwoPort expected, TwoPort actual) => Assert.All(
        [(expected.A, actual.A), (expected.B, actual.B), (expected.C, actual.C), (expected.D, actual.D)],
        pair => Close(pair.Item1, pair.Item2));

    // Each worked case both as a matrix and as a circuit.
    private static void Scatters(Complex s11, Complex s21, TwoPort matrix, Func<CircuitBuilder, CircuitBuilder> draw) =>
        Assert.All(
        [matrix.ToS(), Phasors.Scattering(draw(new CircuitBuilder().Port()).Port().Build(), F)],
        s => Assert.All([(s11, s[1, 1]), (s21, s[2, 1]), (s21, s[1, 2]), (s11, s[2, 2])], pair => Close(pair.Item1, pair.Item2)));

    [Fact]
    public void The_worked_cases_scatter_as_published()
    {
        double tan = Math.Tan(Math.Tau * 0.1);
        Scatters(Polar(Math.Sqrt(0.5), 45), Polar(Math.Sqrt(0.5), -45), TwoPort.Series(100 * J), c =>
            c.Series(Impedance.FromComplex(100 * J, F)));
        Scatters(-0.2, 0.8, TwoPort.Shunt(100), c => c.Shunt(100));
        Scatters(-1 / (1 + (2 * J * tan)), 2 / (2 - (J / tan)), TwoPort.Shunt(Ideal(0.1).InputImpedance(0)),
            c => c.Branch(stub => stub.Line(50, 0.1 / F).Load(0)));
        Scatters(-1.0 / 3, 2.0 / 3, TwoPort.Shunt(Ideal(0.25).InputImpedance(50)), c =>
            c.Branch(stub => stub.Line(50, 0.25 / F).Load(50)));
    }

    [Fact]
    public void An_amplifier_after_an_eighth_of_a_wave_delivers_the_worked_power()
    {
        var amplifier = TwoPort.FromS(new(new[,] { { Waves.Reflection(new(50, 50), 50), 0 }, { Polar(5, 135), 0 } }, 50));
        Close(6.25, Waves.AvailablePower(10, 50) * TwoPort.Line(Ideal(0.125)).Then(amplifier).TransducerGain(50, 50));
        Close(0, amplifier.ToS()[1, 2]);
        Assert.False(amplifier.IsReciprocal || amplifier.ToS().IsReciprocal || amplifier.ToS().IsPassive);
        Assert.Null(amplifier.ToTee());
    }

    [Fact]
    public void A_resistive_T_has_its_textbook_matrices()
    {
        TwoPort tee = TwoPort.Series(10).Then(TwoPort.Shunt(30)).Then(TwoPort.Series(20));
        Same(tee, TwoPort.FromZ(new(40, 30, 30, 50)));
        Same(tee, TwoPort.FromY(new(50 / 1100.0, -30 / 1100.0, -30 / 1100.0, 40 / 1100.0)));
    }

    [Fact]
    public void Every_form_converts_back()
    {
        var active = Lopsided with { D = new(0.3, 2) };
        Same(active, TwoPort.FromZ(active.ToZ()!));
        Same(active, TwoPort.FromY(active.ToY()!));
        Same(active, TwoPort.FromS(active.ToS(20, 300)));
        Same(active, TwoPort.FromS(active.ToS().Renormalize(20, 300)));
        var (tee, pi) = (Lopsided.ToTee()!, Lopsided.ToPi()!);
        Same(Lopsided, TwoPort.Series(tee.InputSeries).Then(TwoPort.Shunt(tee.Shunt)).Then(TwoPort.Series(tee.OutputSeries)));
        Same(Lopsided, TwoPort.Shunt(pi.InputShunt).Then(TwoPort.Series(pi.Series)).Then(TwoPort.Shunt(pi.OutputShunt)));
        Close(Math.Pow(active.ToS(20, 300)[2, 1].Magnitude, 2), active.TransducerGain(20, 300));
    }

    [Fact]
    public void Forms_that_do_not_exist_are_null_or_refused()
    {
        Assert.Null(TwoPort.FromS(TwoPort.Series(new(7, 3)).ToS()).ToZ());
        Assert.Null(TwoPort.Shunt(7).ToY());
        Assert.Null(TwoPort.Line(Ideal(0.5)).ToZ());
        Assert.Null(TwoPort.Series(7).ToImage());
        Refused("Nothing passes", () => TwoPort.Shunt(0));
    }

    [Fact]
    public void The_tests_tell_networks_apart()
    {
        TwoPort line = TwoPort.Line(Ideal(0.3)), lossy = TwoPort.Line(Ideal(1, alpha: 30));
        Assert.Equal((true, true, true), (line.IsReciprocal, line.IsSymmetric, line.IsLossless));
        Assert.Equal((true, true, false), (lossy.IsReciprocal, lossy.IsSymmetric, lossy.IsLossless));
        Assert.Equal((true, false, false), (Lopsided.IsReciprocal, Lopsided.IsSymmetric, Lopsided.IsLossless));
        Close(Math.Exp(-30), lossy.ToS()[1, 2]);
    }

    [Fact]
    public void Moving_the_planes_adds_matched_line() => Same(
        TwoPort.Line(Ideal(0.1)).Then(Lopsided).Then(TwoPort.Line(Ideal(0.3))),
        TwoPort.FromS(Lopsided.ToS().MovePlanes(0.1 * Math.Tau, 0.3 * Math.Tau)));

    [Fact]
    public void Image_impedances_reproduce_each_other()
    {
        ImageParameters image = Lopsided.ToImage()!;
        Close(image.InputImpedance, Lopsided.InputImpedance(image.OutputImpedance));
        Close(Lopsided.B * Lopsided.D / (Lopsided.A * Lopsided.C), image.OutputImpedance * image.OutputImpedance);
        Close(Lopsided.A * Lopsided.D, Complex.Pow(Complex.Cosh(image.Transfer), 2));
        Close(50, TwoPort.Line(Ideal(0.25)).ToImage()!.InputImpedance);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9)]
    [InlineData(1.5)]
    public void An_artificial_line_passes_only_below_its_cut_off(double share)
    {
        var ladder = new ArtificialLine(250e-9, 100e-12);
        double frequency = share * 4e8 / Math.Tau;
        ImageParameters image = ladder.Section(frequency).ToImage()!;
        Close(4e8 / Math.Tau, ladder.CutOff);
        Close(image.InputImpedance, ladder.ImageImpedance(frequency));
        Close(Complex.Exp(image.Transfer), Complex.Exp(ladder.Transfer(frequency)));
        Close(1 - (2 * share * share), Complex.Cosh(ladder.Transfer(frequency)));
        Assert.Equal(share > 1, ladder.Transfer(frequency).Real > 0);
    }

    [Fact]
    public void Masons_rule_solves_a_two_port_between_a_source_and_a_load()
    {
        Complex g = Polar(0.3, 20), l = Polar(0.6, -70);
        ScatteringMatrix s = Lopsided.ToS();
        Close(1 / (1 - (g * l)), new SignalFlowGraph([("bg", "a", 1), ("a", "b", l), ("b", "a", g)]).Gain("bg", "a"));
        var graph = new SignalFlowGraph(
        [
            ("bg", "a1", 1), ("a1", "b1", s[1, 1]), ("a1", "b2", s[2, 1]), ("a2", "b1", s[1, 2]), ("a2", "b2", s[2, 2]),
            ("b1", "a1", g), ("b2", "a2", l),
        ]);
        Complex determinant = ((1 - (s[1, 1] * g)) * (1 - (s[2, 2] * l))) - (s[1, 2] * s[2, 1] * g * l);
        Assert.Equal(3, graph.Loops.Count);
        Close(s[2, 1] / determinant, graph.Gain("bg", "b2"));
        Close(Waves.Reflection(Lopsided.InputImpedance(Waves.Impedance(l, 50)), 50),
            graph.Gain("bg", "b1") / graph.Gain("bg", "a1"));
    }

    [Fact]
    public void Masons_rule_agrees_with_inverting_the_matrix()
    {
        var gains = MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.Random(5, 5, seed: 1);
        var graph = new SignalFlowGraph(
            gains.EnumerateIndexed().Select(entry => ($"{entry.Item2}", $"{entry.Item1}", entry.Item3)));
        var inverse = (MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.DenseIdentity(5) - gains).Inverse();
        Close(inverse[3, 1], graph.Gain("1", "3"));
        Close(inverse[2, 2], graph.Gain("2", "2"));
    }
}
