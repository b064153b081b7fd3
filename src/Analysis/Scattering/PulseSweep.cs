using System.Numerics;
using System.Runtime.ExceptionServices;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>Frequency responses from the time domain, on grids that are refined until they stop changing.</summary>
internal static class PulseSweep
{
    /// <summary>The error that a run aims for, where no tolerance is asked for.</summary>
    private const double DefaultGoal = 1.5e-4;

    /// <param name="what">What warnings call the response.</param>
    /// <param name="mend">What to do about a warning, as a sentence.</param>
    /// <returns>The responses by bench, probe and frequency.</returns>
    public static (Complex[][][] Columns, string[] Warnings) Measure(
        Case study, PulseBench[] benches, double[] hertz, string what, string mend, RunOptions options,
        CancellationToken cancellation)
    {
        double highest = Require.Positive(hertz.DefaultIfEmpty().Max(), "the highest frequency", "Hz");
        if (study.Step > 1 / (8 * highest))
        {
            throw Require.Fault("step",
                $"A step of {Si.Format(study.Step.Value, "s")} is too long for {Si.Format(highest, "Hz")}. Shorten it, or leave "
                    + $"it out.");
        }
        double goal = options.ToleranceFor(study) ?? DefaultGoal;
        var runs = new PulseResponse[benches.Length];
        (PulseResponse[], double) Run(Grid grid)
        {
            try
            {
                Parallel.For(0, benches.Length, new() { MaxDegreeOfParallelism = options.Threads }, k =>
                    runs[k] = PulseResponse.Of(benches[k], hertz, grid, goal, runs[k]?.Tail, options, cancellation));
            }
            catch (AggregateException faults)
            {
                ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
            }
            return ([.. runs], runs.Sum(run => run.Tail.From));
        }
        static double Distance(PulseResponse[] coarse, PulseResponse[] fine) =>
            coarse.Zip(fine, (first, second) => first.Distance(second)).Max();
        (PulseResponse[] columns, _, double? error) =
            Refinement.Run<PulseResponse[]>(study, 1 / (24 * highest), goal, options, Run, Distance);
        return ([.. columns.Select(run => run.Column)], columns.Max(run => run.Tail.LastChange) is { } change
            ? [$"The pulse had not died away when the run ended, and {what} was still changing by {Si.Plain(change, 1)}. "
                + $"It may be off by several times that at the lowest frequencies and at sharp resonances. {mend}"]
            : error > (options.ToleranceFor(study) ?? 5 * goal)
                ? [$"To keep the run short, the error in {what} may reach {Si.Plain(error.Value, 1)}. {mend}"]
            : error is null && study.Step is null ? [$"The run is too long for its error to be measured. {mend}"]
            : []);
    }
}
