using System.Numerics;
using TlTransient.Analysis;

namespace TlTransient.Reporting;

/// <summary>An SWR sweep on one page: each figure against frequency, simulated and from theory, and the Smith chart.</summary>
internal static class SwrPage
{
    /// <summary>The axes end here, or a deep null or a total mismatch would flatten all else.</summary>
    private const double HighestSwr = 10, HighestReturnLoss = 50;

    private static readonly Pen AtTransmitter = new(Palette.Forward, 2.6), AtAntenna = new(Palette.Backward, 2.6);

    public static Page Of(SwrSweep sweep, IEnumerable<string> warnings)
    {
        Page page = new(sweep.Case.Title ?? "SWR");
        page.Figure("schematic", SchematicFigure.Draw(sweep.Case.Circuit, []).Svg).List(SwrOutput.Findings(sweep));
        foreach (string fit in MeasuredParts.Describe(sweep.Case.Circuit))
            page.Note(fit);
        foreach (string warning in warnings)
            page.Warning(warning);
        if (sweep.Fine.Length > 1)
            WritePlots(page, sweep);
        return page.Section("Figures").Table(SwrOutput.Table(sweep))
            .Note("SWR, return loss and impedance are at the transmitter.")
            .Note(SwrOutput.Agreement(sweep));
    }

    private static void WritePlots(Page page, SwrSweep sweep)
    {
        double[] hertz = [.. sweep.Fine.Select(point => point.Frequency)];
        Scale across = new("frequency", "Hz") { Min = hertz[0], Max = hertz[^1] };
        IEnumerable<Curve> Both(string label, Pen pen, Func<SwrPoint, double?> read) => read(sweep.Fine[0]) is null ? [] :
        [
            new(label, hertz, [.. sweep.Fine.Select(point => read(point)!.Value)]) { Pen = pen },
            new($"{label}, theory", hertz, [.. sweep.FineTheory.Select(point => read(point)!.Value)]) { Pen = Palette.Theory },
        ];
        Curve[] Places(Func<SwrReading, double> read) =>
        [
            .. Both("transmitter", AtTransmitter, point => read(point.Transmitter)),
            .. Both("antenna", AtAntenna, point => point.Antenna is { } at ? read(at) : null),
        ];
        static double Highest(Curve[] curves) =>
            curves.SelectMany(curve => curve.Y).Where(double.IsFinite).DefaultIfEmpty().Max();
        void Draw(string heading, string name, Scale up, Curve[] curves, Mark[]? marks = null) => page.Section(heading)
            .Figure(name, new Plot($"{heading} against frequency", across, up, curves) { Height = 300, Marks = marks ?? [] });

        Curve[] ratios = Places(at => at.Vswr), losses = Places(at => at.ReturnLoss);
        double ceiling = Math.Max(HighestSwr, 2 * Math.Min(500, sweep.Best.Transmitter.Vswr));
        IEnumerable<double> edges = sweep.Bands.Take(3).SelectMany(band => new[] { band.From, band.To }).OfType<double>();
        Draw("SWR", "swr", new("SWR", "") { Min = 1, Max = Math.Clamp(1.15 * Highest(ratios), 2.5, ceiling) },
            [.. ratios, Curve.Level("2:1", 2, hertz[0], hertz[^1])],
            [.. edges.Select(edge => new Mark(edge, SwrOutput.Hertz(edge)))]);
        Draw("Return loss", "return-loss",
            new("return loss", "dB") { Min = 0, Max = Math.Clamp(1.1 * Highest(losses), 1, HighestReturnLoss) }, losses);
        void DrawImpedance(string place, Func<SwrPoint, Complex?> read) =>
            Draw($"Impedance at the {place}", $"impedance-{place}", new("impedance", "Ω"),
        [
            .. Both("resistance", new(Palette.Colour(0), 2.6), point => read(point)?.Real),
            .. Both("reactance", new(Palette.Colour(1), 2.6), point => read(point)?.Imaginary),
        ]);
        DrawImpedance("transmitter", point => point.Transmitter.Impedance);
        if (sweep.Antenna is not null)
        {
            DrawImpedance("antenna", point => point.Antenna?.Impedance);
            Draw("Delivered power", "delivered", new("power", "W") { Min = 0 },
            [
                .. Both("delivered", AtAntenna, point => point.Delivered),
                new("available", hertz, [.. sweep.Fine.Select(point => point.Available)]) { Pen = Palette.Limit },
            ]);
        }

        SwrPoint best = sweep.Best;
        Locus[] loci =
        [
            new("transmitter", AtTransmitter, [.. sweep.Fine.Select(point => point.Transmitter.Gamma)]),
            .. sweep.Antenna is null ? []
            : (Locus[])[new("antenna", AtAntenna, [.. sweep.Fine.Select(point => point.Antenna!.Value.Gamma)])],
            new("2:1", Palette.Theory,
                [.. Enumerable.Range(0, 73).Select(k => Complex.FromPolarCoordinates(1 / 3.0, k * Math.Tau / 72))]),
        ];
        page.Section("Smith chart").Figure("smith",
            SmithChart.Draw("Smith chart of the sweep", loci,
            [($"lowest SWR, at {SwrOutput.Hertz(best.Frequency)}", best.Transmitter.Gamma)]),
            "The arrows point to higher frequencies. The centre is the transmitter's own impedance, or the Z0 of the antenna's "
                + "feed line.");
    }
}
