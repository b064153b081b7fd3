using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Theory;
using static TlTransient.Reporting.Captions;

namespace TlTransient.Reporting;

/// <summary>What a run found, in a few plain sentences.</summary>
internal static class Findings
{
    private const int MostOfAKind = 3;

    public static string Percent(double fraction) => TextTable.Percent(Math.Round(fraction, 4), Math.Abs(fraction) < 0.1 ? 2 : 3);

    /// <summary>What is launched, and what the resistive ends and joints do with it.</summary>
    public static IEnumerable<string> Reflections(Lattice lattice)
    {
        if (lattice.Waves is [var first, ..])
        {
            yield return $"The first wave is {Value(first.Volts, "V")} and {Value(Math.Abs(first.Amps), "A")}, "
                + $"and crosses {first.Line.Name} in {Value(first.Arrives - first.Departs, "s")}.";
        }
        else if (lattice.Circuit.Lines is [{ Model.CarriesWaves: true } only])
        {
            yield return $"A wave crosses {only.Name} in {Value(only.Model.Delay, "s")}.";
        }
        if (lattice.Paths.Count == 0)
            yield break;
        IEnumerable<Scatterer> telling = lattice.Junctions.Where(junction => junction is { IsResistive: true, Sides.Count: > 0 })
            .OrderByDescending(junction => junction.Parts.Any(part => part is Lumped { Role: PartRole.Load }))
            .ThenByDescending(junction => junction.Parts.Any(part => part is Source));
        foreach (Scatterer junction in telling.Take(MostOfAKind))
        {
            LineSide side = junction.Sides[0];
            double gamma = junction.Gains(lattice.Stop)[0, 0];
            string place = junction.Sides.Count > 1 ? $"The junction at the {(side.IsFar ? "end" : "start")} of {side.Line.Name}"
                : junction.Parts.Any(part => part is Source) ? $"The source {(lattice.Circuit.Sources.Count > 1 ? $"on {side.Line.Name}" : "end")}"
                : junction.Parts is [Lumped { Role: PartRole.Load }] && lattice.Circuit.Parts.Count(part => part is Lumped { Role: PartRole.Load }) == 1 ? "The load"
                : $"The {(side.IsFar ? "far" : "near")} end of {side.Line.Name}";
            string when = junction.Moves.Count > 0 ? " once the switch has moved" : "";
            yield return Math.Abs(gamma) < 5e-4
                ? $"{place} is matched{when}, and reflects nothing."
                : $"{place} reflects {Percent(Math.Abs(gamma))} of a wave's voltage{(gamma < 0 ? ", inverted" : "")}{when} (Γ = {Value(gamma, "")}).";
        }
    }

    /// <summary>The last probes, which are nearest the destination, and any that has a limit.</summary>
    public static IEnumerable<string> Probes(SimulationResult result, Measurements measured) => measured.Probes.Reverse()
        .OrderByDescending(figures => result.Case.Limits.Any(limit => limit.Probe == figures.Probe.Label))
        .ThenBy(figures => figures.Probe.Signal)
        .Take(MostOfAKind)
        .Select(figures => Describe(figures, result[figures.Probe.Label]));

    public static IEnumerable<string> Energy(SimulationResult result)
    {
        EnergyAccount energy = result.Energy;
        double given = energy.StoredAtStart + energy.Parts.Sum(part => Math.Max(0, part.Supplied));
        PartEnergy[] loads = [.. energy.Parts.Where(part => result.Case.Circuit.Find(part.Part) is Lumped { Role: PartRole.Load })];
        if (given > 0 && loads.Sum(part => part.Dissipated) / given is >= 1e-3 and var share)
        {
            yield return $"Of the {Value(given, "J")} put in by {Value(result.Stop, "s")}, "
                + $"{(loads.Length > 1 ? "the loads take" : $"{loads[0].Part} takes")} {Percent(share)}.";
        }
    }

    private static string Describe(ProbeFigures figures, Trace trace)
    {
        (string name, string unit) = (figures.Probe.Label, figures.Probe.Unit);
        double peak = Math.Abs(figures.Max) >= Math.Abs(figures.Min) ? figures.Max : figures.Min;
        string Level(double value) => Value(Math.Abs(value) < 1e-6 * Math.Abs(peak) ? 0 : value, unit);
        if (figures.Max - figures.Min <= 1e-9 * Math.Abs(peak))
            return $"{name} stays at {Level(peak)}.";
        if (figures is not { Level: { } level, Overshoot: { } overshoot })
        {
            double when = trace.Times[trace.Values.TakeWhile(value => Math.Abs(value - peak) > 1e-6 * Math.Abs(peak)).Count()];
            return $"{name} ranges from {Level(figures.Min)} to {Level(figures.Max)}, and peaks at t = {Value(when, "s")}.";
        }
        return $"{name} goes from {Level(figures.Initial)} {(figures.Settling is null ? "towards" : "to")} {Level(level)}, "
            + (overshoot < 5e-4 ? "with no overshoot" : $"overshoots by {Percent(overshoot)}")
            + (figures.Settling is { } settling ? $", and has settled to 2% after {Value(settling, "s")}." : ", and does not settle to 2% in the time that it has.");
    }
}
