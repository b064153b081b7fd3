using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Formats.Spice;

/// <summary>The circuit that a netlist's parts make, with what one card says of another checked.</summary>
internal sealed class NetlistCircuit
{
    private readonly SourceCards sources;

    public NetlistCircuit(Hierarchy hierarchy, Directives directives, NetlistContext context)
    {
        Dictionary<string, string> pins = hierarchy.Pins.DistinctBy(pin => pin.Name).ToDictionary();
        string NodeOf(Word word, Scope scope) =>
            scope.Node(word.Key.Replace(':', '.')) is var node && pins.TryGetValue(node, out string? outer) ? outer : node;
        Dictionary<string, double> held = [];
        foreach ((Word node, Scope scope, double volts) in directives.Holds)
            held[NodeOf(node, scope)] = volts;

        CardReader[] cards =
            [.. hierarchy.Cards.Where(entry => entry.Card.IsPart).Select(entry => new CardReader(entry.Card, entry.Scope))];
        IEnumerable<string> NamedBy(string letters) => cards.Where(card => letters.Contains(card.Card.Keyword[0]))
            .SelectMany(card => card.Card.Words.Select(word => card.Scope.Prefix + word.Key));
        var passives = new PassiveCards(held, NamedBy("k").ToHashSet());
        sources = new(NamedBy("fh").Concat(directives.Probes.Metered).ToHashSet());
        Part[] parts = [.. cards.SelectMany(card => PartReader.Read(card, passives, sources))];

        string[] nodes = [.. parts.SelectMany(part => part.Ports).SelectMany(port => new[] { port.Plus, port.Minus }).Distinct()];
        if (!nodes.Any(node => node != Circuit.Ground))
            throw context.Start.Fault(
                "The netlist has no parts, or none off ground. Its first line is the title, and parts follow.");
        if (!nodes.Contains(Circuit.Ground))
            context.Warn(context.Start, "No part touches ground, which is node 0, so one of the nodes stands in for it.");
        else if (nodes.Contains("ground"))
            context.Warn(context.Start, "The node named ground is an ordinary one. Only 0 and gnd are ground.");
        Circuit = new(WithPortsInOrder(parts))
        {
            Aliases = pins,
            NameOrder = [.. nodes.OrderBy(node => node.Count('.'))],
            HeldNodes = held,
            SkipsOperatingPoint = context.Tran.SkipsOperatingPoint,
        };

        foreach ((Word word, Scope scope, _) in directives.Holds)
        {
            if (Circuit.NodeOf(NodeOf(word, scope)) is null or Circuit.Ground)
                throw word.At.Fault(
                    $".ic: there is no node named {word} to hold. {Spelling.Suggest(word.Key, Circuit.NamedNodes)}");
        }
        foreach (Part part in parts)
            CheckReferences(part);
    }

    public Circuit Circuit { get; }

    /// <summary>With each source steady at its DC value, as <c>.ac</c> sees it.</summary>
    public Circuit Biased() => Circuit with
    {
        Parts = [.. Circuit.Parts.Select(part => part switch
        {
            Source source =>
                source with { Waveform = new Dc(sources.Bias.GetValueOrDefault(source.Name, source.Waveform.Initial)) },
            Line line => line with { InitialVoltage = null },
            _ => part,
        })],
        HeldNodes = new Dictionary<string, double>(),
        SkipsOperatingPoint = false,
    };

    // Ports count in the circuit's order, so they trade places until that is the order of their numbers.
    private IEnumerable<Part> WithPortsInOrder(Part[] parts)
    {
        static bool IsPort(Part part) => part is Lumped { Role: PartRole.Port };
        Queue<Part> ports = new(parts.Where(IsPort).OrderBy(port => sources.PortNumbers[port.Name]));
        return [.. parts.Select(part => IsPort(part) ? ports.Dequeue() : part)];
    }

    private void CheckReferences(Part part)
    {
        string[] controls = part switch
        {
            ControlledSource { Control: NodeProbe { Nodes: var at } } => [at.Plus, at.Minus],
            ControlledSwitch { Control: var at } => [at.Plus, at.Minus],
            _ => [],
        };
        if (controls.FirstOrDefault(node => Circuit.NodeOf(node) is null) is { } loose)
            throw part.Fault(
                $"{part.Name}: nothing drives its control, {Faults.Quote(loose)}. {Spelling.Suggest(loose, Circuit.NamedNodes)}");
        if (part is ControlledSource { Control: PartProbe { Part: var name } } && Circuit.Find(name) is not TwoTerminalPart)
            throw part.Fault($"{part.Name}: there is no source named {Faults.Quote(name)} for its control.");
        foreach (string winding in part is Coupling coupling ? [coupling.First, coupling.Second] : (string[])[])
        {
            if (Circuit.Find(winding) is not Lumped { Element: Inductor { Henries: > 0 } })
                throw part.Fault($"{part.Name}: there is no inductor named {Faults.Quote(winding)}, or it has no inductance.");
        }
    }
}
