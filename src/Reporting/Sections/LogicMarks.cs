using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>
/// What logic limits add to a plot of voltages: the band between the thresholds, and the spots that break them.
/// </summary>
internal static class LogicMarks
{
    private const int MostSpots = 3;

    public static Band[] Bands(IEnumerable<Limit> limits) =>
        [.. limits.Select(limit => limit.Thresholds).OfType<LogicLevels>().Distinct()
            .Select(each => new Band(each.Low, each.High))];

    /// <summary>The worst offence of each of the worst few probes.</summary>
    /// <param name="probes">Each with the name of its curve.</param>
    public static Spot[] Spots(IEnumerable<(string Curve, ProbeFigures Figures)> probes) =>
    [
        .. probes.OrderBy(probe => probe.Figures.Logic?.Margin)
        .SelectMany(probe => Offence(probe.Figures.Logic) is var (at, words)
            ? [new Spot(at.Time, at.Value, probe.Curve, words)]
            : (Spot[])[]).Take(MostSpots),
    ];

    /// <summary>Where and how it breaks its limit; null if it does not.</summary>
    public static (Event At, string Words)? Offence(LogicFigures? logic) => logic switch
    {
        { MarginHigh: <= 0 and var gap, Spots.High: { } at } when gap <= logic.Margin =>
            (at, $"is {Captions.Value(-gap, "V")} short of high"),
        { MarginLow: <= 0 and var gap, Spots.Low: { } at } => (at, $"is {Captions.Value(-gap, "V")} short of low"),
        { Spots.Turn: { } at } => (at, $"turns back by {Captions.Value(logic.Retreat, "V")}"),
        _ => null,
    };
}
