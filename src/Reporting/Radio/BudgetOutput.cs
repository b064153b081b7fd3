using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Theory;
using static TlTransient.Reporting.TextTable;

namespace TlTransient.Reporting;

/// <summary>Where a transmitter's watts go, and what its tuners must stand: in words, tables and JSON.</summary>
internal static class BudgetOutput
{
    public static string Sentence(PowerBudget budget, double frequency)
    {
        IEnumerable<string> shares = Shares(budget).Where(share => share.Watts > 0)
            .Select(share => $"{Captions.Value(share.Watts, "W")} is {share.Name}");
        return $"Of the {Captions.Value(budget.Available, "W")} available at {Captions.Value(frequency, "Hz", 5)}, "
            + $"{Findings.List(shares.DefaultIfEmpty("none is delivered"))}. The SWR at the transmitter is {Swr(budget.Vswr)}.";
    }

    public static TextTable Table(PowerBudget budget) => new(
        ["power budget", "watts", "share"],
        [
            .. Shares(budget).Prepend(("available", budget.Available)).Select(share =>
                new[] { share.Item1, Quantity(share.Item2, "W"), Percent(Math.Round(share.Item2 / budget.Available, 4)) }),
            ["SWR at the transmitter", Swr(budget.Vswr), ""],
        ]);

    public static string Bars(PowerBudget budget, double width = Plot.NormalWidth) => ShareBars.Draw(
        [("Available", [(budget.Station.Source.Name, budget.Available)], Palette.Supplied),
        ("Of which", [.. Shares(budget)], Palette.Taken)],
        budget.Available, "W", width, "Power budget", "Bars of where the transmitter's power goes.");

    /// <summary>It has no rows if no tuner has parts.</summary>
    /// <param name="budget">Null if the parts' stress is not known.</param>
    public static TextTable TunerParts(IEnumerable<TunerDesign> tuners, PowerBudget? budget) => new TextTable(
        ["tuner part", "wired", "value", "resistance", "peak voltage", "peak current", "heat"],
        [.. tuners.SelectMany(tuner => tuner.Parts).Select(part => (Part: part, Stress: StressOf(part, budget)))
            .Select(each => new[]
        {
            each.Part.Name, Wiring(each.Part), $"{each.Part.Element}",
            each.Part.Resistance > 0 ? Quantity(each.Part.Resistance, "Ω", 3) : None,
            Quantity(each.Stress?.Volts, "V", 3), Quantity(each.Stress?.Amps, "A", 3),
            each.Part.Resistance > 0 ? Quantity(each.Stress?.Watts, "W", 3) : None,
        })])
    { LabelColumns = 2 }.WithoutEmptyColumns();

    public static string Describe(TunerDesign tuner) => $"{tuner.Name}: {PartsInWords(tuner)}";

    public static string PartsInWords(TunerDesign tuner) => tuner.Parts.Count == 0 ? "no parts are needed."
        : $"from the source's side, {string.Join(", then ", tuner.Parts.Select(part => $"{part.Element} {Wiring(part)}"))}.";

    /// <summary>To three figures, with two decimals where it is near 1.</summary>
    public static string Swr(double ratio) => double.IsInfinity(ratio) ? "infinite"
        : ratio < 10 ? ratio.ToString("0.00", System.Globalization.CultureInfo.InvariantCulture) : Si.Plain(ratio, 3);

    public static string AnSwr(double ratio) => double.IsInfinity(ratio) ? "an infinite SWR" : $"an SWR of {Swr(ratio)}";

    public static JsonObject Summary(PowerBudget budget) => new()
    {
        ["available"] = Json.Number(budget.Available),
        ["not_accepted"] = Json.Number(budget.NotAccepted),
        ["lost_in_tuners"] = Json.Number(budget.LostInTuners),
        ["lost_in_lines"] = Json.Number(budget.LostInLines),
        ["lost_elsewhere"] = Json.Number(budget.LostElsewhere),
        ["delivered"] = Json.Number(budget.Delivered),
        ["vswr"] = Json.Number(budget.Vswr),
        ["impedance"] = Json.Complex(budget.Impedance),
    };

    public static JsonObject Summary(TunerDesign tuner, PowerBudget? budget)
    {
        bool isL = tuner.Shape == TunerNetwork.L;
        JsonObject? Arm(bool isSeries) =>
            isL ? Size(tuner.Parts.FirstOrDefault(part => part.IsSeries == isSeries)?.Element) : null;
        return new()
        {
            ["series"] = Arm(isSeries: true),
            ["shunt"] = Arm(isSeries: false),
            ["shunt_side"] = !isL ? null
                : (tuner.Parts is [var first, _] ? first.IsSeries : tuner.Network.ShuntSide == ShuntSide.Load)
                ? "load" : "source",
            ["network"] = tuner.Shape.ToString().ToLowerInvariant(),
            ["loss"] = Json.Number(budget is null ? null : tuner.Parts.Sum(part => StressOf(part, budget)!.Watts)),
            ["elements"] = Json.Array(tuner.Parts, part => new JsonObject
            {
                ["name"] = part.Name,
                ["placement"] = part.IsSeries ? "series" : "parallel",
                ["henries"] = (part.Element as Inductor)?.Henries,
                ["farads"] = (part.Element as Capacitor)?.Farads,
                ["ohms"] = part.Resistance,
                ["peak_volts"] = Json.Number(StressOf(part, budget)?.Volts),
                ["peak_amps"] = Json.Number(StressOf(part, budget)?.Amps),
                ["loss"] = Json.Number(StressOf(part, budget)?.Watts),
            }),
        };
    }

    private static JsonObject? Size(Impedance? part) => part switch
    {
        Inductor inductor => new() { ["henries"] = inductor.Henries },
        Capacitor capacitor => new() { ["farads"] = capacitor.Farads },
        _ => null,
    };

    private static string Wiring(TunerPart part) => part.IsSeries ? "in series" : "to ground";

    private static PartStress? StressOf(TunerPart part, PowerBudget? budget) =>
        budget?.TunerParts.First(own => own.Name == part.Name);

    private static IEnumerable<(string Name, double Watts)> Shares(PowerBudget budget)
    {
        yield return ("not accepted", budget.NotAccepted);
        if (budget.TunerParts.Count > 0)
            yield return ("lost in the tuner", budget.LostInTuners);
        yield return ("lost in the cable", budget.LostInLines);
        if (budget.LostElsewhere > 0)
            yield return ("lost in other parts", budget.LostElsewhere);
        yield return ("delivered", budget.Delivered);
    }
}
