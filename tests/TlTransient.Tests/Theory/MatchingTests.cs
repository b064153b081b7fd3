using System.Numerics;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Theory;

public class MatchingTests
{
    private const double F = 1e8;

    public static TheoryData<double, double> Loads =>
        new() { { 200, 0 }, { 10, 0 }, { 100, 80 }, { 50, -50 }, { 25, 25 }, { 3, -400 } };

    private static void IsMatched(CircuitBuilder circuit, double distance, Complex load)
    {
        if (distance > 0)
            circuit.Line(50, distance / F);
        Close(0, Phasors.Scattering(circuit.Load(Impedance.FromComplex(load, F)).Build(), F)[1, 1], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Loads))]
    public void Both_quarter_wave_designs_match(double r, double x)
    {
        var designs = QuarterWaveMatch.Design(50, new(r, x));
        Assert.Equal(2, designs.Count);
        Assert.All(designs, design =>
            IsMatched(new CircuitBuilder().Port().Line(design.Z0, 0.25 / F), design.Distance, new(r, x)));
        Assert.Equal(x == 0, designs[0].Distance == 0);
    }

    [Theory]
    [MemberData(nameof(Loads))]
    public void All_four_stub_designs_match(double r, double x)
    {
        StubMatch[] designs = [.. Enum.GetValues<StubEnd>().SelectMany(end => StubMatch.Design(50, new(r, x), end))];
        Assert.Equal(4, designs.Distinct().Count());
        foreach (StubMatch design in designs)
        {
            Impedance end = design.End == StubEnd.Open ? Impedance.Open : Impedance.Short;
            IsMatched(new CircuitBuilder().Port().Branch(stub => stub.Line(50, design.Length / F).Shunt(end)), design.Distance,
                new(r, x));
        }
    }

    [Theory]
    [MemberData(nameof(Loads))]
    public void Every_L_network_matches(double r, double x)
    {
        var designs = LNetwork.Design(50, new(r, x), F);
        Assert.InRange(designs.Count, 2, 4);
        foreach (LNetwork design in designs)
        {
            Impedance On(ShuntSide side) => (design.ShuntSide == side ? design.Shunt : null) ?? Impedance.Open;
            var circuit = new CircuitBuilder().Port().Shunt(On(ShuntSide.Source)).Series(design.Series ?? Impedance.Short);
            IsMatched(circuit.Shunt(On(ShuntSide.Load)), 0, new(r, x));
        }
    }

    [Fact]
    public void A_matched_load_needs_nothing_and_a_reactance_is_refused()
    {
        Assert.Empty(QuarterWaveMatch.Design(50, 50));
        Assert.Empty(StubMatch.Design(50, 50, StubEnd.Open));
        Assert.Single(LNetwork.Design(50, 50, F));
        Refused("cannot be matched", () => QuarterWaveMatch.Design(50, 30 * J));
        Refused("cannot be matched", () => StubMatch.Design(50, double.PositiveInfinity, StubEnd.Short));
        Refused("cannot be matched", () => LNetwork.Design(0, 50, F));
    }
}
