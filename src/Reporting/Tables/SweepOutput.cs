using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;

namespace TlTransient.Reporting;

/// <summary>A sweep as a table, as sweep.csv and as JSON. None holds a time or a thread count, so all can be compared.</summary>
internal static class SweepOutput
{
    private const int MostNamed = 12;

    /// <summary>The rows of one probe stand together, so that the eye can run down a column.</summary>
    public static TextTable Table(SweepResults sweep)
    {
        (string Probe, TextTable Table)[] parts = [.. ByProbe(sweep)];
        return new TextTable(
            ["probe", .. parts.Take(1).SelectMany(part => part.Table.Header)],
            [.. parts.SelectMany(part => part.Table.Rows.Select(row => (string[])[part.Probe, .. row]))])
        { LabelColumns = 1 + sweep.Axes.Count }.WithoutEmptyColumns();
    }

    /// <summary>All have the same columns, of which some may be empty.</summary>
    public static IEnumerable<(string Probe, TextTable Table)> ByProbe(SweepResults sweep)
    {
        (string[] Labels, Measurements Measured)[] runs =
        [
            .. sweep.Points.Where(point => point.Measured is not null).Select(point => (Labels(sweep, point), point.Measured!)),
        ];
        string[] names = [.. sweep.Axes.Select(axis => axis.Name)];
        return FigureRows.Probes(sweep.Runs).Select(probe => (probe, FigureRows.Table(probe, names, runs)));
    }

    /// <summary>It has a row for each point with a settled sine, and so may have none.</summary>
    public static TextTable Power(SweepResults sweep) => new(
        [.. sweep.Axes.Select(axis => axis.Name), FigureRows.SteadyHeading],
        [.. sweep.Points.Where(point => point.SteadyLoadPower is not null)
            .Select(point => (string[])[.. Labels(sweep, point), TextTable.Quantity(point.SteadyLoadPower, "W", 3)])])
    {
        LabelColumns = sweep.Axes.Count,
    };

    public static string Verdict(SweepResults sweep)
    {
        int count = sweep.Points.Count, failed = sweep.Points.Count(point => point.Error is not null);
        SweepPoint[] good = [.. sweep.Points.Where(point => point.Passed)];
        string named = sweep.Axes is [var only] && good.Length is > 0 and <= MostNamed && good.Length < count
            ? $", with {only.Name} = {string.Join(", ", good.Select(point => only.Values[point.Index]))}"
            : "";
        return (sweep.HasLimits ? $"Within every limit: {good.Length} of {count} points{named}." : $"Points: {count}.")
            + (failed > 0 ? $" Could not be run: {failed}." : "");
    }

    public static void WriteCsv(SweepResults sweep, Stream stream)
    {
        var csv = new CsvWriter(stream);
        string[][] cells = [.. sweep.Axes.Select(axis =>
            (axis.Numbers()?.Values.Select(value => CsvWriter.Number(value)) ?? axis.Values).ToArray())];
        string[] logic = FigureRows.LogicCsvHeader(sweep.Runs);
        void Write(string[] row, LogicFigures? own) => csv.WriteRow([.. row, .. FigureRows.LogicCsvCells(own)[..logic.Length]]);
        csv.WriteRow([.. sweep.Axes.Select(axis => axis.Name), .. FigureRows.CsvHeader, "error", .. logic]);
        foreach (SweepPoint point in sweep.Points)
        {
            string[] labels = [.. sweep.Axes.Places(point.Index).Select((place, k) => cells[k][place])];
            if (point.Error is { } error)
                Write([.. labels, .. FigureRows.CsvHeader.Select(name => name == "passed" ? "false" : ""), error], null);
            foreach (ProbeFigures figures in point.Measured?.Probes ?? [])
                Write([.. labels, .. FigureRows.CsvCells(point.Measured!, figures), ""], figures.Logic);
        }
    }

    public static JsonObject Summary(SweepResults sweep)
    {
        (double[] Values, string Unit)?[] numbers = [.. sweep.Axes.Select(axis => axis.Numbers())];
        JsonNode? Value(int axis, int place) =>
            numbers[axis] is var (values, _) ? Json.Number(values[place]) : sweep.Axes[axis].Values[place];
        return new()
        {
            ["title"] = sweep.Heading.Title,
            ["passed"] = sweep.Passed,
            ["axes"] = Json.Array(sweep.Axes.Index(), axis => new JsonObject
            {
                ["name"] = axis.Item.Name,
                ["unit"] = numbers[axis.Index]?.Unit,
                ["values"] = Json.Array(Enumerable.Range(0, axis.Item.Values.Count), place => Value(axis.Index, place)),
            }),
            ["points"] = Json.Array(sweep.Points, point => new JsonObject
            {
                ["params"] = Json.Object(
                    sweep.Axes.Places(point.Index).Index(), at => sweep.Axes[at.Index].Name, at => Value(at.Index, at.Item)),
                ["passed"] = point.Passed,
                ["steady_load_power"] = Json.Number(point.SteadyLoadPower),
                ["probes"] = Json.Object(point.Measured?.Probes ?? [], figures => figures.Probe.Label, RunSummary.Of),
                ["limits"] = Json.Array(point.Measured?.Limits ?? [], RunSummary.Of),
                ["warnings"] = Json.Array(point.Warnings),
                ["error"] = point.Error,
            }),
            ["warnings"] = Json.Array(sweep.Heading.Warnings),
        };
    }

    private static string[] Labels(SweepResults sweep, SweepPoint point) =>
        [.. sweep.Axes.Zip(sweep.Axes.Places(point.Index), (axis, place) => axis.Values[place])];
}
