using TlTransient.Analysis;
using static TlTransient.Formats.TextTable;

namespace TlTransient.Formats;

/// <summary>The figures of many runs in one table, with a row for each probe of each run.</summary>
internal static class FigureRows
{
    private static readonly (string Name, Func<ProbeFigures, double?> Read)[] Columns =
    [
        ("initial", each => each.Initial), ("final", each => each.Final), ("min", each => each.Min), ("max", each => each.Max),
        ("level", each => each.Level), ("incident", each => each.Incident), ("delay", each => each.Delay),
        ("rise", each => each.Rise), ("overshoot", each => each.Overshoot), ("undershoot", each => each.Undershoot),
        ("ringback", each => each.Ringback), ("settling", each => each.Settling),
    ];

    public static IEnumerable<string> CsvHeader => ["probe", "unit", .. Columns.Select(column => column.Name), "passed", "broken"];

    /// <summary>"passed" is the verdict on the whole run, and "broken" names the limits that this probe broke.</summary>
    public static IEnumerable<string> CsvCells(Measurements measured, ProbeFigures figures) =>
    [
        figures.Probe.Label, figures.Probe.Unit, .. Columns.Select(column => CsvWriter.Number(column.Read(figures))),
        measured.Passed ? "true" : "false", Broken(measured, figures),
    ];

    /// <summary>The rows of one probe stand together, so that the eye can run down a column.</summary>
    /// <param name="names">The headings of the columns that tell the runs apart.</param>
    public static TextTable Table(IReadOnlyList<string> names, IEnumerable<(string[] Labels, Measurements Measured)> runs)
    {
        string[][] rows =
        [
            .. runs.SelectMany(run => run.Measured.Probes.Select(figures => Row(run.Labels, run.Measured, figures)))
                .GroupBy(row => row[0]).SelectMany(probe => probe),
        ];
        return new TextTable(["probe", .. names, "level", .. RunTables.FigureNames, "limits", "broken"], rows)
        {
            LabelColumns = 1 + names.Count,
        }.WithoutEmptyColumns();
    }

    public static string Verdict(IEnumerable<LimitResult> limits) =>
        !limits.Any() ? None : limits.All(limit => limit.Passed) ? "pass" : "FAIL";

    private static string[] Row(string[] labels, Measurements measured, ProbeFigures figures)
    {
        double peak = Math.Max(Math.Abs(figures.Min), Math.Abs(figures.Max));
        return
        [
            figures.Probe.Label, .. labels,
            Quantity(figures.Level is { } level && Math.Abs(level) < 1e-7 * peak ? 0 : figures.Level, figures.Probe.Unit),
            .. RunTables.Cells(figures), Verdict(LimitsOn(measured, figures)),
            Broken(measured, figures) is { Length: > 0 } broken ? broken : None,
        ];
    }

    private static IEnumerable<LimitResult> LimitsOn(Measurements measured, ProbeFigures figures) =>
        measured.Limits.Where(result => result.Limit.Probe == figures.Probe.Label);

    private static string Broken(Measurements measured, ProbeFigures figures) => string.Join(' ', LimitsOn(measured, figures)
        .Where(result => !result.Passed).Select(result => result.Limit.Figure.ToString().ToLowerInvariant()));
}
