using System.Net;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Solver;

namespace TlTransient.Reporting;

/// <summary>A run as one HTML page.</summary>
internal static class Report
{
    public static string Html(SimulationResult result, Measurements measured)
    {
        string title = WebUtility.HtmlEncode(result.Case.Title ?? "TlTransient report");
        TextTable table = RunTables.Figures(measured);
        string Row(IEnumerable<string> cells, string tag) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{WebUtility.HtmlEncode(cell)}</{tag}>"))}</tr>";
        IEnumerable<string> plots = result.Traces.GroupBy(trace => trace.Probe.Unit).Select(traces => Plot(traces, traces.Key, result.Stop));
        return $"""
            <!doctype html>
            <html lang="en"><meta charset="utf-8"><title>{title}</title>
            <body style="font-family: sans-serif; max-width: 60em; margin: auto"><h1>{title}</h1>
            {string.Concat(plots)}
            <table>{Row(table.Header, "th")}{string.Concat(table.Rows.Select(row => Row(row, "td")))}</table>
            <p>{RunTables.Energy(result.Energy)}</p><p>{RunTables.Grid(result)}</p>
            </body></html>
            """;
    }

    private static string Plot(IEnumerable<Trace> traces, string unit, double stop)
    {
        (double scale, string prefix) = Si.Scale(stop);
        var model = new PlotModel { DefaultFont = "sans-serif", Legends = { new Legend() } };
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, Title = $"time ({prefix}s)" });
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Left, Title = unit });
        foreach (Trace trace in traces)
        {
            var series = new LineSeries { Title = trace.Probe.Label };
            series.Points.AddRange(trace.Times.Zip(trace.Values, (time, value) => new DataPoint(time / scale, value)));
            model.Series.Add(series);
        }
        return SvgExporter.ExportToString(model, 900, 400, isDocument: false).Replace("clipPath1", $"clip{unit}", StringComparison.Ordinal);
    }
}
