using System.Text.Json.Nodes;
using TlTransient.Analysis;
using static TlTransient.Formats.TextTable;

namespace TlTransient.Formats;

/// <summary>A comparison in words and tables, as compare.csv and as JSON.</summary>
internal static class ComparisonOutput
{
    public static TextTable Figures(Comparison comparison) =>
        FigureRows.Table(["design"], comparison.Runs.Select(run => (new[] { run.Name }, run.Measured)));

    public static TextTable Costs(Comparison comparison) => new TextTable(
        ["design", "resistors", "mean power", "static power", "limits"],
        [.. comparison.Runs.Select(run => new[]
        {
            run.Name, run.Terminations.Count switch
            {
                0 => None,
                <= 3 => string.Join(", ", run.Terminations.Select(resistor => resistor.Name)),
                var count => $"{count} resistors",
            },
            TextTable.Quantity(run.MeanPower, "W"), TextTable.Quantity(run.StaticPower, "W"), FigureRows.Verdict(run.Measured.Limits),
        })])
    { LabelColumns = Terminations(comparison).Any() ? 2 : 1 }.WithoutEmptyColumns();

    /// <summary>It has no rows where nothing was added or changed.</summary>
    public static TextTable Resistors(Comparison comparison) => new TextTable(
        ["resistor", "at", "in", "was", "exact", "E24", "reflection before", "with E24"],
        [.. Terminations(comparison).Select(resistor => new[]
        {
            resistor.Name, resistor.Place, Word(resistor.Placement), TextTable.Quantity(resistor.Replaces, "Ω"),
            TextTable.Quantity(resistor.Ohms, "Ω"), TextTable.Quantity(resistor.E24, "Ω"),
            Percent(Math.Round(resistor.ReflectionBefore, 3)), Percent(Math.Round(resistor.ReflectionWithE24, 3)),
        })])
    { LabelColumns = 3 }.WithoutEmptyColumns();

    /// <summary>Null where there are no limits.</summary>
    public static string? Verdict(Comparison comparison)
    {
        ComparedRun[] judged = [.. comparison.Runs.Where(run => run.Measured.Limits.Count > 0)];
        ComparedRun[] good = [.. judged.Where(run => run.Measured.Passed)];
        return judged.Length == 0 ? null
            : good.Length == 0 ? "No design meets every limit."
            : $"Within every limit: {string.Join(", ", good.Select(run => run.Name))}."
                + (good.Length > 1 ? $" Of those, '{good.MinBy(run => run.MeanPower)!.Name}' draws the least power." : "");
    }

    public static IEnumerable<string> Warnings(Comparison comparison) => comparison.Runs
        .SelectMany(run => run.Result.Warnings.Select(text => (run.Name, Text: text))).GroupBy(warning => warning.Text)
        .Select(same => same.Count() == comparison.Runs.Count ? same.Key : $"{string.Join(", ", same.Select(each => each.Name))}: {same.Key}");

    public static void WriteCsv(Comparison comparison, Stream stream)
    {
        var csv = new CsvWriter(stream);
        csv.WriteRow(["design", .. FigureRows.CsvHeader, "mean_power", "static_power"]);
        foreach (ComparedRun run in comparison.Runs)
        {
            string[] power = [CsvWriter.Number(run.MeanPower), CsvWriter.Number(run.StaticPower)];
            foreach (ProbeFigures figures in run.Measured.Probes)
                csv.WriteRow([run.Name, .. FigureRows.CsvCells(run.Measured, figures), .. power]);
        }
    }

    public static JsonObject Summary(Comparison comparison, string? title, IEnumerable<string> warnings) => new()
    {
        ["title"] = title,
        ["passed"] = comparison.Passed,
        ["designs"] = Json.Array(comparison.Runs, run => new JsonObject
        {
            ["name"] = run.Name,
            ["passed"] = run.Measured.Passed,
            ["stop"] = run.Result.Stop,
            ["mean_power"] = Json.Number(run.MeanPower),
            ["static_power"] = Json.Number(run.StaticPower),
            ["resistors"] = Json.Array(run.Terminations, resistor => Summary(run, resistor)),
            ["probes"] = Json.Object(run.Measured.Probes, figures => figures.Probe.Label, RunSummary.Of),
            ["limits"] = Json.Array(run.Measured.Limits, RunSummary.Of),
        }),
        ["notes"] = Json.Array(comparison.Notes),
        ["warnings"] = Json.Array(warnings),
    };

    private static JsonObject Summary(ComparedRun run, Termination resistor) => new()
    {
        ["name"] = resistor.Name,
        ["place"] = resistor.Place,
        ["placement"] = Word(resistor.Placement),
        ["ohms"] = Json.Number(resistor.Ohms),
        ["e24"] = Json.Number(resistor.E24),
        ["replaces"] = Json.Number(resistor.Replaces),
        ["z0"] = Json.Number(resistor.Z0),
        ["reflection_before"] = Json.Number(resistor.ReflectionBefore),
        ["reflection_with_e24"] = Json.Number(resistor.ReflectionWithE24),
        ["mean_power"] = Json.Number(run.Result.Energy.Parts.Where(part => part.Part == resistor.Name).Sum(part => part.Dissipated) / run.Result.Stop),
    };

    private static IEnumerable<Termination> Terminations(Comparison comparison) => comparison.Runs.SelectMany(run => run.Terminations).Distinct();

    private static string Word(ResistorPlacement placement) => placement.ToString().ToLowerInvariant();
}
