using TlTransient.Solver;

namespace TlTransient.Reporting;

/// <summary>
/// One labelled line of a plot, in SI units. It breaks wherever a value is not finite. An empty label keeps it out of the key.
/// </summary>
internal sealed record Curve(string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>By default, the palette's next.</summary>
    public Pen? Pen { get; init; }

    /// <summary>Whether each value holds until the next, as in a staircase.</summary>
    public bool Holds { get; init; }

    /// <summary>Whether each point is marked with a dot.</summary>
    public bool Dots { get; init; }

    /// <summary>A probe's trace, from its value just before t = 0.</summary>
    public static Curve Of(Trace trace, string? label = null) =>
        new(label ?? trace.Probe.Label, [trace.Times[0], .. trace.Times], [trace.Initial, .. trace.Values])
        {
            Holds = trace.Holds,
        };

    /// <summary>A level line, such as a limit.</summary>
    public static Curve Level(string label, double y, double from, double to) =>
        new(label, [from, to], [y, y]) { Pen = Palette.Limit };

    /// <summary>
    /// The corners to draw. A long curve keeps the first, lowest, highest and last of each bucket, so no peak is lost.
    /// </summary>
    public IEnumerable<(double X, double Y)> Points(int buckets)
    {
        int size = X.Count <= 4 * buckets ? 1 : (X.Count + buckets - 1) / buckets, last = -1;
        for (int from = 0; from < X.Count; from += size)
        {
            int to = Math.Min(from + size, X.Count) - 1, low = from, high = from;
            for (int k = from; k <= to; k++)
                (low, high) = (Y[k] < Y[low] ? k : low, Y[k] > Y[high] ? k : high);
            foreach (int k in new[] { from, Math.Min(low, high), Math.Max(low, high), to })
            {
                if (k == last)
                    continue;
                if (Holds && last >= 0 && Y[k] != Y[last])
                    yield return (X[k], Y[last]);
                yield return (X[k], Y[last = k]);
            }
        }
    }

    /// <summary>The part from one x to another, with one point more on each side. X must ascend.</summary>
    public Curve Between(double from, double to)
    {
        int first = Math.Max(0, X.TakeWhile(x => x < from).Count() - 1), count = X.TakeWhile(x => x <= to).Count() + 1 - first;
        return this with { X = [.. X.Skip(first).Take(count)], Y = [.. Y.Skip(first).Take(count)] };
    }
}
