namespace TlTransient.Solver;

/// <summary>Finds steps that divide the lines' delays, since a line is exact only when its delay is a whole number of them.</summary>
/// <param name="delays">Longest first.</param>
/// <param name="marks">Other times that had better fall on a step, the most important first.</param>
internal sealed class Alignment(double[] delays, double[] marks)
{
    /// <summary>Times this near to a whole number of steps, as a fraction of themselves, are taken to be one.</summary>
    private const double Snap = 1e-7;

    public static (double Whole, double Part) Divide(double time, double step)
    {
        double steps = time / step, nearest = Math.Round(steps);
        return Math.Abs(steps - nearest) <= 2 * Snap * nearest ? (nearest, 0) : (Math.Floor(steps), steps - Math.Floor(steps));
    }

    /// <summary>The best step no longer than the target. To divide the delays it may go down to <paramref name="finest"/>.</summary>
    public double Fit(double target, double finest)
    {
        double[] meshed = [.. delays.Where(delay => delay >= target * (1 - Snap))];
        if ((Common([.. delays.Where(delay => delay >= finest)], finest) ?? Common(meshed, finest)) is not { } unit)
            return LeastBlurred(meshed[0], target);
        foreach (double mark in marks)
            unit = Common(unit, mark, Math.Max(finest, target / 8)) ?? unit;
        return double.IsInfinity(unit) ? target : unit / Math.Ceiling((unit / target) - 1e-9);
    }

    /// <summary>The variance, in square seconds, by which fractional delays spread a wave that crosses every line once.</summary>
    public double Blur(double step) =>
        delays.Select(delay => Divide(delay, step)).Sum(steps => steps.Whole == 0 ? 0 : steps.Part * (1 - steps.Part) * step * step);

    /// <summary>Whether every delay and every mark falls on a step.</summary>
    public bool IsExact(double step) => delays.Concat(marks).All(time => Divide(time, step).Part == 0);

    private static double? Common(double[] times, double finest) =>
        times.Aggregate((double?)double.PositiveInfinity, (unit, time) => unit is null ? null : Common(unit.Value, time, finest));

    // The longest time that divides both, from the continued fraction of their ratio.
    private static double? Common(double unit, double time, double finest)
    {
        if (double.IsInfinity(unit))
            return time >= finest ? time : null;
        double ratio = time / unit, rest = ratio, earlier = 0, parts = 1;
        while (unit / parts >= finest * (1 - 1e-9))
        {
            if (Math.Abs((ratio * parts) - Math.Round(ratio * parts)) <= Snap * ratio * parts)
                return unit / parts;
            rest = 1 / (rest - Math.Floor(rest));
            (earlier, parts) = (parts, (Math.Floor(rest) * parts) + earlier);
        }
        return null;
    }

    // The longest line stays exact. A finer step must earn its cost, which grows as the square of the cells.
    private double LeastBlurred(double longest, double target)
    {
        double fewest = Math.Ceiling((longest / target) - 1e-9);
        return Enumerable.Range(0, (int)Math.Min((fewest / 2) + 1, 200))
            .Select(more => longest / (fewest + more))
            .MinBy(step => Blur(step) / Math.Pow(step, 3));
    }
}
