using TlTransient.Analysis;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Reporting;

/// <summary>A run explained on one page that works offline. It has only the sections that mean something for the case.</summary>
public sealed class Report
{
    /// <summary>In pixels. A taller schematic would bury the findings, and goes to the end.</summary>
    private const double TallestOpening = 900;

    private const string Undriven = "Nothing drives this circuit, so every probe stays at zero. "
        + "Add a source; or, if it has ports, measure it with tltransient sparams.";

    private Report(Page page) => (Html, Figures) = (page.ToHtml(), page.Figures);

    /// <summary>The whole page, which needs no other file.</summary>
    public string Html { get; }

    /// <summary>Each figure as an SVG document, by a relative path such as <c>figures/bounce.svg</c>.</summary>
    public IReadOnlyDictionary<string, string> Figures { get; }

    /// <summary>It may make short runs of its own, to record the waves and to check a sine's steady state.</summary>
    public static Report Of(SimulationResult result, ReportOptions? options = null, CancellationToken cancellation = default) =>
        Of(result, Measurements.Of(result, cancellation), options ?? new(), cancellation);

    internal static Report Of(
        SimulationResult result, Measurements measured, ReportOptions options, CancellationToken cancellation)
    {
        if (options.Overlays.FirstOrDefault(overlay => overlay.Times.Count != overlay.Values.Count) is { } uneven)
            throw new InputException($"The overlay {uneven.Label} needs one value for each time.");
        Page page = new(result.Case.Title ?? "Transmission-line report");
        Lattice lattice = BounceDiagram.LatticeOf(result, BounceDiagram.DefaultThreshold, cancellation);
        bool moves = result.Traces.Any(trace => trace.Min != 0 || trace.Max != 0) || result.Energy.Stored > 0
            || result.Energy.Supplied != 0;
        var steady = SineSections.Of(result, cancellation);

        EyeStudy? eyes = measured.Eyes?.Value.Study;
        NetworkLayout layout = new(result.Case.Circuit);
        List<Leg> path = layout.Path(options.Along);
        var schematic = SchematicFigure.Draw(layout, result.Case.Probes);
        var small = SchematicFigure.Draw(layout, result.Case.Probes, Page.PhoneWidth);
        string? narrow = small.Width < 1.5 * Page.PhoneWidth ? small.Svg : null;
        if (schematic.Height <= TallestOpening)
            page.Figure("schematic", schematic.Svg, narrow: narrow);
        steady?.WriteBudget(page);
        page.Section("Findings");
        page.List(!moves ? [Undriven]
            : steady?.Findings().ToList() is [_, ..] settled ? [.. Findings.BrokenLimits(measured), .. settled]
            : Findings.Of(result, measured, lattice, layout));
        foreach (string fit in MeasuredParts.Describe(result.Case.Circuit))
            page.Note(fit);
        foreach (string warning in options.Warnings.Concat(result.Warnings).Union(eyes?.Warnings ?? []))
            page.Warning(warning);
        if (measured.Limits.Count > 0)
        {
            int broken = measured.Limits.Count(limit => !limit.Passed);
            page.Section("Limits")
                .Verdict(measured.Passed,
                    measured.Passed ? "Every limit is met." : $"Limits broken: {broken} of {measured.Limits.Count}.")
                .Table(RunTables.Limits(measured));
            foreach (string remark in RunTables.Remarks(measured))
                page.Note(remark);
        }

        if (moves || options.Overlays.Count > 0)
            RunSections.Waveforms(page, result, measured, options.Overlays);
        if (eyes is { Eyes.Count: > 0 })
            EyeOutput.Write(page, result.Case, eyes, mostDrawn: 2);
        if (options.Measures.Count > 0)
            page.Section("Measures").Table(MeasureOutput.Table(options.Measures));
        CouplingOutput.Write(page, measured, result.Stop);
        steady?.Write(page);
        if (options.Response is { } response)
            ResponseSection.Write(page, [("", response)], result.Case.Probes);
        bool varies = lattice.Paths.Count > 0 || result.Traces.Any(trace => trace.Max - trace.Min > 1e-9 * Math.Abs(trace.Max));
        PathWaves? waves = varies ? PathWaves.Of(result, path, cancellation) : null;
        RunSections.Bounce(page, result, lattice, layout, path, waves);
        if (waves is not null)
            WaveAnimation.Write(page, waves);
        // Beside a budget, the heat in the transmitter's own resistance would only confuse.
        if (steady?.Check?.Budget is null)
            RunSections.Energy(page, result.Energy, result.Case.Circuit);
        if (schematic.Height > TallestOpening)
            page.Section("Schematic").Figure("schematic", schematic.Svg, narrow: narrow);
        return new(page.Section("Method").Note($"Simulated in the time domain by TlTransient: {RunTables.Grid(result)}"));
    }
}
