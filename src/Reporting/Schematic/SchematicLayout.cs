using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>
/// Walks a netlist as a pen would. The main path runs along a row, with the parts to ground hanging from it, and each branch
/// gets a row below. Where no wire can be drawn, as round a loop, both places carry the node's name.
/// </summary>
internal sealed class SchematicLayout
{
    private const double Margin = 36, Headroom = 66;

    private readonly Circuit circuit;
    private readonly double rowWidth;
    private readonly List<Part> waiting;
    private readonly Probe[] probes;
    private readonly OrderedDictionary<string, string> tags;
    private readonly HashSet<string> visited = [], returns;
    private int breaks;

    /// <param name="tags">The nodes that must carry a name. It adds those that it finds, so a second layout shows them
    /// all.</param>
    /// <param name="top">The y of the first row.</param>
    public SchematicLayout(
        Circuit circuit, IEnumerable<Part> parts, Probe[] probes, OrderedDictionary<string, string> tags, double top,
        double rowWidth)
    {
        (this.circuit, waiting, this.probes, this.tags, this.rowWidth) = (circuit, [.. parts], probes, tags, rowWidth);
        returns = [Circuit.Ground, .. circuit.Lines.SelectMany(line => line.Ports).Select(Cold)];
        returns.ExceptWith(circuit.Lines.SelectMany(line => line.Ports).Select(Hot).Where(node => node != Circuit.Ground));
        Sketch = new(probes, Tag);
        while (waiting.Count > 0)
        {
            // Go on from a node that is drawn already; failing that, start at a source that moves.
            string? known = waiting.SelectMany(Ends).FirstOrDefault(node => visited.Contains(node) && !returns.Contains(node));
            string start = known ?? Ends(waiting.Find(part => part is Source { Waveform: not Sources.Dc }) ?? waiting[0]).First();
            if (known is not null)
                Tag(known);
            Row(start, Margin, visited.Count == 0 ? top : Sketch.Bottom + Headroom, isBranch: false);
        }
        Sketch.DrawDots();
    }

    public Sketch Sketch { get; }

    public double Right { get; private set; }

    private static string Hot(Terminals port) => port.Plus == Circuit.Ground ? port.Minus : port.Plus;

    private static string Cold(Terminals port) => port.Plus == Circuit.Ground ? port.Plus : port.Minus;

    /// <summary>The nodes by which the pen can come to a part.</summary>
    private IEnumerable<string> Ends(Part part) => part is TwoTerminalPart { Nodes: var at }
        ? new[] { at.Plus, at.Minus }.Where(node => node != Circuit.Ground || at.Plus == at.Minus).OrderBy(returns.Contains)
        : part.Ports.Select(Hot);

    private static string Beyond(Part part, string node) => part is TwoTerminalPart { Nodes: var at }
        ? at.Plus == node ? at.Minus : at.Plus
        : part.Ports.Select(Hot).FirstOrDefault(end => end != node) ?? node;

    private string Tag(string node)
    {
        if (!tags.TryGetValue(node, out string? tag))
        {
            tags[node] = tag = node[0] != Circuit.UnnamedMark ? node
                : Enumerable.Range(1, int.MaxValue - 1).Select(k => $"n{k}")
                    .First(name => circuit.NodeOf(name) is null && !tags.ContainsValue(name));
        }
        return tag;
    }

    private void Row(string node, double x, double y, bool isBranch, Part? next = null)
    {
        List<(string Node, double X, Part Part)> branches = [];
        double start = x;
        Sketch.Bottom = Math.Max(Sketch.Bottom, y + 12);
        while (true)
        {
            if (!isBranch)
            {
                (double at, int before) = (x, breaks);
                (x, next) = Visit(node, x, y, branches, mayWrap: x > start);
                // Where the row ends here, its arrow carries the name.
                if (IsTagged(node) && !ProbesAt(node).Any(probe => probe.Nodes.Plus == node) && (breaks == before || at == start))
                    Sketch.Flag(Tag(node), at, y, Palette.Ink);
                else if (IsTagged(node))
                    Sketch.Canvas.Circle(at, y, 3, Palette.Ink);
                if (next is null)
                    break;
            }
            isBranch = false;
            waiting.Remove(next!);
            string beyond = Beyond(next!, node);
            x = next is Line line
                ? Lay(line, node, x, y)
                : Sketch.Lay((TwoTerminalPart)next!, x, y, ((TwoTerminalPart)next!).Nodes.Plus != node);
            Right = Math.Max(Right, x + Margin);
            node = beyond;
            if (node == Circuit.Ground)
            {
                Sketch.Wire(x, y, x, y + 25);
                Sketch.Foot(x, y + 25, node, 0);
                break;
            }
            if (visited.Contains(node))
            {
                Break(node, x, y);
                break;
            }
        }
        // From the right, so that no branch's wire has to cross the row of another.
        foreach ((string root, double at, Part part) in Enumerable.Reverse(branches)
            .Where(branch => waiting.Contains(branch.Part)))
        {
            double below = Sketch.Bottom + Headroom;
            Sketch.Wire(at, y, at, below);
            Sketch.Canvas.Circle(at, y, 3, Palette.Ink);
            Row(root, at, below, isBranch: true, part);
        }
    }

