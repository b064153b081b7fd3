using TlTransient.Circuits;

namespace TlTransient.Theory;

/// <summary>Which way a wave runs: forward is from a line's near end to its far end.</summary>
public enum WaveDirection
{
    Forward,
    Backward,
}

/// <summary>One crossing of a line by the start of an edge. Times are in seconds.</summary>
public record WavePath(Line Line, WaveDirection Direction, double Departs, double Arrives)
{
    /// <summary>When it passes a fraction of the line's length from the near end, at a steady speed.</summary>
    internal double Passes(double fraction) =>
        double.Lerp(Departs, Arrives, Direction == WaveDirection.Forward ? fraction : 1 - fraction);
}

/// <summary>One arrow of a bounce diagram: a change of so many volts that crosses a line.</summary>
public sealed record BounceWave(Line Line, WaveDirection Direction, double Departs, double Arrives, double Volts)
    : WavePath(Line, Direction, Departs, Arrives)
{
    /// <summary>The change in the current towards the line's far end. In amperes.</summary>
    public double Amps => (Direction == WaveDirection.Forward ? Volts : -Volts) / Line.Model.At(0).Z0;

    /// <summary>Its volts by the shape of edge, since edges of different rise times can travel together.</summary>
    internal IReadOnlyList<Ramp> Ramps { get; init; } = [];

    internal double Size(Signal signal) => signal == Signal.Voltage ? Volts : Amps;
}
