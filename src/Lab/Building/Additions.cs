using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Lab;

/// <summary>Adds parts to a draft, and takes them away. A new part has values at which it makes a plain difference.</summary>
internal sealed class Additions(Draft draft)
{
    /// <summary>In seconds: that of the longest line, to one digit.</summary>
    private readonly double delay = draft.Circuit.Lines.Where(line => line.Model.CarriesWaves).Select(line => line.Model.Delay)
        .DefaultIfEmpty(10e-9).Max();

    /// <summary>The value of each kind of lumped part, as a case file has it.</summary>
    public IEnumerable<(string Kind, string Yaml)> Elements =>
    [
        ("resistor", "50 ohm"), ("capacitor", Text(delay / 200, "F")), ("coil", Text(delay * 15, "H")), ("open", "open"),
            ("short", "short"),
        ("diode", "{diode: {}}"), ("switch", $"{{switch: {{closes: {Text(delay / 2, "s")}}}}}"),
    ];

    /// <summary>The keys of each kind of source, but for its impedance.</summary>
    public string Waveform(string kind, string volts) => kind switch
    {
        "step" => $"step: {volts}, rise: {Text(delay / 10, "s")}",
        "pulse" => $"pulse: {volts}, rise: {Text(delay / 10, "s")}, width: {Text(delay * 0.3, "s")}",
        "sine" => $"sine: {volts}, frequency: {Text(1 / delay, "Hz")}",

        // It has every run of four bits, and changes at once, as a short run needs.
        _ => $"bits: {volts}, pattern: 1011001111010000, rate: {Text(0.5 / delay, "b/s")}, rise: {Text(delay / 3, "s")}",
    };

    /// <param name="what">line, stub, source, neighbour; or series or shunt, a space and a kind of element.</param>
    /// <returns>The new draft, and the name of the part that was added.</returns>
    public (Draft Draft, string? Part) Add(string node, string what)
    {
        Line? beside = draft.Circuit.Lines.FirstOrDefault(line => line.Far.Plus == node)
            ?? draft.Circuit.Lines.FirstOrDefault(line => line.Near.Plus == node);
        if (what == "neighbour")
            return Couple(beside ?? throw new InputException("A neighbour runs beside a line, and none ends here."));
        double ohms = beside is { Model.CarriesWaves: true } ? beside.Model.At(0).Z0 : 50;
        string Cable(double z0, double share) =>
            $"line: {{z0: {Si.Plain(z0, 2)} ohm, length: {Text(share * delay * 2e8, "m", 2)}, vf: 0.667}}";
        string yaml = what.Split(' ') switch
        {
            ["line"] => Cable(beside is null || Math.Abs(ohms - 50) > 1 ? 50 : 75, 1),
            ["stub"] => $"branch: [{Cable(ohms, 0.25)}]",
            ["source"] => $"source: {{{Waveform("step", "10 V")}, z: 50 ohm}}",
            [var place and ("series" or "shunt"), var kind] => $"{place}: {Elements.Single(each => each.Kind == kind).Yaml}",
            _ => throw new ArgumentException($"{what} cannot be added.", nameof(what)),
        };
        (ListNode list, int index, string[] lead) =
            Place(node, moves: what == "line" || what.StartsWith("series", StringComparison.Ordinal));

        // A new node gets a name, and so a probe.
        string[] tail = what == "line" && index == list.Items.Count ? [$"node: {draft.FreeName("end")}"] : [];
        if (what == "line"
            && (node[0] == Circuit.UnnamedMark || draft.Items.Any(item => Is(item, list, index) && item.Key == "node")))
            lead = [.. lead, $"node: {draft.FreeName("joint")}"];
        Draft next = draft.After(draft.Edits().Insert(list, index, [.. lead, yaml, .. tail]));
        int first = draft.Items.Where(item =>
            item.List.Items[item.Index].Span.To <= (index > 0 ? list.Items[index - 1].Span.To : list.Span.From))
            .Select(item => item.Parts.End.Value).DefaultIfEmpty().Max();
        return (next, next.Circuit.Parts[first].Name);
    }

    /// <summary>A branch goes with its last part.</summary>
    public Draft Remove(DrawnItem item)
    {
        while (draft.Items.LastOrDefault(other => other.Key == "branch" && ReferenceEquals(other.Value, item.List)) is { } branch
            && branch.Parts.Equals(item.Parts))
            item = branch;
        return draft.PartsOf(item).Length == draft.Circuit.Parts.Count
            ? throw new InputException("A circuit needs at least one part. Add another first.")
            : draft.After(draft.Edits().Remove(item.List, item.Index));
    }

