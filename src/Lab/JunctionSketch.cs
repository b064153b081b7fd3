using TlTransient.Circuits;
using TlTransient.Reporting;

namespace TlTransient.Lab;

/// <summary>
/// The parts at the end of a line, or between two, as a ladder on a pair of wires. Those that are not on the way from one
/// side to the other go in a box. The page draws the lines' conductors at the same two heights.
/// </summary>
internal sealed class JunctionSketch
{
    private const double Top = 34, Bottom = 94, Height = 132, Middle = (Top + Bottom) / 2, TextSize = 13;
    private const int MostParts = 30;

    private readonly Canvas canvas = new();
    private readonly List<Part> waiting;

    // How far the upper wire is drawn, where the next symbol may stand, where the last text below ended, and the rungs.
    private readonly List<double> rungs = [];
    private double? wired;
    private double x, written;

    /// <param name="left">The port of the line that ends here, if one does.</param>
    /// <param name="right">The port of the line that starts here, if one does.</param>
    /// <param name="marks">Other lines that meet here, and are drawn elsewhere.</param>
    public JunctionSketch(IReadOnlyList<Part> parts, Terminals? left, Terminals? right, (Terminals Port, string Name)[] marks)
    {
        (waiting, wired) = ([.. parts], left is null ? null : 0);
        bool isLadder = parts.Count <= MostParts
            && (left?.Minus ?? Circuit.Ground) == Circuit.Ground && (right?.Minus ?? Circuit.Ground) == Circuit.Ground;
        List<(string Node, TwoTerminalPart? Via)> way = isLadder ? Way(left?.Plus, right?.Plus) : [];
        foreach ((string node, TwoTerminalPart? via) in way)
        {
            if (via is not null)
                Lay(via, flipped: via.Nodes.Plus == node);
            int before = rungs.Count;
            foreach (TwoTerminalPart part in
                waiting.OfType<TwoTerminalPart>().Where(part => Beyond(part, node) == Circuit.Ground).ToArray())
                Hang(part, flipped: part.Nodes.Plus != node);
            if (node == Circuit.Ground && left is not null)
                Rung([new(Impedance.Short, ["short"])], flipped: false, rail: 0);
            foreach (string name in marks.Where(mark => mark.Port.Plus == node).Select(mark => mark.Name).Distinct())
                Mark(name);
            if (rungs.Count == before)
                WireTo(x += via is null ? 6 : 0);
            Nodes.Add((node, wired ?? x));
        }
        IsWhole = waiting.Count == 0 && way.Count > 0 && marks.All(mark => way.Exists(stop => stop.Node == mark.Port.Plus));
        if (!IsWhole)
            Rung([new(new object(), [waiting.Count == 0 ? "joined" : $"{waiting.Count} more", "see Circuit"])], false, 0);
        else if (rungs.Count == 0 && (left is null || right is null))
            Rung([new(Impedance.Open, ["open"])], flipped: false, rail: 0);

        Width = Math.Max(x, written) + 4;
        if (right is not null)
            WireTo(Width);
        canvas.Line(left is null ? rungs[0] : 0, Bottom, right is null ? rungs[^1] : Width, Bottom, Symbols.Wire);
        Svg = canvas.ToSvg(Width, Height, "Parts", string.Join(", ", canvas.Labels.Select(label => label.Text)));
    }

    public string Svg { get; }

    public double Width { get; }

    public bool IsWhole { get; }

    /// <summary>The nodes along the upper wire, and their pixels from the left.</summary>
    public List<(string Name, double X)> Nodes { get; } = [];

    private static string? Beyond(TwoTerminalPart part, string node) =>
        part.Nodes.Plus == node ? part.Nodes.Minus : part.Nodes.Minus == node ? part.Nodes.Plus : null;

    /// <summary>
    /// The nodes from left to right, each with the series part that leads to it. An end that is not given is free.
    /// </summary>
    private List<(string Node, TwoTerminalPart? Via)> Way(string? from, string? to)
    {
        TwoTerminalPart[] parts = [.. waiting.OfType<TwoTerminalPart>()];
        if ((from ?? to ?? parts.OrderBy(part => part is not Source).FirstOrDefault()?.Nodes.Plus) is not { } start)
            return [];
        List<List<(string Node, TwoTerminalPart? Via)>> ways = [[(start, null)]];
        HashSet<string> seen = [start, Circuit.Ground];
        for (int k = 0; k < ways.Count && start != Circuit.Ground; k++)
        {
            foreach (TwoTerminalPart part in parts)
            {
                if (Beyond(part, ways[k][^1].Node) is { } next && seen.Add(next))
                    ways.Add([.. ways[k], (next, part)]);
            }
        }
        if (from is not null && to is not null)
            return ways.Find(way => way[^1].Node == to) ?? [];
        var longest = ways[^1];
        return to is null
            ? longest : [.. longest.Select((stop, k) => (stop.Node, longest.ElementAtOrDefault(k + 1).Via)).Reverse()];
    }

