using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Formats;

/// <summary>Writes a case file again with parts fitted, and with its settings, probes and limits as they were used.</summary>
internal sealed class FittedYaml
{
    private static readonly string[] FileKeys = ["touchstone", "profile", "samples", "section", "ibis"];
    private static readonly InputLocation Nowhere = new("");

    private readonly Queue<Part> parts;
    private readonly IReadOnlyList<Fitting> fittings;
    private readonly Func<TextNode, string> moved;
    private readonly HashSet<string> added = [];

    /// <summary>The params that stand in one place alone, and so can take a changed part's new value.</summary>
    private readonly Dictionary<string, string?> lone;

    private FittedYaml(CaseFile file, Node root, IReadOnlyList<Fitting> fittings, Func<TextNode, string> moved)
    {
        (parts, this.fittings, this.moved) = (new(file.Case.Circuit.Parts), fittings, moved);
        lone = file.Parameters.Where(
            parameter => root.Texts().Count(word => ParameterSet.Mentions(word.Text, parameter.Name)) == 1)
            .ToDictionary(parameter => $"${parameter.Name}", string? (_) => null);
    }

    /// <param name="design">The case with the parts in place.</param>
    /// <param name="folder">
    /// Where the text is to lie, and so whence it must find the files that it names; null beside the case.
    /// </param>
    public static string Write(CaseFile file, Case design, IReadOnlyList<Fitting> fittings, string? folder)
    {
        var root = (MapNode)new YamlTree(file.Text, file.Paths[0], new(1e6), new()).Read();
        MapNode Settings(Func<CaseParameter, string> text) =>
            Map([.. file.Parameters.Select(parameter => (parameter.Name, (Node)Text(text(parameter))))]);
        var parameters = new ParameterSet(Settings(parameter => parameter.Text), null, Nowhere, new());
        var writer = new FittedYaml(file, root, fittings, name => folder is null ? name.Text
            : Escaped(Path.GetRelativePath(folder, NearbyFiles.Beside(file.Paths[0], parameters.Expand(name))))
            .Replace('\\', '/'));
        Node circuit = writer.Items((ListNode)root.Find("circuit")!);
        MapNode settings = Settings(parameter => writer.lone.GetValueOrDefault($"${parameter.Name}") ?? parameter.Text);

        // A lesson speaks of the circuit as it was.
        root = With(With(root, "lesson", null), "circuit", circuit);
        root = With(root, "probes", new ListNode(Nowhere, [.. design.Probes.Select(probe => Text(Escaped(probe.Label)))]));
        root = With(root, "limits", design.Limits.Count == 0 ? null : Map([.. design.Limits.GroupBy(limit => limit.Probe)
            .Select(same => (Escaped(same.Key), (Node)Bounds(same, design)))]));

        // A param that has lost its last use goes too.
        string uses = string.Concat(With(root, "params", null).Texts()
            .Concat(settings.Entries.Select(entry => (TextNode)entry.Value)).Select(word => $" {word.Text}"));
        settings = settings with
        {
            Entries = [.. settings.Entries.Where(entry => ParameterSet.Mentions(uses, entry.Key.Text))],
        };
        return YamlWriter.Write(With(root, "params", settings.Entries.Count > 0 ? settings : null));
    }

    /// <summary>One probe's limits as a line of a case file.</summary>
    public static string Entry(IGrouping<string, Limit> limits, Case design) =>
        YamlWriter.Write(Map((limits.Key, Bounds(limits, design)))).TrimEnd();

    private static MapNode Bounds(IGrouping<string, Limit> limits, Case design) => Map([.. limits.Select(limit =>
        (limit.Figure.ToString().ToLowerInvariant(), (Node)(limit switch
        {
            { Thresholds: var (low, high) } => Map(("low", Quantity(low, "V")), ("high", Quantity(high, "V"))),
            { MaskSize: var (height, width) } => Map(
                ("height", Quantity(height, design.Probes.First(probe => probe.Label == limits.Key).Unit)),
                    ("width", Quantity(width, "s"))),
            _ when limit.Figure.IsFraction() => Text($"{Si.Plain(100 * limit.Bound, 12)}%"),
            _ when limit.Figure.IsTime() => Quantity(limit.Bound, "s"),
            _ => Quantity(limit.Bound, design.Probes.First(probe => probe.Label == limits.Key).Unit),
        })))]);

    private static string Escaped(string text) => text.Replace("$", "$$", StringComparison.Ordinal);

    private static TextNode Text(string text) => new(Nowhere, text);

    // A prefix of M is read as milli before some units, so large values go without one.
    private static TextNode Quantity(double value, string unit) =>
        Text(Math.Abs(value) is > 0 and < 0.01 ? Si.Format(value, unit, 12).Replace('µ', 'u') : $"{Si.Plain(value, 12)} {unit}");

    private static string Expression(Impedance element) => element switch
    {
        SeriesImpedance both => $"{Expression(both.First)} + {Expression(both.Second)}",
        Inductor coil => Quantity(coil.Henries, "H").Text,
        Capacitor plates => Quantity(plates.Farads, "F").Text,
        _ => Quantity(((Resistor)element).Ohms, "ohm").Text,
    };

    private static MapNode Map(params (string Key, Node? Value)[] entries) =>
        new(Nowhere, [.. entries.Where(entry => entry.Value is not null).Select(entry => (Text(entry.Key), entry.Value!))]);

