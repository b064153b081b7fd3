using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>The lines of text that stand by a symbol of a schematic: its name, its values and its probes.</summary>
/// <param name="isBrief">Whether to leave out the name, and all but two values.</param>
internal sealed class PartText(IReadOnlyList<Probe> probes, bool isBrief)
{
    public const double Size = 13, Leading = 15;

    private const double Widest = 150;

    public static Label Plain(string text, string colour = Palette.Ink) =>
        new(Label.Fit(text, Widest, Size), 0, 0) { Size = Size, Colour = colour };

    /// <param name="part">Null for a part's further symbols, which have only their values.</param>
    /// <param name="arrow">The way in which its current is counted.</param>
    public List<Label> Of(Part? part, List<Glyph> glyphs, string arrow = "↓")
    {
        IEnumerable<string> values = glyphs.SelectMany(glyph => glyph.Text);
        if (isBrief)
            values = glyphs.SelectMany(glyph => glyph.Text.Take(2 / glyphs.Count));
        if (part is Lumped { Rail: not 0 and var volts })
            values = values.Append($"to {Captions.Signed(volts, "V")}");
        return
        [
            .. part is null or { Name: [Circuit.UnnamedMark, ..] } || isBrief ? [] : new[] { Plain(part.Name, Palette.Muted) },
            .. values.Select(value => Plain(value)),
            .. probes.OfType<PartProbe>().Where(probe => probe.Part == part?.Name)
                .Select(probe => Plain($"{probe.Label} {arrow}", Palette.Of(probe, probes)) with { Bold = true }),
        ];
    }

    /// <summary>In brief, only the room for a caption, which the lab writes itself.</summary>
    public List<Label> Of(Line line)
    {
        bool isSwapped = line.Ports.All(port => port.Plus != port.Minus)
            && (line.Near.Plus == Circuit.Ground) != (line.Far.Plus == Circuit.Ground);
        // A coupled line's values stand once, under its last conductor.
        IEnumerable<string> lines = isBrief ? ["", ""]
            : line.Strand is var (bundle, index) && index < bundle.Model.Count - 1 ? Captions.Drives(line)
            : Captions.Of(line).Concat(isSwapped ? ["one end swapped"] : []);
        return [.. lines.Select(text => Plain(text))];
    }

    /// <summary>The pixels that the text of a route's series parts needs above its conductor.</summary>
    public double Above(Route route) => Leading * route.Stops.Select(stop => stop.Arrival?.Part).OfType<TwoTerminalPart>()
        .SelectMany(part => Glyph.Of(part, upright: false)[0].Select(glyph => Of(part, [glyph]).Count)).Append(1).Max();

    /// <summary>The same for its shunts and lines, below its return.</summary>
    public double Below(Route route) => Leading * route.Stops.SelectMany(stop => stop.Shunts)
        .SelectMany(part => Glyph.Of(part, upright: true).Select(leg => Of(part, leg).Count))
        .Concat(route.Stops.Select(stop => stop.Arrival?.Part is Line line ? Of(line).Count : 0)).Max();
}
