using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Reporting;

/// <summary>A comparison on one page: the resistors, the waveforms overlaid, the figures and the cost in power.</summary>
internal static class ComparisonPage
{
    private const int MostRows = 400;

    public static Page Of(Comparison comparison, string? title, IEnumerable<string> warnings)
    {
        var page = new Page(title ?? "Comparison");
        if (ComparisonOutput.Verdict(comparison) is { } verdict)
            page.Verdict(comparison.Runs.Any(run => run.Measured is { Passed: true, Limits.Count: > 0 }), verdict);
        foreach (string warning in warnings)
            page.Warning(warning);
        if (comparison.Notes.Count > 0)
            page.List(comparison.Notes);
        if (ComparisonOutput.Resistors(comparison) is { Rows.Count: > 0 } resistors)
        {
            Case both = comparison.Runs[^1].Result.Case;
            page.Section("Resistors").Table(resistors).Figure(
                "compare-schematic", SchematicFigure.Draw(both.Circuit, both.Probes).Svg, "The circuit with every resistor in place.");
        }

        OverlaidTraces.Write(page.Section("Waveforms"), "compare", [.. comparison.Runs.Select(run => (run.Name, run.Result.Traces))]);
        TextTable figures = ComparisonOutput.Figures(comparison);
        page.Section("Figures").Table(figures with { Rows = [.. figures.Rows.Take(MostRows)] });
        if (figures.Rows.Count > MostRows)
            page.Note($"The first {MostRows} of {figures.Rows.Count} rows; compare.csv has all.");
        if (figures.Header.Contains("overshoot"))
            page.Note("Overshoot and its like are shares of each design's own swing. Check the level too: a parallel resistor lowers it.");
        return page.Section("Power").Table(ComparisonOutput.Costs(comparison))
            .Note("What the sources and rails supply: the mean over the run, and the static power while the driver rests at its high level.");
    }
}