    private void WireTo(double to)
    {
        if (wired < to)
            canvas.Line(wired.Value, Top, to, Top, Symbols.Wire);
        wired = to;
    }

    private void Lay(TwoTerminalPart part, bool flipped)
    {
        waiting.Remove(part);
        if (part is Lumped { Element: Resistor { Ohms: 0 } })
            return;
        foreach (Glyph glyph in Glyph.Of(part, upright: false)[0])
            Lay(glyph, flipped);
    }

    private void Lay(Glyph glyph, bool flipped)
    {
        Label label = new(Label.Fit(string.Join(' ', glyph.Text), 96, TextSize), 0, Top - 20) { Size = TextSize };
        double width = Math.Max(Symbols.Length, label.Width), middle = x + (width / 2);
        WireTo(middle - (Symbols.Length / 2));
        new Symbols(canvas, middle, Top, upright: false).Draw(glyph.Symbol, flipped);
        canvas.Text(label with { X = middle });
        (wired, x) = (middle + (Symbols.Length / 2), x + width);
    }

    private void Hang(TwoTerminalPart part, bool flipped)
    {
        waiting.Remove(part);
        List<List<Glyph>> branches = Glyph.Of(part, upright: true);
        // A source at the far left has its impedance along the wire, as textbooks draw it.
        if (wired is null && part is Source && branches is [[var impedance, var source]])
        {
            Rung([source], flipped, rail: 0);
            Lay(impedance, flipped: false);
            WireTo(x += 4);
            x += 6;
            return;
        }
        foreach (List<Glyph> branch in branches)
            Rung(branch, flipped, (part as Lumped)?.Rail ?? 0);
    }

    private void Rung(List<Glyph> glyphs, bool flipped, double rail)
    {
        IEnumerable<string> words = glyphs.Count > 1 ? glyphs.Select(glyph => glyph.Text is [var first, ..] ? first : "")
            : glyphs[0].Symbol is Diode ? ["diode"]
            : glyphs[0].Text;
        Label[] labels = [.. words.Concat(rail == 0 ? [] : [$"to {Captions.Signed(rail, "V")}"]).Take(2)
            .Select((text, row) => new Label(Label.Fit(text, 104, TextSize), 0, Bottom + 14 + (15 * row)) { Size = TextSize })];
        // In coarse steps, so that the row stands still while a slider changes a value.
        double half = Math.Max(26, 6 * Math.Ceiling(labels.Select(label => label.Width).DefaultIfEmpty().Max() / 12));
        double at = Math.Max(x + 6, written + half + 2), foot = rail == 0 ? Bottom : Bottom - 8;
        double scale = Math.Min(1, (foot - Top) / (glyphs.Count * Symbols.Length)),
            reach = scale * glyphs.Count * Symbols.Length;
        WireTo(at);
        double top = Top + ((foot - Top - reach) / 2);
        canvas.Line(at, Top, at, top, Symbols.Wire);
        canvas.Line(at, top + reach, at, foot, Symbols.Wire);
        canvas.Raw(FormattableString.Invariant($"<g transform=\"translate({at:0.#} {top:0.#}) scale({scale:0.###})\">"));
        foreach ((int k, Glyph glyph) in glyphs.Index())
            new Symbols(canvas, 0, (k + 0.5) * Symbols.Length, upright: true).Draw(glyph.Symbol, flipped);
        canvas.Raw("</g>");
        if (rail != 0)
            canvas.Circle(at, foot, 2.8, Palette.Paper, Symbols.Wire);
        foreach (Label label in labels)
            canvas.Text(label with { X = at });
        rungs.Add(at);
        (x, written) = (at + 6, at + half);
    }

    // Two terminals and a name, with no wire between them that could be taken for a part.
    private void Mark(string name)
    {
        WireTo(x += 14);
        foreach (double y in (double[])[Top, Bottom])
        {
            canvas.Line(x, y, x, double.Lerp(y, Middle, 0.45), Symbols.Wire);
            canvas.Circle(x, double.Lerp(y, Middle, 0.45), 3, Palette.Paper, Symbols.Wire);
        }
        canvas.Text(new(name, x, Middle) { Bold = true });
        rungs.Add(x);
        written = Math.Max(written, x - 4);
        x += 14;
    }
}
