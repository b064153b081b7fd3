using TlTransient.Circuits;

namespace TlTransient.Analysis;

/// <summary>
/// One edge at one probe, against logic thresholds. A falling edge is turned upside down, so that within it every edge rises.
/// </summary>
/// <param name="swing">The size of a whole edge; zero if it is not known.</param>
/// <param name="startsMidway">Whether it lacks its first part, as a sine's first does, and so has no size to go by.</param>
internal sealed class LogicEdge(
    Transition cause, int sign, LogicLevels levels, double swing, double from, double value, bool jumps, bool startsMidway)
{
    private readonly double near = sign > 0 ? levels.Low : -levels.High, far = sign > 0 ? levels.High : -levels.Low;
    private readonly double first = sign * value, start = from;
    private double last = sign * value, lastTime = from, slope, steepest, peak = sign * value, best = double.NegativeInfinity;
    private Event held = new(0, double.PositiveInfinity), sincePeak = new(from, sign * value);
    private double? left;

    /// <summary>+1 if it is meant to end high, and -1 if low.</summary>
    public int Sign => sign;

    public double Watched => lastTime - start;

    /// <summary>Whether the last step took it onwards.</summary>
    public bool IsAdvancing => slope > 0;

    /// <summary>Whether it has passed the far threshold, and slowed enough to show its margin.</summary>
    public bool HasArrived => held.Value <= peak + (ProbeFigures.SettlingBand * Reach);

    public double Margin => Lowest.Value - far;

    public Event Spot => Lowest with { Value = sign * Lowest.Value };

    /// <summary>The farthest that it has gone back within the band.</summary>
    public double Retreat { get; private set; }

    /// <summary>The end of that.</summary>
    public Event Turn { get; private set; }

    /// <summary>Seconds from the source's half-way point.</summary>
    public double? Enters { get; private set; }

    public double? Leaves => last > far ? left : null;

    public double Reach => swing > 0 ? Math.Max(swing, peak - first) : 2 * (peak - first);

    // One that never gets past the threshold counts from its highest peak.
    private Event Lowest => held.Value <= peak ? held : sincePeak;

    /// <summary>Whether a value lies past the far threshold.</summary>
    public bool IsPast(double volts) => sign * volts > far;

    /// <summary>
    /// Whether it may yet ring back further than it has, on its way to a level: it is falling, or stands higher above that
    /// level than it has been below.
    /// </summary>
    public bool MayFall(double level) => -slope > ProbeFigures.SettlingBand * steepest
        || Math.Max(0, last - (sign * level)) > (sign * level) - Lowest.Value + (2 * ProbeFigures.SettlingBand * Reach);

    public void Add(double time, double volts)
    {
        double now = sign * volts, rise = now - last;
        double Crosses(double level) => (jumps ? time : double.Lerp(lastTime, time, (level - last) / rise)) - cause.Middle;
        if (last <= near && now > near)
            Enters ??= Crosses(near);
        if (last <= far && now > far)
            left = Crosses(far);
        (slope, steepest, peak) = (rise, Math.Max(steepest, rise), Math.Max(peak, now));
        if (now == peak || now < sincePeak.Value)
            sincePeak = new(time, now);

        // A value counts with where it is heading: its slope, times the time constant of the edge. So a peak or a flat counts as
        // it is, an exponential as its end, and the steep part of an edge not at all; and no shelf comes or goes with a jump.
        double heading = now + (rise > 0 ? Reach * rise / steepest * 1.1 : 0);
        if (peak > far && heading < held.Value && !(startsMidway && rise > 0))
            held = new(time, heading);

        double inBand = Math.Clamp(now, near, far);
        best = Math.Max(best, inBand);
        if (best - inBand > Retreat)
            (Retreat, Turn) = (best - inBand, new(time, sign * inBand));
        (last, lastTime) = (now, time);
    }
}
