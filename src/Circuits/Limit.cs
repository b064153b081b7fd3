namespace TlTransient.Circuits;

/// <summary>A figure of a probe's waveform that a limit can bound.</summary>
public enum Figure
{
    /// <summary>A fraction of the swing.</summary>
    Overshoot,

    /// <summary>A fraction of the swing.</summary>
    Undershoot,

    /// <summary>A fraction of the swing.</summary>
    Ringback,

    /// <summary>In seconds.</summary>
    Delay,

    /// <summary>In seconds.</summary>
    Rise,

    /// <summary>In seconds.</summary>
    Settling,

    /// <summary>In volts or amperes.</summary>
    Max,

    /// <summary>In volts or amperes; a lower bound.</summary>
    Min,

    /// <summary>The first incident step, in volts or amperes; a lower bound on its size.</summary>
    Incident,

    /// <summary>
    /// Where the first edge leads, in volts or amperes. A rise must get as high as the bound, and a fall as low.
    /// </summary>
    Level,

    /// <summary>
    /// The lesser margin against <see cref="Limit.Thresholds"/>. It must exceed the bound, and every edge must be monotonic.
    /// </summary>
    Logic,

    /// <summary>The greatest departure from the initial value, either way, in volts or amperes.</summary>
    Noise,

    /// <summary>The same, as a fraction of the largest swing of a driven conductor of a coupled line.</summary>
    Crosstalk,

    /// <summary>For a voltage between two nodes: the seconds between the half-way points of their first edges.</summary>
    Skew,

    /// <summary>The share by which <see cref="Limit.MaskSize"/> could grow and still fit the eye; a lower bound.</summary>
    Mask,
}

/// <summary>A diamond that an eye must keep clear: its height in the probe's unit, and its width in seconds.</summary>
public sealed record EyeMask(double Height, double Width)
{
    public double Height { get; } = Require.Positive(Height, "height");

    public double Width { get; } = Require.Positive(Width, "width", "s");
}

internal static class FigureKinds
{
    public static bool IsTime(this Figure figure) => figure is Figure.Delay or Figure.Rise or Figure.Settling or Figure.Skew;

    public static bool IsFraction(this Figure figure) =>
        figure is Figure.Overshoot or Figure.Undershoot or Figure.Ringback or Figure.Crosstalk or Figure.Mask;
}

/// <summary>
/// The most that a figure may be (the least, where the figure says so) at the probe with this label.
/// The bound is in the figure's unit: seconds for a time, the probe's unit for a level, or else a fraction.
/// </summary>
public sealed record Limit(string Probe, Figure Figure, double Bound)
{
    /// <summary>Those of a <see cref="Figure.Logic"/> limit; null for any other.</summary>
    public LogicLevels? Thresholds { get; private init; }

    /// <summary>That of a <see cref="Figure.Mask"/> limit; null for any other.</summary>
    public EyeMask? MaskSize { get; private init; }

    /// <summary>Whether it comes from a receiver's file, unasked. It is judged like any other, but fails no command.</summary>
    internal bool IsAdvice { get; init; }

    /// <summary>Both margins must be positive, and every edge monotonic.</summary>
    public static Limit Logic(string probe, LogicLevels thresholds) => new(probe, Figure.Logic, 0) { Thresholds = thresholds };

    /// <summary>The mask must fit in the eye.</summary>
    public static Limit Mask(string probe, EyeMask mask) => new(probe, Figure.Mask, 0) { MaskSize = mask };
}
