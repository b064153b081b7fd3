using System.Globalization;
using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Reporting;

/// <summary>
/// The voltage along the lines, with its forward and backward waves: one frame as a picture, and all of them for a script.
/// </summary>
internal sealed class WaveAnimation
{
    private const double Height = 250;

    // The sum is broad and pale, so that a wave which is the whole of it still shows on top.
    private static readonly (string Label, Pen Pen)[] Pens =
    [
        ("voltage", new("#a3adba", 5)),
        ("forward wave →", new(Palette.Blue, 2, [8, 3])),
        ("← backward wave", new(Palette.Vermilion, 2, [3, 2.5])),
    ];

    private readonly double[] times;
    private readonly List<List<Line>> chains;
    private readonly double low, high;

    /// <summary>Volts by line, curve, frame and place.</summary>
    private readonly float[][][][] waves;

    public WaveAnimation(Film film, Circuit circuit, IReadOnlyList<Scatterer> junctions)
    {
        (times, chains) = (film.Times, LinePanel.Chains(circuit, junctions));
        waves = [.. chains.SelectMany(chain => chain)
            .Select(line => Split(film.Lines.First(filmed => filmed.Line.Name == line.Name)))];
        float[][] rows = [.. waves.SelectMany(line => line).SelectMany(curve => curve)];
        (low, high) =
            (Math.Min(0, rows.Min(row => TensorPrimitives.Min(row))), Math.Max(0, rows.Max(row => TensorPrimitives.Max(row))));
        double margin = high > low ? 0.06 * (high - low) : 1;
        (low, high) = (low - margin, high + margin);

        static double Spread(float[] row) => TensorPrimitives.StdDev(row);
        // Fronts count for most in the middle of a line. Of frames that are about as good, the first is easiest to follow.
        static double Fronts(float[] row) => Enumerable.Range(1, row.Length - 1)
            .Sum(k => Math.Abs(row[k] - row[k - 1]) * double.SinPi((double)k / row.Length));
        double[] merits =
            [.. times.Select((_, frame) => waves.Sum(line => Fronts(line[1][frame]) + (4 * Fronts(line[2][frame]))))];
        double best = merits.Max();
        Shown = circuit.Sources.Any(source => source.Waveform is Sources.Sine)
            ? Enumerable.Range(times.Length * 3 / 4, times.Length / 4).MaxBy(frame => waves.Sum(line => Spread(line[0][frame])))
            : Array.FindIndex(merits, merit => merit >= 0.97 * best);
    }

    /// <summary>The frame in the picture: one with a reflection well on its way, if there is any.</summary>
    public int Shown { get; }

    public string Svg(double width)
    {
        var canvas = new Canvas();
        Box area = new(66, Plot.DrawKey(canvas, Pens, 66, 4, width - 76) + 12, width - 92, Height);
        List<LinePanel> panels = LinePanel.Lay(chains, area.Left, area.Width, 70, 16);

        // The axes alone, with no tick along the bottom: the lines' names stand there.
        Scale blank = new("", "") { Min = 1, Max = 2, Tick = 10 };
        PlotFrame frame = new Plot("Waves", blank, Scale.Of("V") with { Min = low, Max = high }, []).Draw(canvas, area);
        LinePanel.DrawNames(canvas, panels, area.Bottom + 15);
        foreach ((int k, LinePanel panel) in panels.Index())
        {
            canvas.Rectangle(
                new(panel.Left, area.Top, panel.Width, Height), null, new(Palette.Muted, panel.Width > 12 ? 1 : 0.2));
            canvas.Raw("<g class=\"waves\">");
            foreach ((float[] row, (_, Pen pen)) in waves[k].Select(curve => curve[Shown]).Zip(Pens))
                canvas.Polyline(row.Select((volts, place) => (panel.X(place / (row.Length - 1.0)), frame.Y(volts))), pen);
            canvas.Raw("</g>");
        }
        canvas.Text(new("distance →", area.MiddleX, area.Bottom + 42));
        canvas.Raw("<g class=\"clock\">");
        canvas.Text(new(Clock(Shown), area.Right, area.Bottom + 42, Anchor.End) { Bold = true });
        canvas.Raw("</g>");
        return canvas.ToSvg(
            width, area.Bottom + 56, "Voltage along the lines", "The voltage at one instant, and the two waves that make it.");
    }

    /// <summary>What animation.js reads. A byte for each height is about a pixel.</summary>
    public JsonObject Frames() => new()
    {
        ["clocks"] = Json.Array(Enumerable.Range(0, times.Length).Select(Clock)),
        ["lines"] = Json.Array(waves,
            line => Json.Array(line.Select(curve => Convert.ToBase64String(Png.Levels(curve, high, low)).Replace('+', '-')))),
    };

    /// <summary>v, and then (v + Z0 i)/2 and (v - Z0 i)/2.</summary>
    private static float[][][] Split(LineFilm film)
    {
        LineModel model = film.Line.Model;
        int places = film.Volts[0].Length;
        float[] z0 = [.. Enumerable.Range(0, places)
            .Select(k => model.CarriesWaves ? (float)model.At(model.Length * k / (places - 1)).Z0 : 0)];
        float[] Wave(int frame, int sign)
        {
            float[] volts = film.Volts[frame], amps = film.Amps[frame], wave = new float[places];
            for (int k = 0; k < places; k++)
                wave[k] = (volts[k] + (sign * z0[k] * amps[k])) / 2;
            return wave;
        }
        return [film.Volts, [.. film.Volts.Select((_, frame) => Wave(frame, 1))],
            [.. film.Volts.Select((_, frame) => Wave(frame, -1))]];
    }

    private string Clock(int frame)
    {
        (double scale, string prefix) = Si.Scale(times[^1]);
        int places = Math.Clamp((int)Math.Ceiling(-Math.Log10((times[^1] - times[0]) / times.Length / scale)), 0, 9);
        return $"t = {(times[frame] / scale).ToString($"F{places}", CultureInfo.InvariantCulture)} {prefix}s";
    }
}
