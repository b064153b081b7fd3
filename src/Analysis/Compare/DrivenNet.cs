using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>Where a driver's wave enters the lines, the junctions that it passes, and the ends that it comes to.</summary>
internal sealed class DrivenNet
{
    /// <exception cref="InputException">Matching means nothing for this circuit.</exception>
    public DrivenNet(Circuit circuit)
    {
        Driver = DriverOf(circuit);
        Func<Terminals, int> groupOf = Groups(circuit);
        ILookup<int, Part> parts =
            circuit.Parts.OfType<TwoTerminalPart>().ToLookup(part => groupOf(part.Nodes), Part (part) => part);
        var ends = circuit.Lines.SelectMany(line => new[] { (Line: line, IsFar: false), (Line: line, IsFar: true) })
            .ToLookup(end => groupOf(Site.NodesOf(end.Line, end.IsFar)));
        int start = groupOf(Driver.Nodes);
        if (start == 0 || !ends.Contains(start))
            throw Refusal($"{Driver.Name} is not wired to a line, so there is no end to match.");

        // Breadth first. A group from which no line leads farther from the driver is an end; so is the place where a loop closes.
        OrderedDictionary<int, int> depths = new() { [start] = 0 };
        for (int k = 0; k < depths.Count; k++)
        {
            (int group, int depth) = depths.GetAt(k);
            int[] beyond = [.. ends[group].Select(end => groupOf(Site.NodesOf(end.Line, !end.IsFar)))];
            foreach (int other in beyond.Where(other => other != 0))
                depths.TryAdd(other, depth + 1);
            bool leadsOn = beyond.Any(other => other == 0 || depths[other] > depth);
            IEnumerable<Site> sites = ends[group].GroupBy(end => Site.NodesOf(end.Line, end.IsFar))
                .Select(same => new Site([.. same.Select(end => (end.Line.Name, end.IsFar))], [.. parts[group]], group == start));
            (group == start ? Starts : leadsOn ? Between : Ends).AddRange(sites);
        }
    }

    public Source Driver { get; }

    public List<Site> Starts { get; } = [];

    public List<Site> Between { get; } = [];

    public List<Site> Ends { get; } = [];

    public static InputException Refusal(string cause) =>
        new($"{cause} To compare designs of your own, write each as a case and name them all.");

    private static Source DriverOf(Circuit circuit)
    {
        if (circuit.Lines.Count == 0)
            throw Refusal("The circuit has no line, so there is nothing to match.");
        return circuit.Sources.Where(source => source.Waveform is not Dc).ToArray() switch
        {
            [var only] => only,
            [] => throw Refusal("Matching needs a driver: a source with an edge, a pulse or a sine. This circuit has none."),
            [var first, var second, ..] => throw Refusal(
                $"Both {first.Name} and {second.Name} launch waves, so no end is the source's or the load's alone."),
        };
    }

    // Lumped parts join nodes into groups. Ground and stiff supplies, which are group 0, join nothing.
    private static Func<Terminals, int> Groups(Circuit circuit)
    {
        Dictionary<string, int> numbers = new() { [Circuit.Ground] = 0 };
        foreach (Source supply in circuit.Sources)
        {
            if (supply is { Waveform: Dc, Signal: Signal.Voltage, Impedance: null or Resistor { Ohms: 0 } }
                && supply.Nodes.Minus == Circuit.Ground)
                numbers[supply.Nodes.Plus] = 0;
        }
        var sets = new DisjointSets(1);
        int Number(string node) => numbers.TryGetValue(node, out int number) ? number : numbers[node] = sets.Add();
        foreach (Terminals pair in circuit.Parts.SelectMany(part => part.Ports))
        {
            if ((Number(pair.Plus), Number(pair.Minus)) is ( > 0 and var plus, > 0 and var minus))
                sets.Join(plus, minus);
        }
        return pair => sets.Find(Math.Max(Number(pair.Plus), Number(pair.Minus)));
    }
}
