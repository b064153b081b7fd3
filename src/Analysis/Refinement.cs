using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>
/// Repeats a measurement on finer grids until it stops changing. It looks at the simulation alone, never at theory.
/// </summary>
internal static class Refinement
{
    /// <summary>The last run is kept to about this many cell updates.</summary>
    private const double Budget = 2e10;

    /// <summary>A loss that depends on frequency errs more by the step than by the cell, so a cell is this many steps.</summary>
    private const int StepsPerCell = 2;

    /// <summary>
    /// An error shows only if the cells shrink with the step, and on a line of fewer steps than this they may not. Such a line
    /// keeps all cells one step long; and if it tapers, the refinement goes on until it has this many.
    /// </summary>
    private const int FewestSteps = 8;

    /// <param name="first">
    /// The step to start from. The case's own step is used as it is, unless a tolerance is asked for too.
    /// </param>
    /// <param name="measure">
    /// From a grid with no stop, a measurement and the seconds that it simulated; infinity if it is not worth repeating.
    /// </param>
    /// <param name="distance">How far two measurements differ.</param>
    /// <returns>The last measurement, its step, and the error to expect in it.</returns>
    public static (T Value, double Step, double? Error) Run<T>(
        Case study, double first, double goal, RunOptions options,
        Func<Grid, (T Value, double Duration)> measure, Func<T, T, double> distance)
    {
        double budget = Budget * options.Effort * options.RaiseLimits;
        var scales = Timescales.Of(study.Circuit);
        var alignment = new Alignment(scales.Delays, [], []);
        // A step that the case gives has cells of one step, as in a run.
        int perCell = study.Step is null && study.Circuit.Lines.Where(line => line.Model.CarriesWaves && Mesh.NeedsCells(line))
            .All(line => line.Model.Delay >= FewestSteps * first) ? StepsPerCell : 1;
        Grid GridOf(double step, double stop = 0) =>
            new(step, stop) { StepsPerCell = study.StepsPerCell, Cell = perCell > 1 ? perCell * step : 0 };
        double Fit(double target) =>
            JobLimits.Check(study with { Sample = null }, scales,
                GridOf(alignment.Fit(target, target / 2), (8 * scales.TotalDelay) + (1000 * first)), options.RaiseLimits).Step;

        double step = Fit(study.Step ?? Math.Min(first, scales.LongestStep(study.StepsPerCell, 4 * first)));
        (T value, double duration) = measure(GridOf(step));
        if (options.KeepsStepOf(study) || !(scales.Work(GridOf(step / 2, duration)) < 2 * budget))
            return (value, step, null);
        for (double next = Fit(step / 2); ;)
        {
            (T finer, duration) = measure(GridOf(next));
            // The error is of second order.
            double error = distance(value, finer) / (Math.Pow(step / next, 2) - 1);
            (value, step) = (finer, next);
            double forTapers = study.Circuit.Lines.Select(line => line.Model)
                .Where(model => !model.IsUniform && Mesh.Suits(model, step))
                .Select(model => model.Delay / FewestSteps).Append(step).Min();
            double wanted = Math.Max(Math.Min(forTapers, step * Math.Clamp(0.8 * Math.Sqrt(goal / error), 1 / 8.0, 0.7)),
                scales.Affordable(duration, budget, study.StepsPerCell ?? perCell));
            if (!(error > goal || forTapers < 0.75 * step) || !(wanted <= 0.75 * step))
                return (value, step, error);
            next = Fit(wanted);
        }
    }
}
