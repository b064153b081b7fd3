using TlTransient.Analysis;

namespace TlTransient.Reporting;

/// <summary>A sweep on one page: how the figures move with a param, the waveforms overlaid, and the table.</summary>
internal static class SweepPage
{
    private const int MostRows = 400;

    public static Page Of(SweepResults sweep)
    {
        var page = new Page(sweep.Heading.Title ?? "Sweep").List(sweep.Axes.Select(Describe));
        if (sweep.HasLimits || !sweep.Passed)
            page.Verdict(sweep.Points.Any(point => point.Passed) && !sweep.Errors.Any(), SweepOutput.Verdict(sweep));
        foreach (string remark in sweep.Errors.Concat(sweep.Warnings))
            page.Warning(remark);
        if (sweep.Points.All(point => point.Measured is null))
            return page;

        SweepPoint[] drawn = [.. sweep.Points.Where(point => point.Traces.Count > 0)];
        page.Section("Waveforms");
        if (drawn.Length < sweep.Points.Count)
            page.Note($"{drawn.Length} of the {sweep.Points.Count} points, spread through the sweep.");
        OverlaidTraces.Write(page, "sweep", Overlaid(sweep.Axes, drawn), [.. sweep.Runs]);
        Trends.Write(page, sweep);
        if (SweepOutput.Power(sweep) is { Rows.Count: > 0 } power)
        {
            page.Section("Power").Table(power with { Rows = [.. power.Rows.Take(MostRows)] });
            if (power.Rows.Count > MostRows)
                page.Note($"The first {MostRows} of {power.Rows.Count} points; sweep.json has all.");
        }

        int room = MostRows;
        foreach ((string probe, TextTable table) in SweepOutput.ByProbe(sweep))
        {
            if (room > 0)
            {
                page.Section($"Figures of {probe}")
                    .Table((table with { Rows = [.. table.Rows.Take(room)] }).WithoutEmptyColumns());
                if (room == MostRows && FigureRows.Legend(sweep.Runs) is { } legend)
                    page.Note(legend);
            }
            room -= table.Rows.Count;
        }
        if (room < 0)
            page.Note($"The first {MostRows} of {MostRows - room} rows; sweep.csv has all.");
        return sweep.Runs.Any(run => run.Probes.Any(figures => figures.Overshoot is not null))
            ? page.Note(RunSections.Glossary) : page;
    }

    // The colour follows the param with the most values, and the dashes the others.
    private static OverlaidRun[] Overlaid(IReadOnlyList<SweepAxis> axes, SweepPoint[] points)
    {
        int along = axes.Index().MaxBy(axis => axis.Item.Values.Count).Index;
        int Place(SweepPoint point) => axes.Places(point.Index)[along];
        List<int> places = [.. points.Select(Place).Distinct().Order()];
        return
        [
            .. points.GroupBy(point => string.Join(',', axes.Places(point.Index).Where((_, k) => k != along)))
                .SelectMany((family, k) => family.Select(point => new OverlaidRun(axes.Label(point.Index),
                    Palette.Graded(places.IndexOf(Place(point)) / Math.Max(1.0, places.Count - 1), k), point.Traces))),
        ];
    }

    private static string Describe(SweepAxis axis) => axis.Values.Count <= 12
        ? $"{axis.Name}: {string.Join(", ", axis.Values)}"
        : $"{axis.Name}: {axis.Values.Count} values, from {axis.Values[0]} to {axis.Values[^1]}";
}
