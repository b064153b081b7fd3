using System.Runtime.CompilerServices;

namespace TlTransient.Solver;

internal readonly record struct Vertex(long Step, double Value);

/// <summary>
/// Follows a probe by straight lines between some of its steps, each line as long as it can be while it passes close to every
/// step on the way. After so many vertices it follows less closely, and in the end it stops.
/// </summary>
internal sealed class Polyline(int closest)
{
    /// <summary>
    /// How close, as a share of the probe's range so far: at first, and then for so many times as many vertices.
    /// </summary>
    private const double Closeness = 5e-5, LaterCloseness = 1e-3, Later = 4;

    // The slopes from the last vertex that pass close to every step since.
    private double least = double.NegativeInfinity, greatest = double.PositiveInfinity;
    private double low = double.PositiveInfinity, high = double.NegativeInfinity, last;

    public List<Vertex> Vertices { get; } = [];

    public bool HasStopped => Vertices.Count >= closest * (1 + Later);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long first, ReadOnlySpan<double> values)
    {
        if (HasStopped)
            return;
        if (Vertices.Count == 0)
            Vertices.Add(new(first, last = values[0]));
        (double spanLow, double spanHigh) = Extremes.Of(values);
        (low, high) = (Math.Min(low, spanLow), Math.Max(high, spanHigh));
        double slack = ((Vertices.Count < closest ? Closeness : LaterCloseness) * (high - low)) + (1e-12 * Math.Max(high, -low));

        // Where the whole span is flat, its two ends speak for it.
        int stride = spanHigh - spanLow <= slack / 4 ? Math.Max(1, values.Length - 1) : 1;
        Vertex from = Vertices[^1];
        for (int k = first == from.Step ? 1 : 0, before = k - 1; k < values.Length; before = k, k += k == 0 ? stride : 1)
        {
            double steps = first + k - from.Step, rise = values[k] - from.Value;
            if (rise < least * steps || rise > greatest * steps)
            {
                Vertices.Add(from = new(first + before, last));
                (least, greatest, steps, rise) = (double.NegativeInfinity, double.PositiveInfinity, k - before, values[k] - last);
            }
            if (rise - slack > least * steps)
                least = (rise - slack) / steps;
            if (rise + slack < greatest * steps)
                greatest = (rise + slack) / steps;
            last = values[k];
        }
    }
}
