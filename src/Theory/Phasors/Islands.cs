using System.Numerics;
using TlTransient.Circuits;

namespace TlTransient.Theory;

/// <summary>
/// Groups of nodes that current can pass between. Each has one node that counts as zero volts: ground, or its own return.
/// </summary>
internal sealed class Islands
{
    private readonly OrderedDictionary<string, int> numbers = new() { [Circuit.Ground] = 0 };
    private readonly DisjointSets sets;

    public Islands(Circuit circuit, Func<Part, bool> conducts)
    {
        // A set is known by its lowest member, so returns are numbered first, and those of lines before the rest.
        Terminals[] ports = [.. circuit.Parts.OrderBy(part => part is not Line).SelectMany(part => part.Ports)];
        foreach (string node in ports.Select(port => port.Minus).Concat(ports.Select(port => port.Plus)))
            numbers.TryAdd(node, numbers.Count);
        sets = new(numbers.Count);
        foreach (Terminals port in circuit.Parts.Where(conducts).SelectMany(part => part.Ports))
            sets.Join(numbers[port.Plus], numbers[port.Minus]);
    }

    public IEnumerable<string> Nodes => numbers.Keys;

    public string ReturnOf(string node) => numbers.GetAt(sets.Find(numbers[node])).Key;

    /// <summary>An island's return has no equation of its own, so the currents pushed into each island must balance.</summary>
    public void RefuseStrandedCurrent(IEnumerable<(Source Source, Complex Amps)> pushes)
    {
        var crossings = pushes
            .Where(push => push.Amps != 0 && ReturnOf(push.Source.Nodes.Plus) != ReturnOf(push.Source.Nodes.Minus))
            .SelectMany(push => new (Source Source, string Node, Complex Amps)[]
            {
                (push.Source, push.Source.Nodes.Plus, push.Amps),
                (push.Source, push.Source.Nodes.Minus, -push.Amps),
            });
        foreach (var island in crossings.GroupBy(crossing => ReturnOf(crossing.Node)))
        {
            Complex net = island.Aggregate(Complex.Zero, (sum, crossing) => sum + crossing.Amps);
            Source source = island.First().Source;
            if (net.Magnitude > 1e-12 * island.Max(crossing => crossing.Amps.Magnitude))
                throw source.Fault($"There is no steady state: the current of {source.Name} has no way back. Give it a z.");
        }
    }
}
