using TlTransient.Sources;

namespace TlTransient.Circuits;

/// <summary>
/// A driver's current in one run, in which time only goes forward. Each edge adds its changes to Ku and Kd. So a bit that is
/// shorter than the tables keeps the output continuous, and the dead time at their start delays both edges and cuts neither.
/// </summary>
internal sealed class SwitchingBuffer : INonlinearDevice
{
    private readonly IbisBuffer buffer;
    private readonly Waveform command;
    private readonly double middle;
    private readonly (double Low, double High) upRange, downRange;

    /// <summary>The edges that are under way or yet to start, by the time of their tables' zero.</summary>
    private readonly Queue<(double Time, bool Rises)> edges = [];

    private bool restsHigh, commandsHigh;
    private double searched, known = double.NaN, up, down;

    /// <param name="command">It is straight between its corners, and passes the middle level when the buffer does.</param>
    public SwitchingBuffer(IbisBuffer buffer, Waveform command)
    {
        (this.buffer, this.command, middle) = (buffer, command, (buffer.Output!.Levels.Low + buffer.Output.Levels.High) / 2);
        restsHigh = commandsHigh = command.Initial > middle;
        static (double, double) Range(PiecewiseLinear on, PiecewiseLinear off) =>
            on.Points.Select(point => point.Value).Concat(off.Points.Select(point => 1 + point.Value)).ToArray() is var all
                ? (all.Min(), all.Max()) : default;
        Switching tables = buffer.Switching;
        (upRange, downRange) = (Range(tables.Rise.Up, tables.Fall.Up), Range(tables.Fall.Down, tables.Rise.Down));
    }

    public (double Amps, double Siemens) Current(double volts, double time)
    {
        if (time != known)
            MoveTo(known = time);
        (var pulled, var sunk, var clamped) =
            (buffer.Output!.PullUp.Tangent(volts), buffer.Output.PullDown.Tangent(volts), buffer.Clamps.Tangent(volts));
        return (clamped.Amps + (up * pulled.Amps) + (down * sunk.Amps), clamped.Siemens + (up * pulled.Siemens)
            + (down * sunk.Siemens));
    }

    private void MoveTo(double time)
    {
        Switching tables = buffer.Switching;
        while (searched <= time + tables.Lead && command.NextCorner(searched) is var corner)
        {
            if (double.IsFinite(corner) && command.At(corner) > middle != commandsHigh)
            {
                double way = (middle - command.At(searched)) / (command.At(corner) - command.At(searched));
                edges.Enqueue((double.Lerp(searched, corner, way) - tables.Lead, commandsHigh = !commandsHigh));
            }
            searched = corner;
        }
        while (edges.TryPeek(out var oldest) && time - oldest.Time > tables.Duration)
            restsHigh = edges.Dequeue().Rises;

        (up, down) = restsHigh ? (1, 0) : (0, 1);
        foreach ((double start, bool rises) in edges)
        {
            (PiecewiseLinear ups, PiecewiseLinear downs) = rises ? tables.Rise : tables.Fall;
            (up, down) = (up + ups.At(time - start), down + downs.At(time - start));
        }
        (up, down) = (Math.Clamp(up, upRange.Low, upRange.High), Math.Clamp(down, downRange.Low, downRange.High));
    }
}
