using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>The nodes that a wire leads to from something that moves, and how soon. Coupling is no wire.</summary>
internal sealed class DrivenNodes
{
    private readonly Dictionary<string, double> delays = [];
    private readonly HashSet<string> still;

    public DrivenNodes(Circuit circuit)
    {
        // Returns, stiff supplies and shorts pass nothing on.
        still =
        [
            Circuit.Ground, .. circuit.Lines.Where(line => line.Strand is not null).SelectMany(line => line.Ports, (_, port) =>
                port.Minus),
            .. circuit.Sources.Where(source => source is
                { Waveform: Dc, Buffer: null, Signal: Signal.Voltage, Impedance: null or Resistor { Ohms: 0 }, Nodes.Minus: Circuit.Ground })
                .Select(source => source.Nodes.Plus),
            .. circuit.Parts.OfType<Lumped>()
                .Where(part => part is { Element: Resistor { Ohms: 0 }, Nodes.Minus: Circuit.Ground })
                .Select(part => part.Nodes.Plus),
        ];
        ILookup<string, Part> partsAt = circuit.Parts.SelectMany(part => part is Block block ? block.AsLines() : [part])
            .SelectMany(part => Nodes(part).Concat(Controls(part, circuit)), (part, node) => (part, node))
            .ToLookup(each => each.node, each => each.part);
        PriorityQueue<string, double> queue = new(circuit.Parts.Where(Moves).SelectMany(Nodes).Select(node => (node, 0.0)));
        while (queue.TryDequeue(out string? node, out double delay))
        {
            if (still.Contains(node) || !delays.TryAdd(node, delay))
                continue;
            foreach (Part part in partsAt[node])
                queue.EnqueueRange(Nodes(part), delay + (part is Line { Model.CarriesWaves: true } line ? line.Model.Delay : 0));
        }
    }

    public static bool Moves(Part part) => part switch
    {
        Source source => source.Waveform is not Dc,
        Line line => line.Sources.Count > 0 || line.InitialVoltage is not (null or 0),
        _ => part is Lumped { Element: TimedSwitch } or BehaviouralSource { Pace: not null },
    };

    public bool IsStill(string node) => still.Contains(node);

    public bool Has(string node) => delays.ContainsKey(node);

    /// <summary>Null if no wire leads to the line.</summary>
    public bool? EntersFar(Line line) => (When(line.Near), When(line.Far)) switch
    {
        (double.PositiveInfinity, double.PositiveInfinity) => Moves(line) ? false : null,
        var (near, far) => far < near,
    };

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

    private double When(Terminals port) => delays.GetValueOrDefault(port.Plus, double.PositiveInfinity);
}
