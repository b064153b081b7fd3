using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Reporting;

/// <summary>Figures against the param that has the most numbers, with a curve for each setting of the other params.</summary>
internal static class Trends
{
    private const int MostPlots = 6, MostCurves = 8, MostDots = 40;

    public static void Write(Page page, SweepResults sweep)
    {
        var numeric = sweep.Axes.Index().Where(axis => axis.Item.Numbers()?.Values.Distinct().Count() > 1).ToArray();
        if (numeric.Length == 0)
            return;
        (int along, SweepAxis axis) = numeric.MaxBy(each => each.Item.Values.Count);
        (double[] numbers, string unit) = axis.Numbers()!.Value;
        double[] sorted = [.. numbers.Order()];
        Scale across = new(axis.Name, unit == "ohm" ? "Ω" : unit)
        {
            IsLogarithmic = sorted[0] > 0 && sorted[^1] >= 50 * sorted[0] && sorted[(sorted.Length - 1) / 2] < sorted[^1] / 4,
        };
        // Room for the first and last dots.
        double span = sorted[^1] - sorted[0];
        across = across.IsLogarithmic
            ? across with { Min = sorted[0] / 1.1, Max = sorted[^1] * 1.1 }
            : across with { Min = sorted[0] - (span / 40), Max = sorted[^1] + (span / 40) };
        double X(SweepPoint point) => numbers[sweep.Axes.Places(point.Index)[along]];
        string Others(SweepPoint point) => string.Join(", ", sweep.Axes.Places(point.Index)
            .Select((place, k) => $"{sweep.Axes[k].Name}={sweep.Axes[k].Values[place]}").Where((_, k) => k != along));
        IGrouping<string, SweepPoint>[] families = [.. sweep.Points.GroupBy(Others)];
        int shown = Math.Min(MostCurves, families.Length);
        var drawn =
            Enumerable.Range(0, shown).Select(k => families[k * (families.Length - 1) / Math.Max(1, shown - 1)]).ToArray();

        page.Section($"Against {axis.Name}");
        if (shown < families.Length)
            page.Note($"{shown} of the {families.Length} settings of the other params.");
        Measurements[] runs = [.. sweep.Runs];
        foreach ((Probe probe, Figure figure) in Chosen(runs))
        {
            string name = $"{probe.Label} {(figure == Figure.Logic ? "logic margin" : figure.ToString().ToLowerInvariant())}";
            (Scale up, double times) = figure switch
            {
                _ when figure.IsFraction() => (new Scale(name, "%"), 100.0),
                _ when figure.IsTime() => (new(name, "s"), 1),
                _ => (new(name, probe.Unit), 1),
            };
            double Y(SweepPoint point) => times * Read(point.Measured, probe, figure) ?? double.NaN;
            List<Curve> curves =
            [
                .. drawn.Select(family => new Curve(family.Key, [.. family.Select(X).Order()], [.. family.OrderBy(X).Select(Y)])
                {
                    Dots = numbers.Length <= MostDots,
                }),
            ];
            string caption =
                curves.Exists(curve => curve.Y.Any(double.IsNaN)) ? "A gap is a run in which this was not reached." : "";
            IEnumerable<Limit> limits = runs.SelectMany(run => run.Limits).Select(result => result.Limit).Distinct();
            if (limits.Where(limit => limit.Probe == probe.Label && limit.Figure == figure).ToArray() is [{ Bound: var bound }])
                curves.Add(Curve.Level("limit", times * bound, across.Min!.Value, across.Max!.Value));
            var plot = new Plot($"{name} against {axis.Name}", across, up, curves) { Height = 280 };
            page.Figure(OverlaidTraces.FileName($"sweep {name}"), plot, caption);
        }
    }

    private static double? Read(Measurements? run, Probe probe, Figure figure) =>
        run?.Probes.FirstOrDefault(figures => figures.Probe.Label == probe.Label)?[figure];

    // What has a limit; then the usual figures of that probe, or else of the last voltage, which is mostly the far end.
    private static IEnumerable<(Probe Probe, Figure Figure)> Chosen(Measurements[] runs)
    {
        Measurements first = runs[0];
        (Probe Probe, Figure Figure)[] limited =
            [.. first.Limits.Select(result => (first[result.Limit.Probe].Probe, result.Limit.Figure))];
        IEnumerable<Probe> probes = limited.Length > 0 ? [limited[0].Probe]
            : first.Probes.Select(figures => figures.Probe).OrderBy(probe => probe.Signal == Signal.Voltage).TakeLast(1);
        bool IsMeasured(Probe probe, Figure figure) => runs.Any(run => Read(run, probe, figure) is not null);
        IEnumerable<Figure> Usual(Probe probe) =>
            IsMeasured(probe, Figure.Overshoot) ? [Figure.Overshoot, Figure.Delay, Figure.Settling] : [Figure.Max, Figure.Min];
        return limited.Union(probes.SelectMany(probe => Usual(probe).Select(figure => (Probe: probe, Figure: figure))))
            .Where(each => IsMeasured(each.Probe, each.Figure)).Take(MostPlots);
    }
}
