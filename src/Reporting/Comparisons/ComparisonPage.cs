using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>A comparison on one page: the resistors, the waveforms overlaid, the figures and the cost in power.</summary>
internal static class ComparisonPage
{
    private const int MostTables = 24;

    public static Page Of(Comparison comparison, string? title, IEnumerable<string> warnings)
    {
        var page = new Page(title ?? "Comparison");
        if (ComparisonOutput.Verdict(comparison) is { } verdict)
            page.Verdict(comparison.Designs.Any(run => run.Measured is { Passed: true, Limits.Count: > 0 }), verdict);
        foreach (string warning in warnings)
            page.Warning(warning);
        if (comparison.Notes.Count > 0)
            page.List(comparison.Notes);
        if (ComparisonOutput.Resistors(comparison) is { Rows.Count: > 0 } resistors)
        {
            Case both = comparison.Designs[^1].Result.Case;
            page.Section("Resistors").Table(resistors)
                .Note("E24 is the nearest standard value, and |Γ| the share of a wave that the end reflects. "
                    + "The runs use the exact values.")
                .Figure("compare-schematic", SchematicFigure.Draw(both.Circuit, both.Probes).Svg,
                    "The circuit with every resistor in place.");
        }

        if (comparison.Designs.LastOrDefault(run => run.Fittings.Count > 0) is { Result.Case: var matched } last)
            page.Figure("compare-schematic", SchematicFigure.Draw(matched.Circuit, matched.Probes).Svg,
                $"The design “{last.Name}”.");

        // Designs that are one circuit share a curve, which would otherwise hide its twin.
        OverlaidRun[] curves = [.. comparison.Designs.Index().GroupBy(run => run.Item.Result).Select(same => new OverlaidRun(
            string.Join(" = ", same.Select(run => run.Item.Name)), Palette.Series(same.First().Index), same.Key.Traces)
        {
            Marked = same.First().Item.Measured,
        })];
        OverlaidTraces.Write(page.Section("Waveforms"), "compare", curves, [.. comparison.Designs.Select(run => run.Measured)]);

        TextTable[] tables = [.. ComparisonOutput.Figures(comparison)];
        page.Section("Figures").Tables(tables.Take(MostTables));
        if (tables.Length > MostTables)
            page.Note($"The first {MostTables} of {tables.Length} probes; compare.csv has all.");
        if (ComparisonOutput.Legend(comparison) is { } legend)
            page.Note(legend);
        if (comparison.Designs.Any(run => run.Measured.Probes.Any(figures => figures.Overshoot is not null)))
            page.Note($"{RunSections.Glossary} Level is where that edge leads.");
        return page.Section("Power").Table(ComparisonOutput.Costs(comparison)).Note(
            "Static power is what the sources supply while the driver rests at its high level. Mean power is all that they "
                + "supply over the run, with the heat in their own resistance; the resistors and the loads take shares of it.");
    }
}
