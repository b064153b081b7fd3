using TlTransient.Solver;

namespace TlTransient.Reporting;

/// <summary>The waveforms of several runs, with a plot for each probe that they share. A run keeps its pen throughout.</summary>
internal static class OverlaidTraces
{
    private const int MostPlots = 8, MostCurves = 12;

    /// <param name="stem">What the figures' file names start with.</param>
    public static void Write(Page page, string stem, IReadOnlyList<(string Name, IReadOnlyList<Trace> Traces)> runs)
    {
        var probes = runs.SelectMany((run, k) => run.Traces.Select(trace => (run.Name, Pen: Palette.Series(k), Trace: trace)))
            .ToLookup(entry => entry.Trace.Probe.Label);
        var shared = probes.Where(probe => probe.Count() > 1 || runs.Count == 1).ToArray();
        foreach (var probe in shared.Take(MostPlots))
        {
            Scale up = new(probe.Key, probe.First().Trace.Probe.Unit);
            Draw(page, stem, up, [.. probe.Select(entry => Curve.Of(entry.Trace, entry.Name) with { Pen = entry.Pen })]);
        }
        if (shared.Length > MostPlots)
            page.Note($"The first {MostPlots} of {shared.Length} probes.");

        foreach (var rest in probes.Except(shared).Select(probe => probe.First()).GroupBy(entry => entry.Trace.Probe.Unit))
        {
            Curve[] curves = [.. rest.Take(MostCurves).Select(entry => Curve.Of(entry.Trace, $"{entry.Name}: {entry.Trace.Probe.Label}"))];
            Draw(page, stem, Scale.Of(rest.Key), curves);
            if (rest.Count() > MostCurves)
                page.Note($"The first {MostCurves} of {rest.Count()} waveforms.");
        }
    }

    /// <summary>A figure's file name, such as sweep-v-out.</summary>
    public static string FileName(string words) =>
        string.Join('-', string.Concat(words.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static void Draw(Page page, string stem, Scale up, Curve[] curves)
    {
        Scale time = Scale.Time with { Min = 0, Max = curves.Max(curve => curve.X[^1]) };
        page.Figure(FileName($"{stem} {up.Name}"), new Plot($"{up.Name} against time", time, up, curves));
    }
}