    private static bool Is(DrawnItem item, ListNode list, int index) => ReferenceEquals(item.List, list) && item.Index == index;

    private static string Text(double value, string unit, int digits = 1) =>
        unit == "m" && value is >= 0.1 and < 1
            ? $"{Si.Plain(value, digits)} m" : Si.Format(Analysis.Spacing.Round(value, digits), unit).Replace('µ', 'u');

    // What moves the pen goes after all that hangs on the node; but a load stays at the end, with its name.
    private (ListNode List, int Index, string[] Lead) Place(string node, bool moves)
    {
        bool Arrives(DrawnItem item) => item.NodeAfter == node && item.Node != node;
        DrawnItem? start = draft.Items.FirstOrDefault(item => Arrives(item) && item.Key != "from")
            ?? draft.Items.FirstOrDefault(Arrives);
        var list = start?.List ?? (ListNode)draft.Root.Find("circuit")!;
        if (start is null && !draft.Items.Any(item => Is(item, list, 0) && item.Node == node))
            return (list, list.Items.Count, [$"from: {YamlEdits.Quoted(node)}"]);
        int from = start?.Index + 1 ?? 0;
        DrawnItem[] here = [.. draft.Items.Where(item => ReferenceEquals(item.List, list) && item.Index >= from)
            .TakeWhile(item => item.NodeAfter == node && item.Key != "coupled")];
        int load = Array.FindIndex(here, item => item.Key is "load" or "receiver");
        while (load > 0 && here[load - 1].Key == "node" && start?.Key != "from")
            load--;

        // So does the name that an open end was given here.
        if (load < 0 && moves && start?.Key == "line" && here is [{ Key: "node" }] && node.TrimEnd([.. "0123456789"]) == "end")
            load = 0;
        bool isEnd = !draft.Items.Any(item => Is(item, list, from + here.Length) && item.Key != "from");
        return (list, from + (load >= 0 && (isEnd || !moves) ? load : here.Length), []);
    }

    // The line becomes one conductor of a pair, whose other is matched at both ends.
    private (Draft, string?) Couple(Line line)
    {
        if (line is not { Strand: null, Model.IsIdeal: true, Sources.Count: 0, InitialVoltage: null })
            throw new InputException("A neighbour is added to a single line with no loss. For any other, write a coupled item.");
        (DrawnItem item, double z0) = (draft.ItemOf(line.Name), line.Model.At(0).Z0);
        string Named(string node, string stem) => node[0] == Circuit.UnnamedMark ? draft.FreeName(stem) : YamlEdits.Quoted(node);
        (string from, string to) = (Named(item.Node, "start"), Named(item.NodeAfter, "finish"));
        (string near, string far, string ohms) = (draft.FreeName("near"), draft.FreeName("far"), $"{Si.Plain(z0, 3)} ohm");
        string extent = string.Join(", ",
            ((MapNode)item.Value).Entries.Where(entry => entry.Key.Text is "name" or "length" or "delay" or "vf" or "er")
            .Select(entry => $"{entry.Key.Text}: {YamlEdits.Quoted(((TextNode)entry.Value).Text)}"));
        if (((MapNode)item.Value).Find("z0") is null)
            extent = $"delay: {Si.Format(line.Model.Delay, "s", 6)}";
        string pair = $"coupled: {{near: [{from}, {near}], far: [{to}, {far}], "
            + $"even: {Si.Plain(1.25 * z0, 3)} ohm, odd: {Si.Plain(0.8 * z0, 3)} ohm, {extent}}}";
        bool isUnnamed = item.Node[0] == Circuit.UnnamedMark;
        YamlEdits edits = draft.Edits().Replace(item.List.Items[item.Index], isUnnamed ? $"node: {from}" : pair)
            .Insert(item.List, item.Index + 1,
            [.. isUnnamed ? [pair] : (string[])[], $"from: {near}", $"shunt: {ohms}", $"from: {far}", $"shunt: {ohms}",
                $"from: {to}"]);
        if (draft.Root.Find("probes") is ListNode { Items.Count: > 0 } probes)
            edits.Insert(probes, probes.Items.Count, $"v({near})", $"v({far})");
        Draft next = draft.After(edits);
        return (next, next.Circuit.Parts[item.Parts.Start.Value].Name);
    }
}
