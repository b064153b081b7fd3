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

        // A junction is seen from the side of the source. A line from which nothing gets through it, as at a buffer, ends there.
        IEnumerable<Place> Seen(Scatterer junction)
        {
            int first = Math.Max(0, junction.Sides.ToList().FindIndex(side => side.IsFar != layout.IsReversed(side.Line)));
            double[,]? gains = junction.IsResistive ? junction.Gains(lattice.Stop) : null;
            bool Ends(int k) => Enumerable.Range(0, junction.Sides.Count).All(row => row == k || gains?[row, k] == 0);
            bool isOneWay = junction.Parts.Any(part => part.Senses.Any() || part is Mosfet);
            return junction.Sides.Index().Where(side => side.Index == first || (isOneWay && Ends(side.Index)))
                .Select(side => new Place(junction, side.Item, gains?[side.Index, side.Index] ?? 1)
                {
                    IsEnd = junction.Sides.Count == 1 || side.Index != first,
                });
        }

        // A junction with a source in it is met only by waves that come back, so it is told apart.
        return lattice.Junctions.Where(junction => !IsCoupled(junction)).SelectMany(Seen)
            .OrderByDescending(place => Math.Round(Math.Abs(place.Gamma), 6))
            .GroupBy(place => (place.IsEnd, place is { IsEnd: false, IsDriven: true },
                place.IsMismatch ? $"{place.IsSource}" : place.Reflection))
            .OrderByDescending(same => same.Any(place => place.Junction.Parts.Any(Findings.IsLoad))).Take(Most)
            .Select(same => Sentence([.. same], lattice.Circuit));
    }

    /// <summary>Whether a coupled line ends there, so that no one Γ describes it.</summary>
    public static bool IsCoupled(Scatterer junction) =>
        junction.Sides.Any(side => side.Line.IsCoupled) || junction.Parts.Any(part => part.Name[0] == Circuit.UnnamedMark);

    private static string Sentence(Place[] places, Circuit circuit)
    {
        Place first = places[0];
        if (places.Length == 1)
            return $"{Alone(first, circuit)} {first.Reflection}.";
        (string view, string kind) = first.IsEnd ? ("", places.All(place => place.IsSource) ? "driven end" : "end")
            : first.IsDriven ? ("To a wave that returns, ", "driven junction")
            : ("Seen from the source, ", "junction");
        IEnumerable<string> gammas = places.Select(place => $"{Value(place.Gamma, "")} {place.Where}");
        string sentence = places.All(place => place.Reflection == first.Reflection)
            ? $"{view}each {kind} ({Findings.List(places.Select(place => place.Where))}) {first.Reflection}."
            : $"{view}the {kind}s reflect: Γ is {Findings.List(gammas)}.";
        return char.ToUpperInvariant(sentence[0]) + sentence[1..];
    }

    private static string Alone(Place place, Circuit circuit) =>
        !place.IsEnd
            ? $"{(place.IsDriven ? "To a wave that returns on" : "Seen from")} {Called(place.Side.Line)}, the junction at "
                + (place.Node is { } node ? $"node {node}" : $"its {place.End}")
        : place.IsSource && circuit.Sources.Count == 1 ? "The source end"
        : place.Junction.Parts.Any(Findings.IsLoad) && circuit.Parts.Count(Findings.IsLoad) == 1 ? "The load"
        : place.Node is { } name ? $"The end at {name}"
        : $"The {place.End} of {Called(place.Side.Line)}";

    private static string Reflection(Scatterer junction, double gamma)
    {
        if (!junction.IsResistive)
        {
            return !junction.Parts.All(PartKinds.IsLinear) ? "is not linear, so what it reflects depends on the level"
                : junction.Parts.All(Scatterer.IsPlain) ? "has too many parts to sum up"
                : "is reactive, so what it reflects depends on the speed of the edge";
        }
        string when = junction.Moves.Count > 0 ? ", once the switch has moved" : "";
        return Math.Abs(gamma) switch
        {
            // Loss makes Z0 complex, so a resistor matches it only at high frequencies.
            < 1e-9 when junction.Sides.Any(side => HasComplexZ0(side.Line.Model)) => $"is matched for fast edges{when}",
            < 1e-9 => $"is matched and reflects nothing{when}",
            < 0.01 => $"is nearly matched and reflects less than 1%{when}",
            var size =>
                $"reflects {Percent(size)} of a wave's voltage{(gamma < 0 ? ", inverted" : "")} (Γ = {Value(gamma, "")}){when}",
        };
    }

    // Only a distortionless line, with R/L = G/C, keeps a real Z0 in spite of loss.
    private static bool HasComplexZ0(LineModel model) => model.Conductor is not null || model.Dielectric is not null
        || (model.At(0) is var at && Math.Abs((at.R * at.C) - (at.G * at.L)) > 1e-6 * ((at.R * at.C) + (at.G * at.L)));

    private sealed record Place(Scatterer Junction, LineSide Side, double Gamma)
    {
        public bool IsEnd { get; init; }

        public bool IsDriven => Junction.Parts.Any(part => part is Source);

        public bool IsSource => Junction.Sides.Count == 1 && IsDriven;

        /// <summary>Whether Γ says all that there is to say.</summary>
        public bool IsMismatch => Junction is { IsResistive: true, Moves.Count: 0 } && Math.Abs(Gamma) >= 0.01;

        public string Reflection => ReflectionFindings.Reflection(Junction, Gamma);

        public string? Node =>
            Side.Port.Plus is [not Circuit.UnnamedMark, ..] and not Circuit.Ground and var node ? $"“{node}”" : null;

        public string End => Side.IsFar ? "far end" : "near end";

        public string Where => Node is { } node ? $"at {node}" : $"{(Side.IsFar ? "after" : "before")} {Side.Line.Name}";
    }
}
