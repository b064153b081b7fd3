using TlTransient.Circuits;
using TlTransient.Theory;

namespace TlTransient.Reporting;

/// <summary>Where a line lies across a figure, in pixels, with its near end at the left.</summary>
internal sealed record LinePanel(Line Line, double Left, double Width)
{
    /// <summary>Whether it starts at the junction where the panel before it ends.</summary>
    public bool Continues { get; init; }

    public double Right => Left + Width;

    public double X(double fraction) => Left + (fraction * Width);

    /// <summary>The lines in cascades: first the one from the source to the load, then each branch.</summary>
    public static List<List<Line>> Chains(Circuit circuit, IReadOnlyList<Scatterer> junctions)
    {
        var meets = junctions.SelectMany(junction => junction.Sides, (junction, side) => (side.Key, junction)).ToDictionary();
        HashSet<string> taken = [];
        Line[] After(Line line) => meets.GetValueOrDefault(new LineSide(line, true).Key) is { } far
            ? [.. far.Sides.Where(side => !side.IsFar && !taken.Contains(side.Line.Name)).Select(side => side.Line)]
            : [];
        bool EndsInLoad(Line line) =>
            meets[new LineSide(line, true).Key].Parts.Any(part => part is Lumped { Role: not PartRole.None });

        List<List<Line>> chains = [];
        foreach (Line first in circuit.Lines.Where(line => !taken.Contains(line.Name)))
        {
            chains.Add([]);
            // A case lists a branch before the line that goes on, so the last is the main one.
            for (Line? line = first; line is not null; line = After(line).OrderBy(EndsInLoad).LastOrDefault())
            {
                taken.Add(line.Name);
                chains[^1].Add(line);
            }
        }
        return chains;
    }

    /// <summary>Widths go by delay, so that waves keep one slope, but none is less than <paramref name="least"/>.</summary>
    public static List<LinePanel> Lay(List<List<Line>> chains, double left, double width, double least, double gap)
    {
        double[] delays = [.. chains.SelectMany(chain => chain).Select(line => line.Model.CarriesWaves ? line.Model.Delay : 0)];
        delays = delays.Max() > 0 ? delays : [.. delays.Select(_ => 1.0)];
        gap = Math.Min(gap, width / 3 / chains.Count);
        double room = width - (gap * (chains.Count - 1)), pace = room / delays.Sum();
        least = Math.Min(least, room / delays.Length);
        for (int round = 0; round < 40; round++)
            pace *= room / delays.Sum(delay => Math.Max(least, delay * pace));

        List<LinePanel> panels = [];
        foreach ((int place, Line line) in chains.SelectMany(chain => chain.Index()))
        {
            double start = panels.Count == 0 ? left : panels[^1].Right + (place == 0 ? gap : 0);
            panels.Add(new(line, start, Math.Max(least, delays[panels.Count] * pace)) { Continues = place > 0 });
        }
        return panels;
    }

    /// <summary>Each line's name as a bar at a height, where there is room for it.</summary>
    public static void DrawNames(Canvas canvas, IEnumerable<LinePanel> panels, double y)
    {
        foreach (LinePanel panel in panels)
        {
            canvas.Rectangle(new(panel.Left, y - 11, panel.Width, 22), Palette.Wash, new(Palette.Muted, 1));
            string brief = Captions.Brief(panel.Line.Model), whole = $"{panel.Line.Name}: {brief}";
            if (panel.Width > 34)
                canvas.Text(new(Label.WidthOf(whole) < panel.Width - 8 ? whole : Label.Fit(panel.Line.Name, panel.Width - 4),
                    panel.X(0.5), y));
        }
    }
}
