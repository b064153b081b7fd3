using System.Numerics;

namespace TlTransient.Solver;

/// <summary>Says how far a run can be trusted, and warns of what its grid cannot show.</summary>
/// <param name="isGiven">Whether the case gave the step.</param>
internal sealed class PlanNotes(Timescales scales, Complex[] poles, double tolerance, bool isGiven)
{
    /// <summary>With an error over this, a run shows what happens only roughly, and gives no figures.</summary>
    private const double Rough = 0.02;

    /// <summary>The same where the error lies on the fronts of ideal edges, which spoils no figure but their rise.</summary>
    private const double RoughFront = 0.1;

    /// <summary>The steps that the shortest line must have, for the echoes of a jump to be told apart.</summary>
    private const int StepsBetweenJumps = 8;

    private readonly double shortest = scales.Delays.DefaultIfEmpty(double.PositiveInfinity).Min();

    private readonly string mend =
        isGiven ? "Shorten step, or leave it out." : "Shorten stop, or allow more work with --raise-limits.";

    /// <param name="estimate">Null if the run was not measured.</param>
    /// <param name="hasStalled">Whether finer grids have been seen not to help.</param>
    public Plan Of(Grid grid, ErrorEstimate? estimate, bool hasStalled, string? stopWarning)
    {
        string[] missed = [.. Missed(grid.Step).Select(what => $"{what}. {mend}")];
        if (grid.Step > scales.LongestStep(grid.StepsPerCell, scales.Edge))
            missed = [.. missed, "With this step, steps_per_cell makes the cells too long to follow a line's loss. Lower it."];
        estimate = missed.Length == 0 ? estimate : null;
        string[] impulses = estimate?.Gap.Impulses ?? [];
        string? spike = impulses.Length == 0 ? null
            : $"{string.Join(", ", impulses.Take(5))}: a spike is narrower than the step, so its height depends on the step. "
                + "If an ideal switch or source makes a capacitor's voltage or an inductor's current jump, add some resistance.";
        string? fronts = estimate?.Gap.Front > (isGiven ? Rough : tolerance)
            ? $"An ideal edge through a lossy line is too steep for the step of {Si.Format(grid.Step, "s", 2)}, "
                + $"so the few rows on each front may be off by {Si.Plain(100 * estimate.Gap.Front, 2)}%. "
                + "A source with a rise has no such error."
            : null;
        string?[] warnings = [stopWarning, Shortfall(estimate?.Error ?? 0, hasStalled), fronts, spike, .. missed];

        // On a rough grid the runs may agree at the rows by chance.
        return new(grid, estimate?.Error > Rough ? Math.Max(estimate.Error, estimate.AtRows) : estimate?.AtRows,
            [.. warnings.OfType<string>()])
        {
            IsExact = estimate?.Error <= tolerance && fronts is null
                && (!scales.Jumps || estimate.Gap == default || shortest >= StepsBetweenJumps * grid.Step),
            IsCoarse = missed.Length > 0 || estimate?.Error > Math.Max(scales.Fronts.Length > 0 ? RoughFront : Rough, tolerance),
            Impulses = impulses,
        };
    }

    private string? Shortfall(double error, bool hasStalled)
    {
        if (error <= (isGiven ? Rough : tolerance))
            return null;
        string reached = $"error may reach {Si.Plain(100 * error, error < 2 * tolerance ? 3 : 2)}% of a probe's swing";
        string rise = scales.Fronts.Length > 0 ? " On a lossy line, an edge with a rise is far cheaper than an ideal one." : "";
        return isGiven ? $"With this step the {reached}. {mend}"
            : hasStalled ? $"The {reached} close to a jump or a corner, and two finer grids did not lessen it.{rise}"
            : $"The tolerance of {Si.Plain(100 * tolerance)}% would take too long: the {reached}. {mend}{rise}";
    }

    // Coarse runs cannot measure what none of the runs sees.
    private IEnumerable<string> Missed(double step)
    {
        if (scales.Edge < 2 * step)
            yield return $"An edge of {Si.Format(scales.Edge, "s", 3)} is too short for the step, and acts as an ideal one";
        if (shortest < step * (1 - 1e-6) && (scales.Jumps || scales.Edge < 10 * shortest))
            yield return $"A line of {Si.Format(shortest, "s", 3)} is shorter than this run's step, so its echoes are not shown";
        double ringing = poles.Where(pole => Math.Abs(pole.Imaginary) > Math.Abs(pole.Real))
            .Select(pole => pole.Magnitude).DefaultIfEmpty().Max();
        if (scales.Jumps && ringing * step > 1)
            yield return $"The circuit can ring at {Si.Format(ringing / Math.Tau, "Hz", 2)}, faster than this run's step shows";
    }
}
