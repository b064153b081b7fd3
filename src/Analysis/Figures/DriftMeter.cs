namespace TlTransient.Analysis;

/// <summary>
/// Finds how far a probe has yet to move under a clock or a bit stream, as a coupling capacitor charges. Once a linear circuit
/// has settled, the probe's mean is the DC response to the drive's mean, so the drift is what it still lacks of that.
/// </summary>
/// <param name="initial">The DC response to the drive's first level.</param>
/// <param name="other">That to its other level.</param>
internal sealed class DriftMeter(double initial, double other)
{
    private Tally now, older, old, latest;
    private double left;
    private long edges;

    /// <summary>Over about the second half of the run; zero until it has seen a whole cycle.</summary>
    public double Drift => latest.Time > older.Time
        ? (((other - initial) * (latest.Away - older.Away)) - (latest.Area - older.Area)) / (latest.Time - older.Time)
        : 0;

    public void Add(double value, double step) => now = new(now.Time + step, now.Area + ((value - initial) * step), now.Away);

    /// <summary>Call it as each edge arrives at the probe.</summary>
    public void Arrives(Transition edge)
    {
        if (edges++ % 2 == 1)
        {
            now = now with { Away = now.Away + edge.Middle - left };
            return;
        }
        (left, latest) = (edge.Middle, now);
        if (long.IsPow2((edges + 1) / 2))
            (older, old) = (edges == 1 ? now : old, now);
    }

    /// <param name="Area">Under the probe, from its initial value.</param>
    /// <param name="Away">The seconds that the drive has spent at its other level.</param>
    private readonly record struct Tally(double Time, double Area, double Away);
}
