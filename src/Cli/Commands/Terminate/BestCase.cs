using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Formats.Spice;
using TlTransient.Solver;

namespace TlTransient.Cli;

/// <summary>The best design as a file of its own, in the language of the case.</summary>
internal sealed record BestCase(string Name, string Text)
{
    /// <summary>Null unless the text, read and run afresh, gives the design's own waveforms.</summary>
    /// <param name="settings">The names of the params that were set.</param>
    public static BestCase? Of(
        CaseFile file, Termination search, IEnumerable<string> settings, string folder, RunOptions options,
        CancellationToken cancellation)
    {
        TerminatedDesign best = search.Designs[0];
        string[] remarks = [best.Passed ? $"The best design: {best.Name}."
            : $"No design meets every limit. The nearest: {best.Name}.", .. best.Parts];
        string[] limits = [.. best.Case.Limits.GroupBy(limit => limit.Probe).Select(same => FittedYaml.Entry(same, best.Case))];
        bool isNetlist = Deck.IsNetlist(file.Paths[0], file.Text);
        BestCase written = isNetlist
            ? new("best.cir", NetlistText.WithParameters(
                NetlistText.WithFittings(file, best.Fittings,
                [.. remarks, .. limits.Select(entry => $"Judge it with {CaseOptions.LimitOption} \"{entry}\"")], folder),
                [.. file.Parameters.Where(parameter => settings.Contains(parameter.Name, StringComparer.OrdinalIgnoreCase))]))
            : new("best.yaml", string.Concat(remarks.Select(remark => $"# {remark.ReplaceLineEndings(" ")}\n"))
            + FittedYaml.Write(file, best.Case, best.Fittings, folder));
        try
        {
            string path = Path.Combine(folder, written.Name);
            Case again = CaseFile.Parse(written.Text, path, null, name =>
                File.ReadAllBytes(Path.GetFullPath(NearbyFiles.Beside(path, name))), options.RaiseLimits)
                .WithLimits(isNetlist ? limits : [], CaseOptions.LimitOption).Case;
            SimulationResult afresh =
                Simulation.Run(again with { Probes = best.Case.Probes }, options with { OnRow = (_, _) => { } }, cancellation);
            return afresh.Traces.Zip(search.Results.After.Traces).All(pair => IsSame(pair.First, pair.Second)) ? written : null;
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return null;
        }
    }

    private static bool IsSame(Trace one, Trace other)
    {
        double slack = (5e-3 * (other.Max - other.Min)) + 1e-9;
        return Math.Abs(one.Min - other.Min) <= slack && Math.Abs(one.Max - other.Max) <= slack;
    }
}