    private double Lay(Line line, string node, double x, double y)
    {
        bool reversed = Hot(line.Near) != node;
        (Terminals left, Terminals right) = reversed ? (line.Far, line.Near) : (line.Near, line.Far);
        return Sketch.Lay(
            line, x, y, reversed, Cold(left), Cold(right), inverts: Hot(left) == left.Plus != (Hot(right) == right.Plus));
    }

    /// <summary>Draws what hangs from a node, and chooses the part by which to leave it.</summary>
    private (double X, Part? Next) Visit(string node, double x, double y, List<(string, double, Part)> branches, bool mayWrap)
    {
        visited.Add(node);
        Part[] here = [.. waiting.Where(part => Ends(part).Contains(node))];
        bool Hangs(Part part) =>
            part is TwoTerminalPart && Beyond(part, node) is var foot && (returns.Contains(foot) || foot == node);
        Part[] onward = [.. here.Where(part => !Hangs(part)).OrderByDescending(part => Promise(part, node))];
        double wired = x, first = x;
        List<double> joints = [];
        bool isNamed = IsTagged(node) || ProbesAt(node).Any();
        foreach (NodeProbe probe in ProbesAt(node))
            Sketch.Flag(probe.Label, x, y, Sketch.ColourOf(probe));
        foreach ((int k, TwoTerminalPart part) in here.Where(Hangs).Cast<TwoTerminalPart>().Index())
        {
            if ((mayWrap || k > 0) && x + Sketch.WidthOf(part, upright: true) > 1.12 * rowWidth)
                return (Break(node, wired, y), null);
            Sketch.Wire(wired, y, x, y);
            waiting.Remove(part);
            if (mayWrap || k > 0)
                joints.Add(x);
            (x, double[] legs) = Sketch.Hang(part, x, y, Beyond(part, node), flipped: part.Nodes.Plus != node);
            joints.AddRange(legs.Skip(1));
            wired = legs[^1];
            Right = Math.Max(Right, x - 12);
        }
        // A corner needs no dot, and a node's name brings its own.
        foreach (double joint in joints.Where(at => (at < wired || onward.Length > 0) && (at > first || !isNamed)))
            Sketch.Canvas.Circle(joint, y, 3, Palette.Ink);
        if (onward.Length == 0)
        {
            if (here.Length == 0 && !isNamed)
                Sketch.Canvas.Circle(x, y, 3.5, Palette.Paper, Symbols.Wire);
            return (x, null);
        }
        x -= x > first ? 22 : 0;
        if ((mayWrap || x > first) && x + Sketch.WidthOf(onward[0], upright: false) + 90 > rowWidth)
            return (Break(node, wired, y), null);
        foreach ((int k, Part branch) in onward.Skip(1).Index())
        {
            // A branch with no room to its right is left for a row of its own.
            if (x + Sketch.WidthOf(branch, upright: false) + 40 < rowWidth)
                branches.Add((node, x += k > 0 || x > first ? 16 : 0, branch));
        }
        Sketch.Wire(wired, y, x, y);
        return (x, onward[0]);
    }

    /// <summary>The main path is the one that leads to a load, or else to the most parts.</summary>
    private int Promise(Part part, string from)
    {
        HashSet<string> reached = [from, .. returns, .. visited];
        Queue<string> queue = new(new[] { Beyond(part, from) }.Where(reached.Add));
        int promise = 0;
        while (queue.TryDequeue(out string? node))
        {
            foreach (Part other in waiting.Where(other => Ends(other).Contains(node)))
            {
                promise += other is Lumped { Role: not PartRole.None } ? 1000 : 1;
                if (reached.Add(Beyond(other, node)))
                    queue.Enqueue(Beyond(other, node));
            }
        }
        return promise;
    }

    private IEnumerable<NodeProbe> ProbesAt(string node) =>
        probes.OfType<NodeProbe>().Where(probe => circuit.NodeOf(probe.Nodes.Plus) == node);

    private bool IsTagged(string node) => tags.ContainsKey(node) || node[0] != Circuit.UnnamedMark;

    /// <summary>Ends a wire with the name of its node, which goes on elsewhere.</summary>
    private double Break(string node, double x, double y)
    {
        Sketch.Wire(x, y, x + 22, y);
        Sketch.Canvas.Arrowhead(x + 28, y, 1, 0, Palette.Ink);
        Label label = new(Label.Fit(Tag(node), 120), x + 33, y, Anchor.Start);
        Sketch.Canvas.Text(label);
        breaks++;
        Right = Math.Max(Right, label.Box.Right + 12);
        return x;
    }
}
