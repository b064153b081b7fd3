using TlTransient.Circuits;
using TlTransient.Theory;
using static TlTransient.Reporting.Captions;

namespace TlTransient.Reporting;

/// <summary>What the ends and the junctions do with a wave: the loads first, and then whatever reflects most.</summary>
internal static class ReflectionFindings
{
    private const int Most = 4;

    public static IEnumerable<string> Of(Lattice lattice, NetworkLayout layout)
    {
        if (lattice.Paths.Count == 0 || lattice.Junctions.Count > Lattice.MostToVet)
            return [];

        // A junction is seen from the side of the source.
        int Seen(Scatterer junction) =>
            Math.Max(0, junction.Sides.ToList().FindIndex(side => side.IsFar != layout.IsReversed(side.Line)));
        double Gamma(Scatterer junction) => junction.IsResistive ? junction.Gains(lattice.Stop)[Seen(junction), Seen(junction)] : 1;
        return lattice.Junctions.Where(junction => junction.Sides.Count > 0)
            .GroupBy(junction => (IsEnd: junction.Sides.Count == 1, Text: Reflection(junction, Gamma(junction))))
            .OrderByDescending(same => same.Any(junction => junction.Parts.Any(Findings.IsLoad)))
            .ThenByDescending(same => Math.Abs(Gamma(same.First()))).Take(Most)
            .Select(same => $"{Places([.. same.Select(junction => (junction, junction.Sides[Seen(junction)]))], lattice.Circuit)} "
                + $"{same.Key.Text}.");
    }

    private static string Places((Scatterer Junction, LineSide Side)[] places, Circuit circuit)
    {
        static string? Node(LineSide side) => side.Port.Plus is [not Circuit.UnnamedMark, ..] and not Circuit.Ground and var node
            ? $"“{node}”"
            : null;
        static string End(LineSide side) => $"{(side.IsFar ? "far" : "near")} end";
        (Scatterer junction, LineSide first) = places[0];
        if (junction.Sides.Count > 1)
        {
            return places.Length > 1
                ? $"Seen from the source, each junction after {Findings.List(places.Select(place => place.Side.Line.Name))}"
                : $"Seen from {Called(first.Line)}, the junction at {(Node(first) is { } node ? $"node {node}" : $"its {End(first)}")}";
        }
        return places.Length > 1
                ? $"Each of the ends at {Findings.List(places.Select(place => Node(place.Side) ?? $"the {End(place.Side)} of {place.Side.Line.Name}"))}"
            : junction.Parts.Any(part => part is Source) && circuit.Sources.Count == 1 ? "The source end"
            : junction.Parts.Any(Findings.IsLoad) && circuit.Parts.Count(Findings.IsLoad) == 1 ? "The load"
            : Node(first) is { } name ? $"The end at {name}"
            : $"The {End(first)} of {Called(first.Line)}";
    }

    private static string Reflection(Scatterer junction, double gamma)
    {
        if (!junction.IsResistive)
        {
            return junction.Parts.Any(LatticeLimits.IsNonlinear) ? "is not linear, so what it reflects depends on the level"
                : junction.Parts.All(Scatterer.IsPlain) ? "has too many parts to sum up"
                : "is reactive, so what it reflects depends on the speed of the edge";
        }
        string when = junction.Moves.Count > 0 ? ", once the switch has moved" : "";
        return Math.Abs(gamma) switch
        {
            // Loss makes Z0 complex, so a resistor matches it only at high frequencies.
            < 1e-9 when junction.Sides.Any(side => side.Line.Model.Conductor is not null) => $"is matched for fast edges{when}",
            < 1e-9 => $"is matched and reflects nothing{when}",
            < 0.01 => $"is nearly matched and reflects less than 1%{when}",
            var size =>
                $"reflects {Percent(size)} of a wave's voltage{(gamma < 0 ? ", inverted" : "")} (Γ\u00a0=\u00a0{Value(gamma, "")}){when}",
        };
    }
}
