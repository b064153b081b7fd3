using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using static TlTransient.Reporting.TextTable;

namespace TlTransient.Reporting;

/// <summary>The figures of many runs, as rows of a table or of CSV.</summary>
internal static class FigureRows
{
    /// <summary>What follows a figure that breaks its limit.</summary>
    public const char Mark = '*';

    public const string SteadyHeading = "steady into the loads";

    private const int MostUnknowns = 4;

    private static readonly (string Name, Func<ProbeFigures, double?> Read)[] Columns =
    [
        ("initial", each => each.Initial), ("final", each => each.Final), ("min", each => each.Min), ("max", each => each.Max),
        ("level", each => each.Level), ("incident", each => each.Incident), ("delay", each => each.Delay),
        ("rise", each => each.Rise), ("overshoot", each => each.Overshoot), ("undershoot", each => each.Undershoot),
        ("ringback", each => each.Ringback), ("settling", each => each.Settling),
    ];

    public static IEnumerable<string> CsvHeader =>
        ["probe", "unit", .. Columns.Select(column => column.Name), "passed", "broken"];

    /// <summary>"passed" is the verdict on the whole run, and "broken" names the limits that this probe broke.</summary>
    public static IEnumerable<string> CsvCells(Measurements measured, ProbeFigures figures) =>
    [
        figures.Probe.Label, figures.Probe.Unit, .. Columns.Select(column => CsvWriter.Number(column.Read(figures))),
        measured.Passed ? "true" : "false", Broken(measured, figures),
    ];

    /// <summary>Columns for the end of each row; none unless some run has a logic limit.</summary>
    public static string[] LogicCsvHeader(IEnumerable<Measurements> runs) =>
        runs.Any(run => run.Limits.Any(result => result.Limit.Figure == Figure.Logic))
            ? [.. RunTables.LogicNames.Select(name => name.Replace(' ', '_'))]
            : [];

    public static string[] LogicCsvCells(LogicFigures? logic) =>
    [
        CsvWriter.Number(logic?.MarginHigh), CsvWriter.Number(logic?.MarginLow),
        logic is null ? "" : logic.Monotonic ? "true" : "false",
        CsvWriter.Number(logic?.FlightMin), CsvWriter.Number(logic?.FlightMax),
    ];

    /// <summary>The probes of some runs. Those with limits come first.</summary>
    public static IEnumerable<string> Probes(IEnumerable<Measurements> runs) =>
        runs.SelectMany(run => run.Limits.Select(result => result.Limit.Probe))
            .Union(runs.SelectMany(run => run.Probes.Select(figures => figures.Probe.Label)));

    /// <summary>One probe's figures, with a row for each run that has it.</summary>
    /// <param name="names">The headings of the columns that tell the runs apart.</param>
    public static TextTable Table(
        string probe, IReadOnlyList<string> names, IEnumerable<(string[] Labels, Measurements Measured)> runs) => new(
        [.. names, "limits", "level", .. RunTables.FigureNames, .. RunTables.LogicNames],
        [.. runs.SelectMany(run => run.Measured.Probes.Where(figures => figures.Probe.Label == probe)
            .Select(figures => (string[])[.. run.Labels, .. Cells(run.Measured, figures)]))])
        {
            LabelColumns = names.Count,
        };

    /// <summary>The limits that all the runs share, in words; null if there are none.</summary>
    public static string? Legend(IEnumerable<Measurements> runs)
    {
        string[][] each = [.. runs.Select(run => run.Limits.Select(result => LimitWords.Rule(result, run)).ToArray())];
        string unknowns =
            string.Concat(runs.SelectMany(RunTables.Unknowns).Distinct().Take(MostUnknowns).Select(why => $" {why}"));
        return each.All(limits => limits.Length == 0) ? null
            : each.All(limits => limits.SequenceEqual(each[0]))
                ? $"{Mark} marks a broken limit: {string.Join(", ", each[0])}.{unknowns}"
            : $"{Mark} marks a broken limit. The limits differ from run to run.{unknowns}";
    }

    public static string Verdict(IEnumerable<LimitResult> limits) =>
        !limits.Any() ? None : limits.All(limit => limit.Passed) ? "pass" : "FAIL";

    private static string[] Cells(Measurements measured, ProbeFigures figures)
    {
        double peak = figures.Peak;
        string[] broken = Broken(measured, figures).Split(' ');
        string Marked(string name, string cell) => !broken.Contains(name.Replace("-", "", StringComparison.Ordinal)) ? cell
            : $"{(cell == None ? "unknown" : cell)}{Mark}";
        return
        [
            Verdict(LimitsOn(measured, figures)),
            Marked("level", Quantity(Math.Abs(figures.Level ?? peak) < 1e-5 * peak ? 0 : figures.Level, figures.Probe.Unit)),
            .. RunTables.FigureNames.Zip(RunTables.Cells(measured, figures), Marked),
            .. RunTables.LogicCells(figures.Logic).Zip(
                [figures.Logic is null or { MarginHigh: <= 0 }, figures.Logic?.MarginLow <= 0,
                    figures.Logic is { Monotonic: false }, false, false],
                (cell, isAtFault) => isAtFault ? Marked("logic", cell) : cell),
        ];
    }

    private static IEnumerable<LimitResult> LimitsOn(Measurements measured, ProbeFigures figures) =>
        measured.Limits.Where(result => result.Limit.Probe == figures.Probe.Label);

    private static string Broken(Measurements measured, ProbeFigures figures) => string.Join(' ', LimitsOn(measured, figures)
        .Where(result => !result.Passed).Select(result => LimitWords.Figure(result.Limit)).Distinct());
}
