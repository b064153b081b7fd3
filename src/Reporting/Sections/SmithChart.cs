using System.Numerics;

namespace TlTransient.Reporting;

/// <summary>A curve of Gamma. An empty label keeps it out of the key.</summary>
internal sealed record Locus(string Label, Pen Pen, IReadOnlyList<Complex> Gammas);

/// <summary>Paths of the reflection coefficient, on the grid of normalised impedance.</summary>
internal static class SmithChart
{
    private const double Size = 400, Radius = 168;

    private static readonly double[] Marks = [0.2, 0.5, 1, 2, 5];

    /// <param name="paths">A solid one gets an arrow that shows which way it goes.</param>
    /// <param name="points">Simulated, each with its words for the key.</param>
    public static string Draw(string title, IReadOnlyList<Locus> paths, IReadOnlyList<(string Label, Complex Gamma)> points)
    {
        var canvas = new Canvas();
        Pen grid = new("#c3cad3", 0.8);
        static (double X, double Y) At(Complex gamma) =>
            ((Size / 2) + (Radius * gamma.Real), (Size / 2) - (Radius * gamma.Imaginary));
        static Complex Gamma(Complex z) => (z - 1) / (z + 1);
        void Mark(string text, (double X, double Y) at) =>
            canvas.Text(new(text, at.X, at.Y) { Size = 12, Colour = Palette.Muted, Halo = true });

        canvas.Polyline([At(-1), At(1)], grid);
        foreach (double r in Marks)
            canvas.Circle(At(r / (1 + r)).X, Size / 2, Radius / (1 + r), null, grid);
        foreach (double x in Marks.SelectMany(mark => new[] { mark, -mark }))
        {
            canvas.Polyline(Enumerable.Range(0, 41)
                .Select(k => At(Gamma(new((1 + Math.Abs(x)) * Math.Tan(k * Math.PI / 80.001), x)))), grid);
            Mark($"{(x < 0 ? "−" : "")}j{Si.Plain(Math.Abs(x))}", At(1.105 * Gamma(new(0, x))));
        }
        canvas.Circle(Size / 2, Size / 2, Radius, null, new(Palette.Muted, 1.2));
        foreach (double r in Marks.Prepend(0))
            Mark(Si.Plain(r), (At(Gamma(r)).X + 9, (Size / 2) + 15));

        // A complex Z0 or a second source can take Gamma off the chart.
        canvas.BeginClip(new(0, 0, Size, Size));
        foreach (Locus path in paths)
        {
            (double X, double Y)[] line = [.. path.Gammas.Where(gamma => gamma.Magnitude < 100).Select(At)];
            canvas.Polyline(line, path.Pen);
            if (path.Pen.Dashes is null)
                Arrow(canvas, line, path.Pen.Colour);
        }
        foreach ((int k, (_, Complex gamma)) in points.Index().Where(point => point.Item.Gamma.Magnitude < 100))
            Dot(canvas, At(gamma), k);
        canvas.EndClip();
        double y = Size - 4;
        foreach ((int k, (string label, _)) in points.Index())
        {
            Dot(canvas, (30, y += 20), k);
            canvas.Text(new(Label.Fit(label, Size - 54), 50, y, Anchor.Start));
        }
        y += Plot.DrawKey(canvas, paths.Select(path => (path.Label, path.Pen)), 16, y + 10, Size - 20) + 16;
        return canvas.ToSvg(Size, y, title, string.Join("; ", points.Select(point => point.Label)));
    }

    // Half-way along, if there is room for it.
    private static void Arrow(Canvas canvas, (double X, double Y)[] line, string colour)
    {
        double[] lengths = [.. line.Zip(line.Skip(1), (from, to) => double.Hypot(to.X - from.X, to.Y - from.Y))];
        (double whole, double gone) = (lengths.Sum(), 0);
        int k = Array.FindIndex(lengths, length => (gone += length) > whole / 2);
        if (whole > 24)
            canvas.Arrowhead(line[k + 1].X, line[k + 1].Y, (line[k + 1].X - line[k].X) / lengths[k],
                (line[k + 1].Y - line[k].Y) / lengths[k], colour);
    }

    // A disc and then a ring, so that both show where they coincide.
    private static void Dot(Canvas canvas, (double X, double Y) at, int index) =>
        canvas.Circle(at.X, at.Y, index == 0 ? 4.5 : 7.5, index == 0 ? Palette.Backward : null,
            index == 0 ? null : new(Palette.Forward, 2.5));
}
