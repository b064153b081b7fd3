using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// The first edge that drives a circuit: when it starts, how long it takes, and until when its level holds. In seconds.
/// </summary>
internal sealed record SourceEdge(double Start, double Length, double HoldsUntil)
{
    public double Middle => Start + (Length / 2);

    /// <summary>Null unless all that moves in the circuit, but for its switches, makes the same edge.</summary>
    public static SourceEdge? Of(Circuit circuit)
    {
        SourceEdge?[] edges = [.. circuit.Sources.Select(source => source.Waveform)
            .Where(waveform => waveform is not Dc).Select(Of).Distinct()];
        double[] moves = [.. TimedSwitch.MovesIn(circuit.Parts).Order()];
        if (circuit.Lines.Any(line => line.Sources.Count > 0) || edges.Length > 1)
            return null;
        SourceEdge? edge = edges.Length == 1 ? edges[0] : moves.Length > 0 ? new(moves[0], 0, double.PositiveInfinity) : null;
        return edge is null
            ? null
            : edge with { HoldsUntil = moves.Where(time => time > edge.Start).Append(edge.HoldsUntil).Min() };
    }

    private static SourceEdge? Of(Waveform waveform) => waveform switch
    {
        Step step => new(step.Delay, step.Rise, double.PositiveInfinity),
        Pulse { Width: > 0 } pulse => new(pulse.Delay, pulse.Rise, pulse.Delay + pulse.Rise + pulse.Width),
        Prbs bits => new(bits.Delay, bits.Rise, bits.Delay + (bits.Order / bits.Rate)),
        PiecewiseLinear table => Of(table),
        _ => null,
    };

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
