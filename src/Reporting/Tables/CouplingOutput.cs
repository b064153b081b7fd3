using TlTransient.Analysis;
using TlTransient.Solver;
using static TlTransient.Reporting.Captions;

namespace TlTransient.Reporting;

/// <summary>Crosstalk, and the waves of driven pairs: in tables, in words, and as sections of a report.</summary>
internal static class CouplingOutput
{
    private const int MostRows = 40, MostDrawn = 3;

    private const string CrosstalkGlossary =
        "Each is the victim's greatest departure from rest. The near end is the one from which "
        + "the aggressor is driven, and percentages are of its swing there. The formulas are (Cm/C + Lm/L)/4 of its voltage, and "
        + "(Cm/C − Lm/L)/2 of the delay times its slope. They hold for weak coupling between neighbours, "
        + "matched ends and no loss.";

    private const string PairGlossary =
        "The differential voltage is the first conductor's less the second's, and the common mode "
        + "their mean; both are given from lowest to highest. Skew is how much later the second's first edge passes half-way.";

    /// <summary>Those that have rows.</summary>
    public static IEnumerable<TextTable> Tables(Measurements measured) =>
        new[] { Victims(measured), Pairs(measured) }.Where(table => table.Rows.Count > 0);

    public static IEnumerable<string> Findings(Measurements measured)
    {
        if (measured.Coupling?.Obstacle is { } reason)
            yield return $"No crosstalk or skew can be given: {reason}.";
        if (Worst(measured) is [{ Swing: > 0 } worst, ..] all)
        {
            string Size(double volts) => volts == 0 ? "nothing" : $"{Value(volts, "V")} ({Share(volts, worst)})";
            yield return $"{worst.Victim} picks up {Size(worst.Near)} at its near end and {Size(worst.Far)} at its far end, from "
                + $"the {Value(worst.Swing, "V")} on {Reporting.Findings.List(worst.Aggressors)}."
                + (all.Length > 1 ? $" That is the most of {all.Length} quiet conductors." : "");
        }
        foreach (PairFigures[] ends in measured.Pairs.Chunk(2).Take(MostDrawn))
        {
            PairFigures far = ends[1];
            yield return $"At the far end of {far.Pair} the differential voltage swings by {Value(far.Differential, "V")}, "
                + $"and the common mode by {Value(far.CommonMode, "V")}." + far.Skew switch
                {
                    null => "",
                    0 => " There is no skew.",
                    var skew => $" {far.Pair}.{(skew > 0 ? 2 : 1)} is {Value(Math.Abs(skew.Value), "s")} late.",
                };
        }
    }

    public static void Write(Page page, Measurements measured, double stop)
    {
        Plot Both(string title, string axis, IEnumerable<Curve> curves) =>
            new(title, Scale.Time with { Min = 0, Max = stop }, new(axis, "V"), [.. curves]) { Height = 260 };
        static Curve At(Trace trace, string name, bool isFar) => Curve.Of(trace, $"{name}, {(isFar ? "far" : "near")} end");
        if (measured.Crosstalk.Count > 0)
        {
            IEnumerable<Curve> curves = Worst(measured).Take(MostDrawn)
                .SelectMany(victim => victim.Traces.Select((trace, k) => At(trace, victim.Victim, k == 1)));
            page.Section("Crosstalk").Figure("crosstalk", Both("The victims' voltage against time", "voltage", curves),
                measured.Crosstalk.Count > MostDrawn ? $"The {MostDrawn} that pick up most." : "");
            page.Table(Victims(measured)).Note(CrosstalkGlossary);
        }
        if (measured.Pairs.Count == 0)
            return;
        page.Section("Differential and common mode");
        foreach ((int wave, string name) in ((string[])["differential", "common-mode"]).Index())
        {
            page.Figure(name, Both($"The {name} voltage against time", $"{name} voltage",
                measured.Pairs.Take(2 * MostDrawn).Select(end => At(end.Traces[wave], end.Pair, end.IsFar))));
        }
        page.Table(Pairs(measured)).Note(PairGlossary);
    }

    private static Crosstalk[] Worst(Measurements measured) =>
        [.. measured.Crosstalk.OrderByDescending(victim => (float)Math.Max(Math.Abs(victim.Near), Math.Abs(victim.Far)))];

    private static string Share(double volts, Crosstalk victim) =>
        victim.Swing > 0 ? TextTable.Percent(Math.Round(Math.Abs(volts) / victim.Swing, 6)) : TextTable.None;

    private static TextTable Victims(Measurements measured) => new TextTable(
        ["victim", "near end", "of swing", "by formula", "far end", "of swing", "by formula"],
        [.. measured.Crosstalk.Intersect(Worst(measured).Take(MostRows)).Select(victim => new[]
        {
            victim.Victim,
            TextTable.Quantity(victim.Near, "V", 3), Share(victim.Near, victim),
                TextTable.Quantity(victim.WeakCoupling?.Near, "V", 3),
            TextTable.Quantity(victim.Far, "V", 3), Share(victim.Far, victim),
                TextTable.Quantity(victim.WeakCoupling?.Far, "V", 3),
        })]).WithoutEmptyColumns();

    private static TextTable Pairs(Measurements measured) => new(
        ["pair", "end", "differential", "common mode", "skew"],
        [.. measured.Pairs.Take(MostRows).Select(end => new[]
        {
            end.Pair, end.IsFar ? "far" : "near", TextTable.Quantity(end.Differential, "V"),
            TextTable.Quantity(end.CommonMode, "V", 3), TextTable.Quantity(end.Skew, "s", 3),
        })])
    { LabelColumns = 2 };
}
