using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;
using static TlTransient.Reporting.TextTable;

namespace TlTransient.Reporting;

/// <summary>A run's results in words and tables.</summary>
internal static class RunTables
{
    public static IReadOnlyList<string> FigureNames { get; } =
        ["min", "max", "final", "incident", "delay", "rise", "overshoot", "undershoot", "ring-back", "dip", "settling"];

    public static TextTable Figures(Measurements measured) => new TextTable(
        ["probe", .. FigureNames],
        [.. measured.Probes.Select(figures => (string[])[figures.Probe.Label, .. Cells(figures)])]).WithoutEmptyColumns();

    /// <summary>In the order of <see cref="FigureNames"/>.</summary>
    public static string[] Cells(ProbeFigures figures)
    {
        // What is only rounding, beside the probe's peak, reads as zero.
        double peak = Math.Max(Math.Abs(figures.Min), Math.Abs(figures.Max));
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

    public static TextTable Limits(Measurements measured) => new(
        ["probe", "figure", "limit", "value", "verdict"],
        [.. measured.Limits.Select(result =>
        {
            (string probe, Figure figure, double bound) = result.Limit;
            string Show(double? value) => value is null ? "unknown" : figure switch
            {
                Figure.Overshoot or Figure.Undershoot or Figure.Ringback => Percent(value),
                Figure.Delay or Figure.Rise or Figure.Settling => Quantity(value, "s", 3),
                _ => Quantity(value, measured[probe].Probe.Unit),
            };
            return new[]
            {
                probe, figure.ToString().ToLowerInvariant(), Show(bound), Show(result.Value), result.Passed ? "pass" : "FAIL",
            };
        })])
    { LabelColumns = 2 };

    /// <summary>Why each limit that has no value has none, in sentences.</summary>
    public static IEnumerable<string> Unknowns(Measurements measured) => measured.Limits
        .Where(result => result.Reason is not null).GroupBy(result => (result.Limit.Probe, result.Reason))
        .Select(same => $"No {string.Join(" or ", same.Select(result => result.Limit.Figure.ToString().ToLowerInvariant()))} "
            + $"can be given for {same.Key.Probe}: {same.Key.Reason}.");

    public static string Energy(EnergyAccount energy)
    {
        string start = energy.StoredAtStart > 0 ? $"{Quantity(energy.StoredAtStart, "J")} at the start, " : "";
        double whole = energy.StoredAtStart + energy.Parts.Sum(part => Math.Abs(part.Supplied));
        string Joules(double value) => Quantity(Math.Abs(value) < 1e-9 * whole ? 0 : value, "J");
        return $"Energy: {start}{Joules(energy.Supplied)} supplied, {Joules(energy.Stored)} stored, "
            + $"{Joules(energy.Dissipated)} dissipated, "
            + $"{Joules(energy.Leftover)} left over.";
    }

    public static string Grid(SimulationResult result) =>
        $"{Si.Plain(result.Steps, 12)} steps of {Quantity(result.Step, "s")} to {Quantity(result.Stop, "s")}, "
            + $"on {Si.Plain(result.Cells, 12)} {(result.Cells == 1 ? "cell" : "cells")}"
        + result.EstimatedError switch
        {
            null => ".",
            < 1e-9 => "; exact to rounding.",
            var error => $"; estimated error {Percent(error, 1)} of the swing.",
        };
}
