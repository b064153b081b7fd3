namespace TlTransient.Analysis;

/// <summary>What all the shards of one sweep have in common.</summary>
/// <param name="Fingerprint">A hash of the case, its files, its settings and the axes.</param>
/// <param name="Warnings">Those of the case file.</param>
internal sealed record SweepHeading(
    string? Title, string Fingerprint, IReadOnlyList<SweepAxis> Axes, IReadOnlyList<string> Warnings);

/// <summary>
/// Points of a sweep, in order. Every output is made from this alone, so a merged sweep reads as a whole one does.
/// </summary>
internal sealed record SweepResults(SweepHeading Heading, IReadOnlyList<SweepPoint> Points)
{
    private const int MostRemarks = 10;

    public IReadOnlyList<SweepAxis> Axes => Heading.Axes;

    public bool Passed => Points.All(point => point.Passed);

    /// <summary>The figures of the points that could be run.</summary>
    public IEnumerable<Measurements> Runs => Points.Select(point => point.Measured).OfType<Measurements>();

    public bool HasLimits => Runs.Any(run => run.Limits.Count > 0);

    /// <summary>Why points could not be run, cut short.</summary>
    public IEnumerable<string> Errors => Few([.. Points.Select(point => point.Error).OfType<string>()]);

    /// <summary>Each warning once, with the first point that gave it, cut short.</summary>
    public IEnumerable<string> Warnings => Few(
    [
        .. Heading.Warnings,
        .. Points.SelectMany(point => point.Warnings.Select(text => (point.Index, Text: text))).GroupBy(warning => warning.Text)
            .Select(same =>
                $"At {Axes.Label(same.First().Index)}{(same.Count() > 1 ? $" and {same.Count() - 1} more" : "")}: {same.Key}"),
    ]);

    private static string[] Few(string[] remarks) => remarks.Length <= MostRemarks
        ? remarks
        : [.. remarks[..MostRemarks], $"And {remarks.Length - MostRemarks} more, which sweep.json lists."];
}
