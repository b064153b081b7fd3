using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>The section on a netlist's .ac: magnitude and phase against frequency.</summary>
internal static class ResponseSection
{
    private const int MostCurves = 12;

    /// <summary>Decibels below the peak at which a plot ends, so that an exact null does not flatten the rest.</summary>
    private const double Depth = 120;

    /// <summary>The whole page, for a netlist with no .tran.</summary>
    public static Page Alone(
        string? title, IReadOnlyList<(string Label, AcResponse Response)> responses, IEnumerable<string> warnings)
    {
        Page page = new(title ?? "Frequency response");
        AcAnalysis first = responses[0].Response.Analysis;
        foreach (string warning in warnings)
            page.Warning(warning);
        Write(page, responses);
        return page.Section("Schematic").Figure("schematic", SchematicFigure.Draw(first.Circuit, first.Probes).Svg);
    }

    /// <param name="responses">One for each step of a sweep, or one alone with no label.</param>
    /// <param name="coloured">The probes that have colours on the page already.</param>
    public static void Write(
        Page page, IReadOnlyList<(string Label, AcResponse Response)> responses, IReadOnlyList<Probe>? coloured = null)
    {
        Probe[] probes = [.. (coloured ?? []).UnionBy(responses[0].Response.Analysis.Probes, probe => probe.Label)];
        var all = responses.SelectMany(step => step.Response.Traces.Select(trace => (trace.Probe,
            Label: $"{trace.Probe.Label} {step.Label}".TrimEnd(), step.Response.Analysis.Frequencies, trace.Phasors))).ToList();
        var shown = all.Take(MostCurves).ToList();
        double floor =
            Math.Max(1e-30, shown.Max(curve => curve.Phasors.Max(phasor => phasor.Magnitude)) * Math.Pow(10, -Depth / 20));
        Scale across = new("frequency", "Hz") { IsLogarithmic = responses[0].Response.Analysis.IsLogarithmic };
        Curve[] Curves(Func<System.Numerics.Complex, double> value) =>
        [
            .. shown.Select((curve, k) => new Curve(curve.Label, curve.Frequencies, [.. curve.Phasors.Select(value)])
            {
                Dots = curve.Frequencies.Count < 12,
                Pen = responses.Count > 1 ? null : Palette.Series(k) with { Colour = Palette.Of(curve.Probe, probes) },
            }),
        ];

        Plot magnitude = new("Magnitude against frequency", across, new("magnitude", "dB"),
            Curves(phasor => 20 * Math.Log10(Math.Max(floor, phasor.Magnitude))));
        Plot phase = new("Phase against frequency", across, new("phase", "°") { Min = -180, Max = 180, Tick = 90 },
            Curves(phasor => phasor.Magnitude > floor ? AcOutput.Degrees(phasor) : double.NaN));
        string cut = all.Count > MostCurves ? $" The first {MostCurves} of {all.Count} curves." : "";
        page.Section("Frequency response")
            .Figure("ac-magnitude", magnitude, $"0 dB is 1 V or 1 A.{cut}")
            .Figure("ac-phase", phase)
            .Table(AcOutput.Table([.. responses.Take(MostCurves)]))
            .Note("From phasors and the exact laws of the lines. A diode or a switch is its tangent at the DC state.");
    }
}
