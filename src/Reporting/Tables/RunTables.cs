using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;
using static TlTransient.Reporting.TextTable;

namespace TlTransient.Reporting;

/// <summary>A run's results in words and tables.</summary>
internal static class RunTables
{
    public const string FlightTimes = "Flight times count from the middle of the source's edge, so the foot of an edge can "
        + "reach a threshold in less than the lines' delay.";

    public static IReadOnlyList<string> FigureNames { get; } =
        ["min", "max", "final", "incident", "delay", "rise", "overshoot", "undershoot", "ring-back", "dip", "settling"];

    public static IReadOnlyList<string> LogicNames { get; } =
        ["margin high", "margin low", "monotonic", "flight min", "flight max"];

    public static TextTable Figures(Measurements measured) => new TextTable(
        ["probe", .. FigureNames],
        [.. measured.Probes.Select(figures => (string[])[figures.Probe.Label, .. Cells(measured, figures)])])
        .WithoutEmptyColumns();

    /// <summary>In the order of <see cref="FigureNames"/>.</summary>
    public static string[] Cells(Measurements measured, ProbeFigures figures)
    {
        // What is only rounding, beside the probe's peak or far below that of the others, reads as zero.
        double peak = Math.Max(figures.Peak, 1e-7 * measured.Peak(figures.Probe.Signal));
        string Level(double? value) =>
            Quantity(value is { } number && Math.Abs(number) < 1e-5 * peak ? 0 : value, figures.Probe.Unit);
        double grain = Math.Clamp((figures.Rise ?? 0) / 100, 1e-18, 1e-12);
        string Time(double? value) => Quantity(value > -grain && value < grain ? 0 : value, "s", 3);
        string Part(double? value) => Percent(value is { } number ? Math.Round(number, 4) : null);
        return
        [
            Level(figures.Min), Level(figures.Max), Level(figures.Final), Level(figures.Incident),
            Time(figures.Delay), Time(figures.Rise),
            Part(figures.Overshoot), Part(figures.Undershoot), Part(figures.Ringback),
            Level(figures.Dip > 1e-5 * peak ? figures.Dip : null), Time(figures.Settling),
        ];
    }

    /// <summary>It has a row for each probe that was judged against logic thresholds, and so may have none.</summary>
    public static TextTable Logic(Measurements measured) => new(
        ["probe", .. LogicNames],
        [.. measured.Probes.Where(figures => figures.Logic is not null)
            .Select(figures => (string[])[figures.Probe.Label, .. LogicCells(figures.Logic)])]);

    /// <summary>In the order of <see cref="LogicNames"/>.</summary>
    public static string[] LogicCells(LogicFigures? logic) =>
    [
        Quantity(logic?.MarginHigh, "V", 3), Quantity(logic?.MarginLow, "V", 3),
        logic is null ? None : logic.Monotonic ? "yes" : "no",
        Quantity(logic?.FlightMin, "s", 3), Quantity(logic?.FlightMax, "s", 3),
    ];

    public static TextTable Limits(Measurements measured) => new(
        ["probe", "figure", "limit", "value", "verdict"],
        [.. measured.Limits.Select(result => new[]
        {
            result.Limit.Probe, LimitWords.Figure(result.Limit), LimitWords.Bound(result.Limit, measured),
            LimitWords.Value(result, measured), result.Passed ? "pass" : "FAIL",
        })])
    { LabelColumns = 2 };

    /// <summary>What a reader of the verdicts must know, in sentences.</summary>
    public static IEnumerable<string> Remarks(Measurements measured) => [.. Unknowns(measured), .. Overvoltages(measured)];

    /// <summary>Why each limit that has no value has none, in sentences.</summary>
    public static IEnumerable<string> Unknowns(Measurements measured) => measured.Limits
        .Where(result => result.Reason is not null).GroupBy(result => (result.Limit.Probe, result.Reason))
        .Select(same => $"No {string.Join(" or ", same.Select(result => LimitWords.Figure(result.Limit)))} "
            + $"can be given for {same.Key.Probe}: {same.Key.Reason}.");

    public static string Energy(EnergyAccount energy)
    {
        string start = energy.StoredAtStart > 0 ? $"{Quantity(energy.StoredAtStart, "J")} at the start, " : "";
        double whole = energy.StoredAtStart + energy.Parts.Sum(part => Math.Abs(part.Supplied));
        string Joules(double value) => Quantity(Math.Abs(value) < 1e-9 * whole ? 0 : value, "J");
        return $"Energy: {start}{Joules(energy.Supplied)} supplied, {Joules(energy.Stored)} stored, "
            + $"{Joules(energy.Dissipated)} dissipated, {Joules(energy.Leftover)} left over.";
    }

    public static string Grid(SimulationResult result) =>
        $"{Si.Plain(result.Steps, 12)} steps of {Quantity(result.Step, "s")} to {Quantity(result.Stop, "s")}, "
            + $"on {Si.Plain(result.Cells, 12)} {(result.Cells == 1 ? "cell" : "cells")}"
        + result.EstimatedError switch
        {
            null => "",
            < 1e-9 => "; exact to rounding",
            var error => $"; estimated error {Percent(error, 1)} of the swing",
        }
        + (result.EstimatedError is not null && MeasuredParts.AreIn(result.Case.Circuit)
            ? ", apart from the error of the measured parts' models." : ".");

    // Thresholds lie about the middle of the supply, so their sum is about the supply. No input stands twice that.
    private static IEnumerable<string> Overvoltages(Measurements measured) => measured.Limits
        .Where(result => result is { Passed: true, Limit.Thresholds: { Low: > 0 } levels }
            && measured[result.Limit.Probe].Max > 2 * (levels.Low + levels.High)
            && !measured.Limits.Any(other => other.Limit.Probe == result.Limit.Probe && other.Limit.Figure == Figure.Max))
        .Select(result => $"{result.Limit.Probe} reaches {Quantity(measured[result.Limit.Probe].Max, "V", 3)}, which may damage "
            + "an input with these thresholds. A logic limit judges the thresholds alone: add max and min.");
}
