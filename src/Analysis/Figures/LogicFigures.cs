namespace TlTransient.Analysis;

/// <summary>
/// How a probe fares against logic thresholds: the worst over every edge of the run. Margins are in its unit, and times in
/// seconds.
/// </summary>
/// <param name="MarginHigh">
/// The lowest value from an edge's first peak or plateau past the high threshold until the next edge, less that threshold.
/// It is negative if the signal comes back or never gets there, and null if it is never meant to be high.
/// </param>
/// <param name="MarginLow">Likewise under the low threshold.</param>
/// <param name="Monotonic">False if it turns round between the thresholds.</param>
/// <param name="FlightMin">
/// From the source's half-way point to first entering the band between them; null if no edge does.
/// </param>
/// <param name="FlightMax">To last leaving that band; null if some edge does not.</param>
public sealed record LogicFigures(double? MarginHigh, double? MarginLow, bool Monotonic, double? FlightMin, double? FlightMax)
{
    /// <summary>The lesser of the two.</summary>
    public double? Margin => new[] { MarginHigh, MarginLow }.Min();

    /// <summary>How far its mean has yet to move after the run.</summary>
    internal double Drift { get; init; }

    /// <summary>The lesser margin, now or after that.</summary>
    internal double? SettledMargin => new[] { MarginHigh + Math.Min(Drift, 0), MarginLow - Math.Max(Drift, 0) }.Min();

    /// <summary>The farthest that an edge goes backwards between the thresholds.</summary>
    internal double Retreat { get; init; }

    /// <summary>Where the high margin and the low margin are least, and where it turns round. Times are from t = 0.</summary>
    internal (Event? High, Event? Low, Event? Turn) Spots { get; init; }
}
