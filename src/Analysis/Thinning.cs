using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>How to read between a trace's points.</summary>
/// <param name="Holds">Whether each value holds until the next, as in a staircase.</param>
/// <param name="Initial">The value just before t = 0.</param>
/// <param name="DetailedUntil">In seconds. Later, the points are only the lowest and the highest of each stretch.</param>
internal readonly record struct Sampling(bool Holds, double Initial, double DetailedUntil)
{
    public static Sampling Of(Trace trace) => new(trace.Holds, trace.Initial, trace.DetailedUntil);

    public Trace ToTrace(Probe probe, IEnumerable<double> times, IEnumerable<double> values) =>
        new(probe, times, values) { Holds = Holds, Initial = Initial, DetailedUntil = DetailedUntil };
}

/// <summary>Chooses the points of a curve that are worth keeping for a plot. No peak is lost.</summary>
internal static class Thinning
{
    /// <summary>How near the kept curve stays to the whole one, as a share of its range: the first that fits is used.</summary>
    private static readonly double[] Closeness = [1e-4, 2e-3];

    /// <summary>
    /// Points that follow the curve at any zoom. If those are too many, they follow its start, and the envelope of the rest.
    /// </summary>
    /// <param name="x">Ascending.</param>
    /// <param name="range">Of the values that matter, if not of all.</param>
    /// <returns>Their indices, and the x at which the envelope takes over.</returns>
    public static (List<int> Kept, double DetailedUntil) Keep(
        IReadOnlyList<double> x, IReadOnlyList<double> y, int most, bool holds = false, double? range = null)
    {
        List<int> kept = [];
        foreach (double closeness in Closeness)
        {
            if ((kept = Follow(x, y, closeness, holds, range)).Count <= most)
                return (kept, double.PositiveInfinity);
        }
        int from = kept[most / 2];
        return ([.. kept.Take(most / 2), .. Envelope(x, y, from, most / 8)], x[from]);
    }

    /// <summary>From an index on: the first, lowest, highest and last point of each of so many equal stretches of x.</summary>
    public static IEnumerable<int> Envelope(IReadOnlyList<double> x, IReadOnlyList<double> y, int from, int stretches)
    {
        double length = (x[^1] - x[from]) / stretches;
        for (int k = from; k < x.Count;)
        {
            (int first, int low, int high) = (k, k, k);
            for (k++; k < x.Count && x[k] < x[first] + length; k++)
                (low, high) = (y[k] < y[low] ? k : low, y[k] > y[high] ? k : high);
            foreach (int kept in new[] { first, Math.Min(low, high), Math.Max(low, high), k - 1 }.Distinct())
                yield return kept;
        }
    }

    // Each straight line is as long as it can be while it passes near every point on the way.
    private static List<int> Follow(IReadOnlyList<double> x, IReadOnlyList<double> y, double closeness, bool holds, double? range)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in y.Where(double.IsFinite))
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        double slack = closeness * (range ?? (high - low)), least = double.NegativeInfinity, most = double.PositiveInfinity;
        List<int> kept = [0];
        for (int k = 1; k < x.Count - 1; k++)
        {
            (int last, double run) = (kept[^1], x[k] - x[kept[^1]]);
            (least, most) = (Math.Max(least, (y[k] - slack - y[last]) / run), Math.Min(most, (y[k] + slack - y[last]) / run));
            double slope = (y[k + 1] - y[last]) / (x[k + 1] - x[last]);
            bool isPassed = holds ? Math.Abs(y[k] - y[last]) <= slack : run > 0 && slope >= least && slope <= most;
            if (isPassed && !(y[k] != y[k - 1] && (y[k] == low || y[k] == high)))
                continue;
            kept.Add(k);
            (least, most) = (double.NegativeInfinity, double.PositiveInfinity);
        }
        return x.Count > 1 ? [.. kept, x.Count - 1] : kept;
    }
}
