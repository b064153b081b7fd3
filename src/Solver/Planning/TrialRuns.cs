using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>How far two runs differ, over the swing of whichever probe does worst.</summary>
/// <param name="Spike">The most by which the difference stands out from the steps beside it, as it does at a kink.</param>
internal readonly record struct Gap(double Worst, double Rms, double Spike);

/// <summary>Runs a case at a step and at half of it, side by side, and measures how far the probes differ.</summary>
internal static class TrialRuns
{
    private const int Chunk = 512;

    /// <param name="jumps">Whether to forgive what a jump does to the steps around it, which no finer step would mend.</param>
    /// <param name="betweenSteps">Whether results will be read between steps, so that interpolation counts too.</param>
    public static Gap Compare(
        Case job, Grid grid, RunOptions options, bool jumps, bool betweenSteps, CancellationToken cancellation)
    {
        IReadOnlyList<Probe> probes = job.Probes;
        Engine coarse = new(job.Circuit, probes, grid, options);
        Engine fine = new(job.Circuit, probes, grid with { Step = grid.Step / 2 }, options);
        Recorder few = new(probes.Count, Chunk + 1), many = new(probes.Count, (2 * Chunk) + 1);
        var tallies = new Tally[probes.Count];
        Array.Fill(tallies, new() { Lowest = double.PositiveInfinity, Highest = double.NegativeInfinity });
        double largest = 0;
        for (long reached = 0; reached < grid.Steps;)
        {
            reached = Math.Min(reached + Chunk, grid.Steps);
            coarse.RunTo(reached, few, cancellation);
            fine.RunTo(2 * reached, many, cancellation);
            for (int probe = 0; probe < probes.Count; probe++)
                tallies[probe].Add(few[probe], many[probe], jumps, betweenSteps);
            largest = Math.Max(largest, fine.LargestValue);
            few.KeepLast();
            many.KeepLast();
        }

        // A probe that hardly moves is judged against the others of its kind, and never against rounding.
        Gap result = default;
        for (int probe = 0; probe < probes.Count; probe++)
        {
            double others = tallies.Where((_, k) => probes[k].Signal == probes[probe].Signal).Max(tally => tally.Swing);
            double scale = Math.Max(Math.Max(tallies[probe].Swing, others / 100), (1e-8 * largest) + double.Epsilon);
            // A leaky line's DC level depends a little on its cells, and that is no reason to refine a flat trace without end.
            scale = Math.Max(scale, 1e-3 * Math.Max(tallies[probe].Highest, -tallies[probe].Lowest));
            Tally own = tallies[probe];
            result = new(
                Math.Max(result.Worst, own.Worst / scale),
                Math.Max(result.Rms, own.Rms / scale),
                Math.Max(result.Spike, own.Spike / scale));
        }
        return result;
    }

    private struct Tally
    {
        public double Lowest, Highest, Worst, Spike;
        private double squares, count;

        public readonly double Swing => Math.Min(Highest - Lowest, Math.Max(Highest, -Lowest));

        public readonly double Rms => count == 0 ? 0 : Math.Sqrt(squares / count);

        public void Add(ReadOnlySpan<double> coarse, ReadOnlySpan<double> fine, bool jumps, bool betweenSteps)
        {
            int margin = jumps ? 2 : 0;
            for (int k = margin; k < coarse.Length - 1 - margin; k++)
            {
                double here = coarse[k] - fine[2 * k], next = coarse[k + 1] - fine[(2 * k) + 2];
                double midway = betweenSteps ? ((coarse[k] + coarse[k + 1]) / 2) - fine[(2 * k) + 1] : (here + next) / 2;
                double around = k == 0 ? next : (coarse[k - 1] - fine[(2 * k) - 2] + next) / 2;
                Spike = Math.Max(Spike, Math.Max(Math.Abs(here - around), Math.Abs(midway - ((here + next) / 2))));
                double gap = Math.Max(Math.Abs(here), betweenSteps ? Math.Abs(midway) : 0);
                double bend = 0;
                for (int near = k - 1; jumps && near <= k + 2; near++)
                    bend = Math.Max(bend, Math.Abs(coarse[near - 1] - (2 * coarse[near]) + coarse[near + 1]));
                gap = Math.Max(0, gap - (2 * bend));
                (Worst, squares, count) = (Math.Max(Worst, gap), squares + (gap * gap), count + 1);
                (Lowest, Highest) = (Math.Min(Lowest, fine[2 * k]), Math.Max(Highest, fine[2 * k]));
            }
            (Lowest, Highest) = (Math.Min(Lowest, fine[0]), Math.Max(Highest, fine[0]));
        }
    }
}
