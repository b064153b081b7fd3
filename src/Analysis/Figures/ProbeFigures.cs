using TlTransient.Circuits;

namespace TlTransient.Analysis;

/// <summary>
/// What an engineer reads off one probe. Levels are in its unit and times in seconds. The figures of an edge are those of the
/// first edge of a step or a pulse, and are null where there is no such edge, or the probe never does what they measure.
/// </summary>
/// <param name="Initial">Just before t = 0.</param>
/// <param name="Final">At the stop time.</param>
public sealed record ProbeFigures(Probe Probe, double Initial, double Final, double Min, double Max)
{
    /// <summary>The band around <see cref="Level"/>, as a fraction of the swing, within which a probe has settled.</summary>
    internal const double SettlingBand = 0.02;

    /// <summary>Where the edge leads, given time. The swing is from <see cref="Initial"/> to this.</summary>
    public double? Level { get; init; }

    /// <summary>The change that the first wave makes, before any echo joins it.</summary>
    public double? Incident { get; init; }

    /// <summary>From the source's half-way point to the probe's.</summary>
    public double? Delay { get; init; }

    /// <summary>From 10% of the swing to 90%.</summary>
    public double? Rise { get; init; }

    /// <summary>The farthest that it goes past the level in the whole run, as a fraction of the swing.</summary>
    public double? Overshoot { get; init; }

    /// <summary>The farthest that it goes back past where it started in the whole run, as a fraction of the swing.</summary>
    public double? Undershoot { get; init; }

    /// <summary>How far it falls back after first reaching the level, as a fraction of the swing.</summary>
    public double? Ringback { get; init; }

    /// <summary>From the start of the source's edge until it stays within 2% of the swing from the level.</summary>
    public double? Settling { get; init; }

    /// <summary>The figure that a limit names.</summary>
    public double? this[Figure figure] => figure switch
    {
        Figure.Overshoot => Overshoot,
        Figure.Undershoot => Undershoot,
        Figure.Ringback => Ringback,
        Figure.Delay => Delay,
        Figure.Rise => Rise,
        Figure.Settling => Settling,
        Figure.Max => Max,
        Figure.Min => Min,
        _ => Incident,
    };
}
