using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>Where a driver's wave enters the lines, the junctions that it passes, and the ends that it comes to.</summary>
internal sealed class DrivenNet
{
    /// <summary>
    /// A branch is a stub if its delay is under the first share of the edge, or the second of the way that goes on.
    /// </summary>
    private const double LumpedShare = 0.25, StubShare = 0.4;

    /// <summary>Each end is measured by solving all the parts.</summary>
    private const int MostParts = 300, MostEnds = 32;

    private readonly Lazy<Site[]> stubs;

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
        OrderedDictionary<int, (int Depth, int From, double Delay)> reached = new() { [start] = (0, 0, 0) };
        List<(int Group, Site Site)> leaves = [];
        for (int k = 0; k < reached.Count; k++)
        {
            (int group, (int depth, _, double delay)) = reached.GetAt(k);
            (int Group, Line Line)[] beyond =
                [.. ends[group].Select(end => (groupOf(Site.NodesOf(end.Line, !end.IsFar)), end.Line))];
            foreach ((int other, Line line) in beyond.Where(other => other.Group != 0))
                reached.TryAdd(other, (depth + 1, group, delay + (line.Model.CarriesWaves ? line.Model.Delay : 0)));
            bool leadsOn = beyond.Any(other => other.Group == 0 || reached[other.Group].Depth > depth);
            Site[] sites = [.. ends[group].GroupBy(end => Site.NodesOf(end.Line, end.IsFar)).Select(same =>
                new Site(
                    [.. same.Select(end => (end.Line.Name, end.IsFar))], [.. parts[group]], group == start) { Delay = delay })];
            (group == start ? Starts : leadsOn ? Between : Ends).AddRange(sites);
            leaves.AddRange(group == start || leadsOn ? [] : sites.Select(site => (group, site)));
        }

        // An end is a stub's if it is close to where it leaves the way to a farther load.
        IEnumerable<int> Way(int group) => group == 0 ? [] : Way(reached[group].From).Prepend(group);
        double edge = Driver.Waveform.Timing is { Jumps: false, Edge: < double.PositiveInfinity and var rise } ? rise : 0;
        (int Group, Site Site)[] ranked = [.. leaves.OrderBy(leaf => (!leaf.Site.IsBare, Spacing.Round(leaf.Site.Delay, 9)))];
        stubs = new(() => [.. ranked.Where((leaf, k) => ranked.Skip(k + 1).Any(other =>
        {
            int fork = Way(leaf.Group).Intersect(Way(other.Group)).First();
            double own = leaf.Site.Delay - reached[fork].Delay, onward = other.Site.Delay - reached[fork].Delay;
            return fork != leaf.Group && (own < LumpedShare * edge || (fork != start && own < StubShare * onward));
        })).Select(leaf => leaf.Site)]);
    }

    public Source Driver { get; }

    public List<Site> Starts { get; } = [];

    public List<Site> Between { get; } = [];

    public List<Site> Ends { get; } = [];

    /// <summary>The ends of short branches. To an edge they are lumps on the way, and not places to terminate.</summary>
    public IReadOnlyList<Site> Stubs => Driver.Waveform is Sine ? [] : stubs.Value;

    /// <summary>The ends that have a load and are no stubs. A bare end counts only if the lines lead nowhere else.</summary>
    public List<Site> TrueEnds => [.. Ends.Where(site => !site.IsBare || Ends.TrueForAll(each => each.IsBare)).Except(Stubs)];

    /// <exception cref="InputException">Matching means nothing for the circuit, or it is too large.</exception>
    public static DrivenNet ForMatching(Circuit circuit)
    {
        DrivenNet net = new(circuit);
        if (circuit.Parts.Count > MostParts || net.Starts.Count + net.TrueEnds.Count > MostEnds)
            throw Refusal($"Terminations are chosen for circuits of up to {MostParts} parts and {MostEnds} ends.");
        string? both = net.Starts.SelectMany(site => site.Ends, (_, end) => end.Line).Distinct()
            .Select(name => (Line)circuit.Find(name)!).Where(line => line.IsCoupled).CountBy(line => line.Strand!.Bundle.Name)
            .FirstOrDefault(bundle => bundle.Value > 1).Key;
        return both is null ? net : throw Refusal($"{net.Driver.Name} drives more than one conductor of {both}, and those "
            + "cannot be matched one at a time. A differential pair is matched by twice its odd impedance between them.");
    }

    /// <summary>
    /// The loaded impedance over the bare one, 1 / sqrt(1 + Cd/C0): C0 is the capacitance of the lines that lead to the true
    /// ends, and Cd that of the stubs and of the parts on the way.
    /// </summary>
    public double Loading(Circuit circuit, double frequency)
    {
        static double Farads(Line line) => line.Model.At(line.Model.Length / 2).C * line.Model.Length;
        double Shunting(Lumped part) => part.Element switch
        {
            Diode diode => diode.JunctionCapacitance,
            Impedance ohms when ohms.At(frequency) is { Imaginary: < 0 } z => (1 / z).Imaginary / (Math.Tau * frequency),
            _ => 0,
        };
        double stubs = Stubs.Sum(site => Farads((Line)circuit.Find(site.Ends[0].Line)!)),
            main = Starts.Concat(Between).Concat(Ends).SelectMany(site => site.Ends, (_, end) => end.Line).Distinct()
                .Sum(name => Farads((Line)circuit.Find(name)!)) - stubs;
        double parts = Between.Concat(Stubs).SelectMany(site => site.Parts).OfType<Lumped>().Distinct()
            .Where(part => part.Nodes.Plus == Circuit.Ground || part.Nodes.Minus == Circuit.Ground).Sum(Shunting);
        return main > 0 ? 1 / Math.Sqrt(1 + ((stubs + parts) / main)) : 1;
    }

    /// <summary>Null where the circuit has no one driver that is wired to a line.</summary>
    public static DrivenNet? Find(Circuit circuit)
    {
        try
        {
            return new(circuit);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static InputException Refusal(string cause) =>
        new($"{cause} To compare designs of your own, write each as a case and name them all.");

    private static Source DriverOf(Circuit circuit)
    {
        if (circuit.Parts.OfType<Block>().FirstOrDefault() is { } block)
            throw Refusal($"{block.Name} is a measured block, which has no Z0 to match. A sweep can try values beside it.");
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
            if (supply is { Waveform: Dc, Buffer: null, Signal: Signal.Voltage, Impedance: null or Resistor { Ohms: 0 } }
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
