using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>Where a schematic drew a line. Unless it is reversed, its near end is at the left.</summary>
internal sealed record LinePlace(Line Line, Box Box, bool IsReversed);

/// <summary>
/// Draws parts along one wire, from left to right. Each method takes the x where it may start, and returns where it ended.
/// </summary>
internal sealed class Sketch(IReadOnlyList<Probe> probes, Func<string, string> tag)
{
    /// <summary>How far below the wire a part that hangs from it ends.</summary>
    public const double Drop = 116;

    private const double Small = 13, Leading = 16, MostText = 150;

    private readonly List<(double X, double Y, string Colour)> dots = [];

    public Canvas Canvas { get; } = new();

    public List<LinePlace> Lines { get; } = [];

    /// <summary>The lowest y that anything has reached.</summary>
    public double Bottom { get; set; }

    public static double WidthOf(Part part, bool upright) => part is Line line
        ? Math.Max(190, Widest(Captions.Of(line)) + 70) + 44
        : Glyph.Of((TwoTerminalPart)part, upright).Sum(branch => upright
            ? Widest(branch.SelectMany(glyph => glyph.Text).Append(part.Name)) + 50
            : branch.Sum(glyph => Math.Max(Symbols.Length, Widest(glyph.Text.Append(part.Name))) + 12) + 24);

    /// <summary>A probe keeps the colour that it has in the plots.</summary>
    public string ColourOf(Probe probe) =>
        Palette.Colour(probes.Where(other => other.Signal == probe.Signal).TakeWhile(other => other != probe).Count());

    /// <summary>Last of all, so that no wire covers them.</summary>
    public void DrawDots() => dots.ForEach(dot => Canvas.Circle(dot.X, dot.Y, 4, dot.Colour));

    public void Wire(double x1, double y1, double x2, double y2) => Canvas.Line(x1, y1, x2, y2, Symbols.Wire);

    /// <summary>A part from the wire down to another node. Returns the x of each of its branches too.</summary>
    public (double Right, double[] Legs) Hang(TwoTerminalPart part, double x, double y, string foot, bool flipped)
    {
        List<double> legs = [];
        foreach ((int index, List<Glyph> branch) in Glyph.Of(part, upright: true).Index())
        {
            Wire(legs.LastOrDefault(x), y, x, y);
            legs.Add(x);
            double top = y + ((Drop - (branch.Count * Symbols.Length)) / 2), below = y + 6, widest = 0;
            Wire(x, y, x, top);
            foreach ((int k, Glyph glyph) in branch.Index())
            {
                double middle = top + ((k + 0.5) * Symbols.Length);
                new Symbols(Canvas, x, middle, upright: true).Draw(glyph.Symbol, flipped);
                List<Label> text = Describe(index + k == 0 ? part : null, glyph.Text, flipped ? "↑" : "↓");
                below = Write(text, x + (glyph.Symbol is Impedance ? 17 : 22),
                    Math.Max(below, middle - (text.Count * Leading / 2)), Anchor.Start);
                widest = text.Select(label => label.Width).Append(widest).Max();
            }
            Wire(x, top + (branch.Count * Symbols.Length), x, y + Drop);
            Foot(x, y + Drop, foot, part is Lumped lumped ? lumped.Rail : 0);
            x += widest + 48;
        }
        return (x, [.. legs]);
    }

    /// <summary>A part along the wire.</summary>
    public double Lay(TwoTerminalPart part, double x, double y, bool flipped)
    {
        Wire(x, y, x += 12, y);
        foreach ((int k, Glyph glyph) in Glyph.Of(part, upright: false)[0].Index())
        {
            List<Label> text = Describe(k == 0 ? part : null, glyph.Text, flipped ? "←" : "→");
            double width = text.Select(label => label.Width).Append(Symbols.Length).Max() + 12, middle = x + (width / 2);
            Wire(x, y, middle - (Symbols.Length / 2), y);
            new Symbols(Canvas, middle, y, upright: false).Draw(glyph.Symbol, flipped);
            Wire(middle + (Symbols.Length / 2), y, x += width, y);
            Write(text, middle, y + 19, Anchor.Middle);
        }
        Wire(x, y, x + 12, y);
        return x + 12;
    }

