using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Reporting;
using TlTransient.Theory;

namespace TlTransient.Lab;

/// <summary>A line, which the page stretches to fit, or the parts between two lines.</summary>
internal sealed record Piece(Line? Line, JunctionSketch? Sketch, bool StartsChain);

/// <summary>
/// The schematic as one row, so that the waves can be plotted straight under it. Branches follow the main path, and a
/// name such as J1 marks the two places that are one.
/// </summary>
internal sealed class Strip
{
    private const int MostLinesWithParts = 10, MostLoneJunctions = 3;

    private readonly Dictionary<string, Scatterer> junctionOf;
    private readonly HashSet<Scatterer> drawn = [];
    private readonly Dictionary<string, string> joints = [];

    public Strip(Circuit circuit)
    {
        List<Scatterer> junctions = Scatterer.Split(circuit);
        junctionOf = junctions.SelectMany(junction => junction.Sides, (junction, side) => (side.Key, junction)).ToDictionary();
        bool withParts = circuit.Lines.Count <= MostLinesWithParts;
        foreach (List<Line> chain in circuit.Lines.Count > Filming.MostLines ? [] : LinePanel.Chains(circuit, junctions))
        {
            for (int k = 0; k <= chain.Count; k++)
            {
                LineSide? left = k > 0 ? new(chain[k - 1], IsFar: true) : null;
                LineSide? right = k < chain.Count ? new(chain[k], IsFar: false) : null;
                Pieces.Add(new(null, withParts ? Draw(left, right) : null, StartsChain: k == 0));
                if (k < chain.Count)
                    Pieces.Add(new(chain[k], null, StartsChain: false));
            }
        }
        foreach (Scatterer junction in junctions.Where(_ => circuit.Lines.Count == 0).Take(MostLoneJunctions))
        {
            drawn.Add(junction);
            Pieces.Add(new(null, new(junction.Parts, null, null, []), StartsChain: true));
        }
        IsWhole = drawn.Count == junctions.Count && Pieces.TrueForAll(piece => piece.Sketch?.IsWhole ?? true);
        Nodes = [.. Pieces.SelectMany(piece => piece.Sketch?.Nodes ?? []).Select(node => Probe.Voltage(node.Name)).Distinct()];
    }

    public List<Piece> Pieces { get; } = [];

    /// <summary>The voltages of the nodes along the row.</summary>
    public List<Probe> Nodes { get; }

    /// <summary>Whether every part has its own symbol in the row.</summary>
    public bool IsWhole { get; }

    private JunctionSketch? Draw(LineSide? left, LineSide? right)
    {
        LineSide[] sides = [.. new[] { left, right }.OfType<LineSide>()];
        if (!junctionOf.TryGetValue(sides[0].Key, out Scatterer? junction))
            return null;
        return drawn.Add(junction)
            ? new(junction.Parts, left?.Port, right?.Port,
                [.. junction.Sides.Where(side => !sides.Any(own => own.Key == side.Key)).Select(Mark)])
            : new([], left?.Port, right?.Port, [.. sides.Select(Mark)]);
    }

    private (Terminals Port, string Name) Mark(LineSide side)
    {
        joints.TryAdd(side.Port.Plus, $"J{joints.Count + 1}");
        return (side.Port, joints[side.Port.Plus]);
    }
}