    /// <summary>With a key's value replaced in its place, or added at the end; null removes it.</summary>
    private static MapNode With(MapNode map, string key, Node? value) => Map(
    [
        .. map.Entries.Select(
            entry => (entry.Key.Text, entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase) ? value : entry.Value)),
        (key, map.Find(key) is null ? value : null),
    ]);

    // The circuit's parts are in the order of the items that draw them.
    private ListNode Items(ListNode list)
    {
        List<Node> items = [];
        foreach (Node item in list.Items)
        {
            (string key, Node value) = item is MapNode { Entries: [var only] } ? (only.Key.Text, only.Value)
                : (((TextNode)item).Text, Text(""));
            key = Spelling.Match(key, CircuitReader.ItemKeys)!;
            if (key is "node" or "from" or "branch")
            {
                items.Add(Map((key, key == "branch" ? Items((ListNode)value) : value)));
                continue;
            }
            Part part = key is "driver" or "receiver" ? TakeBuffer() : parts.Dequeue();
            if (part is Line { Strand.Bundle: var bundle })
            {
                items.AddRange(Coupled((MapNode)Kept(key, value, part), bundle));
                continue;
            }
            IEnumerable<Fitting> At(bool isFar) => Fitting.ByEnd(fittings).Where(chain => chain.Key == (part.Name, isFar))
                .SelectMany(chain => chain);
            items.AddRange([.. At(isFar: false).Reverse().Select(Item)]);
            items.Add(Map((key, Kept(key, value, part))));
            items.AddRange([.. At(isFar: true).Select(Item)]);
        }
        return new(Nowhere, items);
    }

    // Its package comes before it, and the other half of a pair after.
    private Part TakeBuffer()
    {
        Part part = parts.Dequeue();
        while (part is not (Source or Lumped { Element: IbisBuffer }))
            part = parts.Dequeue();
        while (parts.TryPeek(out Part? more) && more.Name.StartsWith($"{part.Name}.", StringComparison.Ordinal))
            parts.Dequeue();
        return part;
    }

    // The pen is not at its ends, so each new chain is a branch from a conductor's end to the node that it had.
    private IEnumerable<Node> Coupled(MapNode line, Bundle bundle)
    {
        List<Node> chains = [];
        for (int k = 1; k < bundle.Model.Count; k++)
            parts.Dequeue();
        Node End(int conductor, bool isFar, Node outer)
        {
            Fitting[] chain = [.. Fitting.ByEnd(fittings).Where(each => each.Key == (bundle.NameOf(conductor), isFar))
                .SelectMany(each => each)];
            Node inner = chain.FirstOrDefault(fitting => fitting.IsSeries) is { } first ? Text($"{first.Name}_a") : outer;
            if (chain.Length > 0)
                chains.Add(Map(
                    ("branch", new ListNode(Nowhere, [Map(("from", inner)), .. chain.Select(Item), Map(("node", outer))]))));
            return inner;
        }
        foreach ((string key, bool isFar) in new[] { ("near", false), ("far", true) })
        {
            IEnumerable<Node> nodes = ((ListNode)line.Find(key)!).Items.Select((outer, k) => End(k, isFar, outer));
            line = With(line, key, new ListNode(Nowhere, [.. nodes]));
        }
        return [Map(("coupled", line)), .. chains];
    }

    // A new part would shift the numbers of the unnamed ones of its kind that follow, so those are named.
    private Node Kept(string key, Node value, Part part)
    {
        if (fittings.FirstOrDefault(fitting => fitting.Name == part.Name) is { } changed)
        {
            string ohms = Expression(changed.Element);
            if (((value as MapNode)?.Find("z") ?? value) is TextNode { Text: var was } && lone.ContainsKey(was))
                lone[was] = ohms;
            else
                value = value is MapNode own ? With(own, "z", Text(ohms)) : Text(ohms);
        }

        // A mismatch is against the line that leads to it, which a new section would replace.
        if (value is MapNode mismatch && mismatch.Find("vswr") is not null && mismatch.Find("z0") is null
            && fittings.Any(fitting => fitting.Section is not null))
        {
            value = With(With(With(mismatch, "vswr", null), "angle", null),
                "z", Text(Expression((Impedance)((Lumped)part).Element)));
        }
        if (key == "block" && value is TextNode)
            value = Map(("touchstone", value));
        if (added.Contains(key) && (value as MapNode)?.Find("name") is null)
            value = With(value as MapNode ?? Map(("z", value)), "name", Text(Escaped(part.Name)));
        return FileKeys.Aggregate(value, (node, file) => node is MapNode map && map.Find(file) is TextNode name
            ? With(map, file, Text(moved(name))) : node);
    }

    private MapNode Item(Fitting fitting)
    {
        (string, Node?) name = ("name", Text(fitting.Name));
        MapNode Part(string key, params (string, Node?)[] fields)
        {
            added.Add(key);
            return Map((key, Map(fields)));
        }
        if (fitting.Section is not { } model)
        {
            return Part(fitting.IsSeries ? "series" : "shunt",
                name, ("z", Text(Expression(fitting.Element))), ("rail", fitting.Rail == 0 ? null : Quantity(fitting.Rail, "V")));
        }
        MapNode line = Part("line", name, ("z0", Quantity(model.At(0).Z0, "ohm")),
            ("vf", Text(Si.Plain(model.At(0).Velocity / Physics.LightSpeed, 12))), ("length", Quantity(model.Length, "m")));
        return fitting.IsSeries ? line
            : Map(("branch", new ListNode(
                Nowhere, fitting.Element is Resistor { Ohms: 0 } ? [line, Map(("node", Text(Circuit.Ground)))] : [line])));
    }
}