    /// <summary>A line as a length of coax, whose shield goes to a return at each end.</summary>
    public double Lay(Line line, double x, double y, bool reversed, string leftReturn, string rightReturn, bool inverts)
    {
        Box box = new(x + 22, y - 13, WidthOf(line, false) - 44, 26);
        Wire(x, y, box.Right + 22, y);
        Canvas.Rectangle(box, "#e4eff7", Symbols.Wire, radius: 9);
        Canvas.Text(new(Label.Fit(line.Name, box.Width - 50) + (reversed ? " ←" : ""), box.MiddleX, y) { Bold = true });
        foreach ((double at, string node) in new[] { (box.Left + 14, leftReturn), (box.Right - 14, rightReturn) })
        {
            Wire(at, box.Bottom, at, box.Bottom + 12);
            Foot(at, box.Bottom + 12, node, 0, room: 40);
        }
        Write(Describe(null, [.. Captions.Of(line), .. inverts ? ["one end swapped"] : Array.Empty<string>()], ""), box.MiddleX,
            box.Bottom + 6, Anchor.Middle);
        foreach (Probe probe in probes)
        {
            double? fraction = probe is LineProbe along && along.Line == line.Name ? along.Fraction
                : probe is PartProbe part && part.Part == line.Name ? 0
                : null;
            if (fraction is { } way)
                Flag(probe.Label, double.Lerp(box.Left + 7, box.Right - 7, reversed ? 1 - way : way), box.Top, ColourOf(probe),
                    lift: 14);
        }
        Lines.Add(new(line, box, reversed));
        return box.Right + 22;
    }

    /// <summary>A dot with a name above it, moved up a row if another is in the way.</summary>
    public void Flag(string text, double x, double y, string colour, double lift = 24)
    {
        Label label = new(Label.Fit(text, MostText), x, y - lift) { Colour = colour, Bold = colour != Palette.Ink };
        label = label with { X = Math.Max(x, (label.Width / 2) + 4) };
        bool IsBlocked() => Canvas.Labels.Any(
            other => other.Box.Overlaps(label.Box with { Left = label.Box.Left - 3, Width = label.Width + 6 }));
        for (int row = 0; row < 3 && IsBlocked(); row++)
            label = label with { Y = label.Y - 17 };
        dots.Add((x, y, colour));
        if (!IsBlocked())
            Canvas.Text(label);
    }

    /// <summary>Ground, a supply, or the name of a node that is drawn elsewhere.</summary>
    public void Foot(double x, double y, string node, double rail, double room = 56)
    {
        Bottom = Math.Max(Bottom, y + 22);
        if (node == Circuit.Ground && rail == 0)
        {
            Symbols.Ground(Canvas, x, y);
            return;
        }
        Canvas.Circle(x, y, 3.2, Palette.Paper, Symbols.Wire);
        string[] words =
            [.. node == Circuit.Ground ? [] : new[] { tag(node) }, .. rail == 0 ? [] : new[] { Captions.Signed(rail, "V") }];
        Canvas.Text(new(Label.Fit(string.Join(' ', words), room, Small), x, y + 14) { Size = Small });
    }

    private static double Widest(IEnumerable<string> lines) =>
        lines.Select(line => Math.Min(MostText, Label.WidthOf(line, Small))).DefaultIfEmpty().Max();

    private List<Label> Describe(Part? named, IEnumerable<string> values, string arrow)
    {
        Label Line(string text, string colour) => new(Label.Fit(text, MostText, Small), 0, 0) { Size = Small, Colour = colour };
        return
        [
            .. named is null ? [] : new[] { Line(named.Name, Palette.Muted) },
            .. values.Select(value => Line(value, Palette.Ink)),
            .. probes.OfType<PartProbe>().Where(probe => probe.Part == named?.Name)
            .Select(probe => Line($"{probe.Label} {arrow}", ColourOf(probe)) with { Bold = true }),
        ];
    }

    private double Write(List<Label> lines, double x, double top, Anchor anchor)
    {
        foreach (Label line in lines)
            Canvas.Text(line with { X = x, Y = (top += Leading) - (Leading / 2), Anchor = anchor });
        Bottom = Math.Max(Bottom, top);
        return top;
    }
}
