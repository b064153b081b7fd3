using TlTransient.Analysis;
using TlTransient.Formats;

namespace TlTransient.Reporting;

/// <summary>A sweep on one page: how the figures move with a param, the waveforms overlaid, and the table.</summary>
internal static class SweepPage
{
    private const int MostRows = 400;

    public static Page Of(SweepResults sweep)
    {
        var page = new Page(sweep.Heading.Title ?? "Sweep").List(sweep.Axes.Select(Describe));
        if (sweep.HasLimits || !sweep.Passed)
            page.Verdict(sweep.Passed, SweepOutput.Verdict(sweep));
        foreach (string remark in sweep.Errors.Concat(sweep.Warnings))
            page.Warning(remark);
        if (sweep.Points.All(point => point.Measured is null))
            return page;

        SweepPoint[] drawn = [.. sweep.Points.Where(point => point.Traces.Count > 0)];
        page.Section("Waveforms");
        if (drawn.Length < sweep.Points.Count)
            page.Note($"{drawn.Length} of the {sweep.Points.Count} points, spread through the sweep.");
        OverlaidTraces.Write(page, "sweep", [.. drawn.Select(point => (sweep.Axes.Label(point.Index), point.Traces))]);
        Trends.Write(page, sweep);

        TextTable table = SweepOutput.Table(sweep);
        page.Section("Figures").Table(table with { Rows = [.. table.Rows.Take(MostRows)] });
        return table.Rows.Count > MostRows ? page.Note($"The first {MostRows} of {table.Rows.Count} rows; sweep.csv has all.") : page;
    }

    private static string Describe(SweepAxis axis) => axis.Values.Count <= 12
        ? $"{axis.Name}: {string.Join(", ", axis.Values)}"
        : $"{axis.Name}: {axis.Values.Count} values, from {axis.Values[0]} to {axis.Values[^1]}";
}
