namespace TlTransient.Analysis;

/// <summary>A stretch over which a trace moves one way, faster than it does on either side. Times are in seconds.</summary>
/// <param name="Middle">Where it is steepest.</param>
/// <param name="Blur">That of the trace in which it was found.</param>
internal sealed record Transition(double From, double Middle, double To, double Height, double Blur)
{
    /// <summary>What is steep for longer than this many standard deviations of the edge is a slope.</summary>
    private const double Longest = 8;

    /// <summary>Those that stand out from the creep round them by more than a threshold, in order of time.</summary>
    public static List<Transition> In(Sampled trace, double threshold)
    {
        double[] level = trace.Values, slope = [.. level.Zip(level.Skip(1), (first, second) => second - first)];
        double width = trace.Blur / trace.Spacing;
        bool[] taken = new bool[slope.Length];
        List<Transition> found = [];
        foreach (int peak in Enumerable.Range(0, slope.Length)
            .Where(k => Math.Abs(slope[k]) * Longest * width > threshold).OrderByDescending(k => Math.Abs(slope[k])))
        {
            if (taken[peak])
                continue;
            int sign = Math.Sign(slope[peak]);
            double Steepness(int k) => k >= 0 && k < slope.Length ? slope[k] / slope[peak] : 0;
            int Foot(int way)
            {
                int k = peak;
                while (Steepness(k + way) is > 0.01 and var next && !taken[k + way]
                    && (next > 0.5 || next < Steepness(k) * (1 - (0.02 / width))))
                {
                    k += way;
                }
                return k;
            }
            int first = Foot(-1), last = Foot(1), count = last - first + 1;
            Array.Fill(taken, true, first, count);

            // Steady creep is the same on both sides. The skin effect's starts steeply, and goes on as the root of time.
            double Excess(int from, int to)
            {
                int span = to - from + 1;
                double Creep(int start) => Math.Max(0, Enumerable.Range(start, span).Min(Steepness)) * slope[peak] * span;
                double before = sign * Creep(from - span), after = sign * Creep(to + 1);
                return (sign * (level[to + 1] - level[from])) - Math.Min(before, after) - (3 * Math.Abs(after - before));
            }
            // An edge with a long tail stands out better without it.
            int core = (int)(2.5 * width);
            double excess = Math.Max(Excess(first, last), Excess(Math.Max(first, peak - core), Math.Min(last, peak + core)));
            int[] steep = [.. Enumerable.Range(first, count).Where(k => Steepness(k) > 0.5)];
            if (excess < threshold || steep.Length > Longest * width)
                continue;
            double middle = steep.Sum(k => k * (Steepness(k) - 0.5)) / steep.Sum(k => Steepness(k) - 0.5);
            double height = level[last + 1] - level[first];
            found.Add(new(trace.TimeOf(first), trace.TimeOf(middle + 0.5), trace.TimeOf(last + 1), height, trace.Blur));
        }
        return [.. found.OrderBy(transition => transition.From)];
    }

    /// <summary>As <see cref="In"/>, and the large ones that loss has spread so far that only a slower edge shows them.</summary>
    public static List<Transition> AtAnyPace(Sampled trace, double threshold)
    {
        Sampled sharp = trace;
        List<Transition> found = [.. In(sharp, threshold).Where(quick => !quick.IsCreepIn(sharp))];
        while (100 * trace.Blur < trace.End - trace.Start)
        {
            trace = trace.Blurred(2.5 * trace.Blur);
            found.AddRange([.. In(trace, Math.Max(threshold, Math.Clamp(5 * threshold, 0.05, 0.2)))
                .Where(slow => !found.Any(quick => quick.To > slow.From && quick.From < slow.To) && !slow.IsCreepIn(sharp))]);
        }
        return [.. found.OrderBy(transition => transition.From)];
    }

    // Creep is steepest at its very start, and then falls off as one over the root of time. A spread edge gathers pace first,
    // and its tail falls off faster. So from the steepest place on, creep goes as far from 1 to 4 widths as from 0 to 1.
    private bool IsCreepIn(Sampled sharp)
    {
        double[] levels = sharp.Between(From, To);
        int sign = Math.Sign(Height);
        int steepest = Enumerable.Range(0, levels.Length).MaxBy(k => sign * (levels[k] - levels[Math.Max(k - 1, 0)]));
        double start = From + (steepest * sharp.Spacing), width = (To - start) / 6;
        double early = sharp.At(start + width) - levels[0], late = sharp.At(start + (4 * width)) - sharp.At(start + width);
        return width > sharp.Blur && sign * late > 0.8 * sign * early;
    }
}
