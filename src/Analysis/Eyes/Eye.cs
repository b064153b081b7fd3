using TlTransient.Circuits;
using static TlTransient.Analysis.SymbolResponse;

namespace TlTransient.Analysis;

/// <summary>What the worst of all patterns leaves of an eye, with the worst that other streams can add.</summary>
/// <param name="Pattern">The symbols that matter, in the order in which they are sent. Its inverse is as bad.</param>
/// <param name="Cursor">The place in it, from 0, of the symbol that suffers.</param>
public sealed record WorstCase(double Height, string Pattern, int Cursor);

/// <summary>
/// The eye of one probe, once its pattern repeats. Heights are in its unit and times in seconds. For PAM4 each figure is that of
/// the worst of the three openings, with one sampling time for all.
/// </summary>
public sealed class Eye
{
    private readonly double[] clearance;

    /// <param name="middle">For two levels: midway between the settled ones.</param>
    /// <param name="start">The seconds from the start of a symbol to the fold's first column.</param>
    internal Eye(Probe probe, EyeFold fold, double interval, double start, double? middle)
    {
        (Probe, Fold, Interval, Openings) = (probe, fold, interval, fold.Openings());
        if (Openings.Length == 0)
            throw new InputException("These symbols are all alike, so they make no eye. Ask for more bits.");
        double[] heights = Columns(column => Openings.Min(opening => opening.Ceiling[column] - opening.Floor[column]));
        Height = heights.Max();

        // Of times that are as good, the middle one.
        int[] tops = [.. Enumerable.Range(0, heights.Length).Where(column =>
            heights[column] >= Height - (1e-5 * (fold.Most - fold.Least)))];
        int best = tops[tops.Length / 2];

        // An eye may be highest for an instant within an edge, so thresholds are set midway through the time that it is open.
        (double opens, double closes) = Clear(heights, best);
        int centre = (int)Math.Round((opens + closes) / 2);
        Thresholds = [.. Openings.Select(opening => middle ?? (opening.Floor[centre] + opening.Ceiling[centre]) / 2)];
        clearance = Columns(column => Openings.Zip(Thresholds, (opening, level) =>
            Math.Min(opening.Ceiling[column] - level, level - opening.Floor[column])).Min());
        (double from, double to) = Clear(clearance, Array.IndexOf(clearance, clearance.Max()));
        (Width, SamplingTime) = (Math.Min(1, (to - from) / Samples) * interval, start + (best * interval / Samples));
        Best = best;
    }

    public Probe Probe { get; }

    /// <summary>The seconds of one symbol: the unit interval.</summary>
    public double Interval { get; }

    /// <summary>
    /// The largest gap, over sampling times, between the lowest one and the highest zero. It is negative if the eye is shut.
    /// </summary>
    public double Height { get; }

    /// <summary>For how long every symbol is on its own side of the threshold.</summary>
    public double Width { get; }

    /// <summary>From the earliest crossing of the threshold to the latest; null if there is no width.</summary>
    public double? Jitter => Width > 0 ? Interval - Width : null;

    /// <summary>From the start of a symbol at its source to where its eye is highest.</summary>
    public double SamplingTime { get; }

    /// <summary>For two levels, midway between the settled ones; for four, the middle of each opening.</summary>
    public IReadOnlyList<double> Thresholds { get; }

    /// <summary>How many were laid over each other.</summary>
    public long Bits { get; internal init; }

    /// <summary>Null unless the circuit is linear, and all that moves in it is bit streams of one rate.</summary>
    public WorstCase? WorstCase { get; internal init; }

    internal EyeFold Fold { get; }

    internal (double[] Floor, double[] Ceiling)[] Openings { get; }

    /// <summary>The fold's column at the sampling time.</summary>
    internal int Best { get; }

    /// <summary>Whether a wave comes to it through no line, so that it is no receiver's.</summary>
    internal bool IsAtSource { get; init; }

    /// <summary>
    /// The share by which a diamond could grow and still fit, about the threshold and at the best time. It is negative if it does
    /// not fit.
    /// </summary>
    public double MaskMargin(EyeMask mask) => Fit(mask).Scale - 1;

    internal (double Scale, int Column) Fit(EyeMask mask)
    {
        int widest = Array.IndexOf(clearance, clearance.Max());
        if (clearance[widest] <= 0)
            return (2 * clearance[widest] / mask.Height, widest);
        ((double from, double to), double across) = (Clear(clearance, widest), mask.Width / Interval * Samples / 2);
        int[] inside = [.. Enumerable.Range(0, clearance.Length).Where(column => column >= from && column <= to)];
        return inside.Max(centre =>
            (inside.Select(column => (Math.Abs(column - centre) / across) + (2 * clearance[column] / mask.Height))
            .Append(Math.Min(centre - from, to - centre) / across).Min(), centre));
    }

    private static double[] Columns(Func<int, double> at) => [.. Enumerable.Range(0, EyeFold.Columns).Select(at)];

    // The stretch of columns about one in which nothing is on the wrong side.
    private static (double From, double To) Clear(double[] clearance, int column)
    {
        double End(int way)
        {
            int k = column;
            while (k + way >= 0 && k + way < clearance.Length && clearance[k + way] > 0)
                k += way;
            return k + way < 0 || k + way == clearance.Length
                ? k : k + (way * clearance[k] / (clearance[k] - clearance[k + way]));
        }
        return clearance[column] > 0 ? (End(-1), End(1)) : (column, column);
    }
}
