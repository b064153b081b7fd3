using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Formats.Spice;

/// <summary>The circuit that a netlist's parts make, with what one card says of another checked.</summary>
internal sealed class NetlistCircuit
{
    private readonly NetlistContext context;
    private readonly SourceCards sources;

    public NetlistCircuit(Hierarchy hierarchy, Directives directives, NetlistContext context)
    {
        this.context = context;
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
        sources = new(NamedBy("fh").Concat(directives.Probes.Metered)
            .Concat(hierarchy.Cards.SelectMany(entry =>
                ControlledCards.Metered(entry.Card).Select(name => entry.Scope.Prefix + name)))
            .ToHashSet());
        Part[] parts = ReadParts(cards, passives);

        string[] nodes = [.. parts.SelectMany(part => part.Ports).SelectMany(port => new[] { port.Plus, port.Minus }).Distinct()];
        if (context.Faults.Met == 0 && !nodes.Any(node => node != Circuit.Ground))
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
            {
                context.Faults.Add(context.WhyAbsent(word.Key) ?? word.At.Fault(
                    $"There is no node named {word} to give a voltage. {Spelling.Suggest(word.Key, Circuit.NamedNodes)}"));
            }
        }
        foreach (Part part in parts)
            context.Faults.Try(() => CheckReferences(part));
        NoteOptions(parts);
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

    // Those of the cards that are sound.
    private Part[] ReadParts(CardReader[] cards, PassiveCards passives)
    {
        OrderedDictionary<string, Part> parts = [];
        HashSet<string> unsound = new(StringComparer.OrdinalIgnoreCase);
        foreach (CardReader card in cards)
        {
            Part[] made = [];
            bool isSound = context.Try(card.Card, () =>
            {
                made = PartReader.Read(card, passives, sources);
                if (made.FirstOrDefault(part => parts.ContainsKey(part.Name) || unsound.Contains(part.Name)) is { } twin)
                    throw twin.Fault($"Two parts are named '{twin.Name}'. Give each its own name.");
                Array.ForEach(made, PartRules.Check);
            });
            if (!isSound)
                unsound.Add(card.Name);
            foreach (Part part in isSound ? made : [])
                parts[part.Name] = part;
        }
        return [.. parts.Values];
    }

    // Whether these have an effect depends on the parts.
    private void NoteOptions(Part[] parts)
    {
        bool isActive = parts.Any(part => part is ControlledSwitch or Mosfet or BehaviouralSource);
        bool isBent = isActive || parts.Any(part => part is Lumped { Element: INonlinearDevice });
        if (context.Gmin is var (siemens, place))
        {
            if (!isBent)
                context.PassOver("gmin", place);
            else if (siemens < NetlistContext.UsualGmin)
                context.Warn(place, "gmin is taken as 1e-12 S, which is the least that the solver puts across a device.");
        }
        // Only with feedback can there be several DC states.
        bool mayLatch = isActive || (isBent && parts.Any(part => part is ControlledSource));
        foreach ((string what, InputLocation at) in context.Guesses)
        {
            if (mayLatch && !context.Tran.SkipsOperatingPoint)
                context.Warn(at, $"{what} is not used. If the circuit has several DC states, pick one with .ic.");
            else
                context.PassOver(what, at);
        }
    }

    // Ports count in the circuit's order, so they trade places until that is the order of their numbers.
    private IEnumerable<Part> WithPortsInOrder(Part[] parts)
    {
        static bool IsPort(Part part) => part is Lumped { Role: PartRole.Port };
        Queue<Part> ports = new(parts.Where(IsPort).OrderBy(port => sources.PortNumbers[port.Name]));
        return [.. parts.Select(part => IsPort(part) ? ports.Dequeue() : part)];
    }

    private void CheckReferences(Part part)
    {
        IEnumerable<string> controls =
            part.Senses.OfType<NodeProbe>().SelectMany(probe => new[] { probe.Nodes.Plus, probe.Nodes.Minus });
        if (controls.FirstOrDefault(node => Circuit.NodeOf(node) is null) is { } loose)
            throw context.WhyAbsent(loose) ?? part.Fault(
                $"{part.Name}: nothing drives its control, {Faults.Quote(loose)}. {Spelling.Suggest(loose, Circuit.NamedNodes)}");
        if (part.Senses.OfType<PartProbe>().FirstOrDefault(probe => Circuit.Find(probe.Part) is not TwoTerminalPart)
            is { Part: var name })
            throw context.WhyAbsent(name)
                ?? part.Fault($"{part.Name}: there is no source named {Faults.Quote(name)} for its control.");
        foreach (string winding in part is Coupling coupling ? [coupling.First, coupling.Second] : (string[])[])
        {
            if (Circuit.Find(winding) is not Lumped { Element: Inductor { Henries: > 0 } })
                throw context.WhyAbsent(winding)
                    ?? part.Fault($"{part.Name}: there is no inductor named {Faults.Quote(winding)}, or it has no inductance.");
        }
    }
}
