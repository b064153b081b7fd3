using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>A change of a driver's logic state: when it starts, and when it is half-way, in seconds.</summary>
internal readonly record struct Transition(double Start, double Middle, bool Rises);

/// <summary>Every change of a circuit's driver from low to high and back. The list may have no end.</summary>
/// <param name="RestsFirst">Whether it stands at one of its levels before the first, as a sine does not.</param>
internal sealed record DriveEdges(IEnumerable<Transition> Transitions, bool RestsFirst)
{
    /// <summary>A waveform that bends between its corners is looked at so often in its fastest edge.</summary>
    private const int LooksPerEdge = 32;

    /// <summary>Null unless one waveform, or else the switches, set the timing.</summary>
    public static DriveEdges? Of(Circuit circuit, double stop)
    {
        Waveform[] moving = [.. circuit.Sources.Select(source => source.Waveform).Where(waveform => waveform is not Dc)];
        if (moving.Length == 0)
        {
            double[] moves = [.. TimedSwitch.MovesIn(circuit.Parts).Where(time => time >= 0).Distinct().Order()];
            return moves.Length == 0 ? null : new(moves.Select((time, k) => new Transition(time, time, k % 2 == 0)), true);
        }

        Waveform first = moving.MinBy(waveform => SourceEdge.Of(waveform)?.Start ?? 0)!;
        return moving.All(other => AreInStep(first, other, stop)) ? Of(first, stop) : null;
    }

    /// <summary>Whether two waveforms change together, or are the skewed halves of one differential driver.</summary>
    public static bool AreInStep(Waveform one, Waveform other, double stop)
    {
        double lag = SourceEdge.OfPair(one, other) is null ? 0 : SourceEdge.Of(other)!.Start - SourceEdge.Of(one)!.Start;
        double[] Times(Waveform waveform) => [.. Of(waveform, stop).Transitions.Take(64).Select(edge => edge.Middle)];
        return ReferenceEquals(one, other) || ((Times(one), Times(other with { Delay = other.Delay - lag })) is var (own, others)
            && own.Length == others.Length && own.Zip(others).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * stop));
    }

    private static DriveEdges Of(Waveform waveform, double stop)
    {
        (double one, double other) = HeldCircuit.Levels(waveform);
        double middle = (one + other) / 2;
        return new(Crossings(waveform, middle, stop), Math.Abs(waveform.Initial - middle) > 0.4 * Math.Abs(other - one));
    }

    // An edge starts where the waveform last stood still or turned.
    private static IEnumerable<Transition> Crossings(Waveform waveform, double middle, double stop)
    {
        (double time, double value, double start, int way) = (0, waveform.Initial, 0, 0);
        int side = Math.Sign(value - middle);
        foreach ((double next, double reached) in Points(waveform, stop))
        {
            double change = Math.Abs(reached - value) > 1e-7 * (Math.Abs(value) + Math.Abs(middle)) ? reached - value : 0;
            if (Math.Sign(change) != way && (change != 0 || next - time > 1e-9 * next))
                (start, way) = (time, Math.Sign(change));
            if (change != 0 && Math.Sign(reached - middle) is not 0 and var now && now != side)
                yield return new(start, double.Lerp(time, next, Math.Clamp((middle - value) / change, 0, 1)), (side = now) > 0);
            (time, value) = (next, reached);
        }
    }

    // Each corner is seen from both sides, since it may be a jump. An edge that is under way at the stop is followed to its end.
    private static IEnumerable<(double Time, double Value)> Points(Waveform waveform, double stop)
    {
        double look = waveform.BetweenCorners is null ? waveform.Timing.Edge / LooksPerEdge : double.PositiveInfinity;
        double end = waveform.Timing.Repeats ? stop : Math.Min(stop, waveform.Delay + (2 * waveform.Timing.Duration));
        yield return (0, waveform.At(1e-24));
        for (double time = 0; time <= end && Math.Min(waveform.NextCorner(time), time + look) is var next
            && double.IsFinite(next);)
        {
            double hair = 1e-13 * (next + Math.Abs(waveform.Delay));
            yield return (next, waveform.At(next - hair));
            yield return (time = next, waveform.At(next + hair));
        }
    }
}
