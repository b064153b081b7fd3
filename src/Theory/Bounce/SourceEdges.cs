using TlTransient.Sources;

namespace TlTransient.Theory;

/// <summary>A change of some size that takes so many seconds.</summary>
internal readonly record struct Ramp(double Size, double Rise = 0, EdgeShape Shape = EdgeShape.Linear)
{
    public double After(double time) => Size * Shape.Climb(time, Rise);
}

/// <summary>Takes a waveform apart into its edges, each of which starts a family of waves.</summary>
internal static class SourceEdges
{
    /// <summary>A table with more points than this is a curve, not a few edges.</summary>
    private const int MostPoints = 16;

    public static bool IsMadeOfEdges(Waveform waveform) =>
        waveform is Dc or Step or Pulse or PiecewiseLinear { Points.Count: <= MostPoints };

    /// <summary>In order of time, and endless for a pulse that repeats. Any other waveform gives its start alone.</summary>
    public static IEnumerable<(double Time, Ramp Ramp)> Of(Waveform waveform) =>
        FromStart(waveform).Where(edge => edge.Ramp.Size != 0).Select(edge => (edge.Time + waveform.Delay, edge.Ramp));

    private static IEnumerable<(double Time, Ramp Ramp)> FromStart(Waveform waveform) => waveform switch
    {
        Dc => [],
        Step step => [(0, new(step.Amplitude, step.Rise, step.Edge))],
        Pulse pulse => Of(pulse),
        PiecewiseLinear { Points: { Count: <= MostPoints } points } =>
            points.Zip(points.Skip(1), (from, to) => (from.Time, new Ramp(to.Value - from.Value, to.Time - from.Time))),
        _ => [(Math.Max(0, -waveform.Delay), new(1))],
    };

    private static IEnumerable<(double Time, Ramp Ramp)> Of(Pulse pulse)
    {
        double period = pulse.Period ?? 0, first = period > 0 ? Math.Max(0, Math.Floor(-pulse.Delay / period)) : 0;
        for (double cycle = first; pulse.Amplitude != 0 && (cycle == first || period > 0); cycle++)
        {
            yield return (cycle * period, new(pulse.Amplitude, pulse.Rise, pulse.Edge));
            yield return ((cycle * period) + pulse.Rise + pulse.Width, new(-pulse.Amplitude, pulse.Fall, pulse.Edge));
        }
    }
}
