using System.Collections.Concurrent;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>How one set of parts fares. Each slack is the room under one limit, as a share; it is negative if the limit is
/// broken, and NaN if its figure cannot be measured.</summary>
internal sealed record Trial(Measurements Measured, double[] Slacks, bool Passed)
{
    /// <summary>The most that one limit can take off a score.</summary>
    private const double Most = 0.5;

    public PowerBudget? Budget { get; init; }

    public double? Margin => Slacks.Any(double.IsNaN) ? null : Slacks.DefaultIfEmpty(1).Min();

    /// <summary>The margin if no limit is broken, and else less than zero by all that the broken ones lack.</summary>
    public double Score => Passed ? Margin!.Value : Slacks.Sum(slack => slack > -Most ? Math.Min(slack, 0) : -Most) - 1e-9;
}

/// <summary>Simulates a case with parts fitted, and says how far it is within its limits.</summary>
/// <param name="given">The figures of the case as it is.</param>
/// <param name="swing">The volts against which a margin in volts is counted.</param>
/// <param name="mostVswr">For a sine, the most that the transmitter may see; otherwise null.</param>
internal sealed class DesignJudge(
    Case study, Measurements given, double swing, double? mostVswr, RunOptions options, CancellationToken cancellation)
{
    /// <summary>The search needs only to rank its trials. What it chooses is run again at the case's own tolerance.</summary>
    private const double SearchTolerance = 4e-3;

    private readonly ConcurrentDictionary<(string Parts, bool IsRough), Lazy<Trial?>> known = [];

    public int Runs => known.Count;

    /// <summary>Null if the circuit cannot be simulated with those parts.</summary>
    public Trial? Try(Fitting[] parts, bool isRough = false) =>
        known.GetOrAdd((Key(parts), isRough), key => new(() => Run(parts, key.IsRough))).Value;

    public static string Key(Fitting[] parts) =>
        string.Join('\n', parts.Select(part => $"{part.Name} {part} {part.Element.At(1e6)} {part.Section?.Length}"));

    private Trial? Run(Fitting[] parts, bool isRough)
    {
        Case design = Fitting.Apply(study, parts);
        RunOptions own = isRough && design.Step is null
            ? options with { Tolerance = Math.Max(SearchTolerance, options.ToleranceFor(design) ?? 0) }
            : options;
        try
        {
            Measurements measured = design.Limits.Count == 0 ? new([], [])
                : Measurements.Of(Simulation.Run(design, own, cancellation), cancellation);
            measured = measured.With(FullSwing.Of(given, measured));
            double[] slacks = [.. measured.Limits.Select(result => Slack(result, measured[result.Limit.Probe]))];
            if (mostVswr is not { } most)
                return new(measured, slacks, measured.Passed);
            PowerBudget? budget = SteadyState.Check(
                design with { Limits = [] }, options: own with { Effort = 0.05 * own.Effort }, cancellation: cancellation).Budget;
            double room = budget is null ? double.NaN : (2 / (budget.Vswr + 1)) - (2 / (most + 1));
            return new(measured, [.. slacks, room], measured.Passed && room >= 0) { Budget = budget };
        }
        catch (Exception fault) when (parts.Length > 0 && fault is InputException or SimulationException)
        {
            return null;
        }
    }

    private double Slack(LimitResult result, ProbeFigures figures)
    {
        if (result is not { Value: { } value, Limit: (var probe, var figure, var bound) })
            return double.NaN;
        double scale = figures.Probe.Signal == Signal.Voltage
            ? swing : Math.Max(Math.Abs(bound), given[probe].Max - given[probe].Min);
        return figure switch
        {
            Figure.Mask => value * result.Limit.MaskSize!.Height / 2 / scale,
            _ when figure.IsFraction() => bound - value,
            _ when figure.IsTime() => value == bound ? 0 : (bound - value) / Math.Max(bound, value),
            Figure.Incident => (Math.Abs(value) - Math.Abs(bound)) / scale,
            Figure.Logic when result.TurnsRound => Math.Min(value, -figures.Logic!.Retreat) / scale,
            Figure.Logic => figures.Logic!.SettledMargin!.Value / scale,
            _ => (result.IsLowerBound ? value - bound : bound - value) / scale,
        };
    }
}
