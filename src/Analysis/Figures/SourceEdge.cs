using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// The first edge that drives a circuit: when it starts, how long it takes, and until when its level holds. In seconds.
/// </summary>
internal sealed record SourceEdge(double Start, double Length, double HoldsUntil)
{
    public bool IsSwitch { get; private init; }

    /// <summary>Whether the next edge comes from the same place, and so takes as long to reach a probe.</summary>
    public bool NextFollowsIt { get; private init; } = true;

    /// <summary>How much later the other half of a differential driver starts.</summary>
    public double Lag { get; private init; }

    /// <summary>A time at which the sources and switches stand as this edge leaves them.</summary>
    public double Held =>
        double.IsFinite(HoldsUntil) ? (Start + Lag + Length + HoldsUntil) / 2 : (2 * (Start + Lag + Length)) + 1e-12;

    /// <summary>Null unless all that moves in the circuit, but for its switches, makes the same edge.</summary>
    public static SourceEdge? Of(Circuit circuit)
    {
        Waveform[] moving = [.. circuit.Sources.Select(source => source.Waveform).Where(waveform => waveform is not Dc)];
        SourceEdge?[] edges = moving is [var one, var another] && OfPair(one, another) is { } both
            ? [both]
            : [.. moving.Select(Of).Distinct()];
        if (circuit.Parts.Any(part => part is Line { Sources.Count: > 0 } or BehaviouralSource { Pace: not null })
            || edges is [null] or { Length: > 1 })
            return null;
        SourceEdge[] all =
        [
            .. edges.OfType<SourceEdge>(),
            .. circuit.Parts.Select(part => TimedSwitch.MovesIn([part]).Order().ToArray()).Where(moves => moves.Length > 0)
                .Select(moves => new SourceEdge(moves[0], 0, moves is [_, var next] ? next : double.PositiveInfinity)
                {
                    IsSwitch = true,
                }),
        ];
        if (all.MinBy(edge => edge.Start) is not { Start: >= 0 } first)
            return null;
        double other = all.Where(edge => !ReferenceEquals(edge, first))
            .Select(edge => edge.Start > first.Start ? edge.Start : edge.HoldsUntil).Append(double.PositiveInfinity).Min();
        return other < first.HoldsUntil ? first with { HoldsUntil = other, NextFollowsIt = false } : first;
    }

    /// <summary>
    /// The earlier of two like and opposite edges, if the other is only skewed: by up to a quarter of the time for which they
    /// hold, or twice their length.
    /// </summary>
    public static SourceEdge? OfPair(Waveform one, Waveform other)
    {
        if ((Of(one), Of(other)) is not ({ } first, { } second) || first.Length != second.Length
            || (one.At(first.Held) - one.Initial) * (other.At(second.Held) - other.Initial) >= 0)
            return null;
        (first, second) = first.Start <= second.Start ? (first, second) : (second, first);
        double lag = second.Start - first.Start, top = first.HoldsUntil - first.Start - first.Length;
        bool isSkew = double.IsFinite(top)
            ? lag <= top / 4 && Math.Abs(second.HoldsUntil - first.HoldsUntil - lag) <= 1e-9 * top
            : lag <= 2 * first.Length && double.IsInfinity(second.HoldsUntil);
        return isSkew ? first with { Lag = lag } : null;
    }

    /// <summary>The circuit without the wait before this edge, through which it only rests.</summary>
    public Circuit Advance(Circuit circuit) => circuit.IsReleased() ? circuit : circuit with
    {
        Parts = [.. circuit.WithWaveforms(waveform => waveform with { Delay = waveform.Delay - Start }).Parts
            .Select(part => part is Lumped { Element: TimedSwitch timed } lumped
                ? lumped with { Element = new TimedSwitch(timed.Closes - Start, timed.Opens - Start) }
                : part)],
    };

    public static SourceEdge? Of(Waveform waveform) => waveform switch
    {
        Step step => new(step.Delay, step.Rise, double.PositiveInfinity),
        Pulse { Width: > 0 } pulse => new(pulse.Delay, pulse.Rise, pulse.Delay + pulse.Rise + pulse.Width),
        Prbs bits => new(bits.Delay, bits.Rise, bits.Delay + (bits.Order / bits.Rate)),
        SerialBits { Levels: 2, Taps.Count: 1 } bits when bits.FirstMoves() is (var first, > 0 and var next) =>
            new(bits.Delay + (first * bits.Interval), bits.Rise, bits.Delay + (next * bits.Interval)),
        PiecewiseLinear table => Of(table),
        Burst burst => Within(burst.Train, burst.Delay, burst.Length),
        Looped looped => Within(looped.Once, looped.Delay, looped.To),
        _ => null,
    };

    private static SourceEdge? Within(Waveform inner, double delay, double end) =>
        Of(inner) is { } edge && edge.Start + edge.Length < end
            ? new(delay + edge.Start, edge.Length, delay + Math.Min(edge.HoldsUntil, end))
            : null;

    // One straight ramp with a flat stretch after it.
    private static SourceEdge? Of(PiecewiseLinear table)
    {
        var points = table.Points;
        int[] moving = [.. Enumerable.Range(1, points.Count - 1).Where(k => points[k].Value != points[k - 1].Value).Take(2)];
        if (moving.Length == 0 || (moving.Length == 2 && moving[1] == moving[0] + 1))
            return null;
        double start = points[moving[0] - 1].Time;
        return new(table.Delay + start, points[moving[0]].Time - start,
            moving.Length == 2 ? table.Delay + points[moving[1] - 1].Time : double.PositiveInfinity);
    }
}
