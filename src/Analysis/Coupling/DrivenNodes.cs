using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>The nodes that a wire leads to from something that moves, and how soon. Coupling is no wire.</summary>
internal sealed class DrivenNodes
{
    /// <summary>A node is a supply if it is held by less than this share of the lines' impedance.</summary>
    private const double Stiff = 0.05;

    private readonly Dictionary<string, (double Delay, Part Origin)> reached = [];
    private readonly HashSet<string> still;
    private readonly Circuit circuit;

    /// <param name="origins">By default, all that move.</param>
    public DrivenNodes(Circuit circuit, IEnumerable<Part>? origins = null)
    {
        this.circuit = circuit;
        still = Supplies(circuit);
        ILookup<string, Part> partsAt = circuit.Parts.SelectMany(part => part is Block block ? block.AsLines() : [part])
            .SelectMany(part => Nodes(part).Concat(Controls(part, circuit)), (part, node) => (part, node))
            .ToLookup(each => each.node, each => each.part);
        PriorityQueue<(string Node, Part Origin), double> queue =
            new((origins ?? circuit.Parts.Where(Moves)).SelectMany(Nodes, (part, node) => ((node, part), 0.0)));
        while (queue.TryDequeue(out var next, out double delay))
        {
            if (still.Contains(next.Node) || !reached.TryAdd(next.Node, (delay, next.Origin)))
                continue;
            foreach (Part part in partsAt[next.Node])
            {
                queue.EnqueueRange(Nodes(part).Select(node => (node, next.Origin)),
                    delay + (part is Line { Model.CarriesWaves: true } line ? line.Model.Delay : 0));
            }
        }
    }

    public static bool Moves(Part part) => part switch
    {
        Source source => source.Waveform is not Dc,
        Line line => line.Sources.Count > 0 || line.InitialVoltage is not (null or 0),
        _ => part is Lumped { Element: TimedSwitch } or BehaviouralSource { Pace: not null },
    };

    public bool IsStill(string node) => still.Contains(node);

    public bool Has(string node) => reached.ContainsKey(node);

    /// <summary>The seconds that a wave takes to reach a probe; null if no wire leads there.</summary>
    public double? Delay(Probe probe) => circuit.Resolve(probe) switch
    {
        PairProbe pair => pair.Terms.Min(term => Delay(term.Probe)),
        LineProbe along when circuit.Find(along.Line) is Line line => EntersFar(line) is { } isFar
            ? Entry(line).Delay + (line.Model.CarriesWaves ? line.Model.Delay * (isFar ? 1 - along.Fraction : along.Fraction) : 0)
            : null,
        var other => (other is NodeProbe { Nodes: var at } ? [at.Plus, at.Minus] : Nodes(circuit.Find(((PartProbe)other).Part)!))
            .Min(node => reached.TryGetValue(node, out var first) ? first.Delay : (double?)null),
    };

    /// <summary>Null if no wire leads to the line.</summary>
    public bool? EntersFar(Line line) => (When(line.Near), When(line.Far)) switch
    {
        (double.PositiveInfinity, double.PositiveInfinity) => Moves(line) ? false : null,
        var (near, far) => far < near,
    };

    /// <summary>The part whose wave is the first at a driven line, and the seconds that it takes to get there.</summary>
    public (double Delay, Part Origin) Entry(Line line) =>
        reached.GetValueOrDefault((EntersFar(line) == true ? line.Far : line.Near).Plus, (0, line));

    // Returns, and what a supply, a short or a decoupling capacitor holds to them. These pass nothing on.
    private static HashSet<string> Supplies(Circuit circuit)
    {
        Line[] strands = [.. circuit.Lines.Where(line => line.Strand is not null)];
        double ohms = Stiff * strands.Select(line => line.Model.Front(0).Z0).DefaultIfEmpty().Min();
        double hertz = 0.35 / Math.Clamp(Solver.Timescales.Of(circuit).Edge, 1e-11, 1);
        bool Holds(OnePort? element) => element is null || (element is Impedance own && own.At(hertz).Magnitude <= ohms);
        ILookup<string, string> ties = circuit.Parts.OfType<TwoTerminalPart>().Where(part => part switch
            {
                Source source => source is { Waveform: Dc, Buffer: null, Signal: Signal.Voltage } && Holds(source.Impedance),
                _ => part is Lumped lumped && Holds(lumped.Element),
            })
            .SelectMany(part => new[] { part.Nodes, new(part.Nodes.Minus, part.Nodes.Plus) })
            .ToLookup(tie => tie.Plus, tie => tie.Minus);
        HashSet<string> still = [Circuit.Ground, .. strands.SelectMany(line => line.Ports, (_, port) => port.Minus)];
        HashSet<string> driven = [.. circuit.Sources.Where(Moves).SelectMany(Nodes)];
        for (Queue<string> queue = new(still); queue.TryDequeue(out string? node);)
        {
            foreach (string other in ties[node].Where(other => !driven.Contains(other) && still.Add(other)))
                queue.Enqueue(other);
        }
        return still;
    }

    private static IEnumerable<string> Nodes(Part part) => part.Ports.SelectMany(port => new[] { port.Plus, port.Minus });

    private static IEnumerable<string> Controls(Part part, Circuit circuit) => part.Senses.Select(circuit.Resolve)
        .SelectMany(control => control switch
        {
            NodeProbe node => [node.Nodes.Plus, node.Nodes.Minus],
            PartProbe through => Nodes(circuit.Find(through.Part)!),
            _ => [],
        })
        .Concat(part is not Lumped { Element: Inductor } ? [] : circuit.Parts.OfType<Coupling>()
            .Where(k => k.First == part.Name || k.Second == part.Name)
            .SelectMany(k => Nodes(circuit.Find(k.First)!).Concat(Nodes(circuit.Find(k.Second)!))));

    private double When(Terminals port) => reached.TryGetValue(port.Plus, out var at) ? at.Delay : double.PositiveInfinity;
}
