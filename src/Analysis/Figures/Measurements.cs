using System.Runtime.CompilerServices;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>
/// A limit, and how the run fared. A figure that could not be measured is null, and fails.
/// The value is in the unit of the limit's bound.
/// </summary>
public sealed record LimitResult(Limit Limit, double? Value)
{
    /// <summary>Why there is no value; null where there is one.</summary>
    public string? Reason { get; init; }

    public bool Passed => Limit.Figure switch
    {
        Figure.Logic => Value > Limit.Bound && !TurnsRound,
        Figure.Min or Figure.Mask => Value >= Limit.Bound,
        Figure.Incident => Value is { } step && Math.Abs(step) >= Math.Abs(Limit.Bound),
        _ => (IsLowerBound ? -1 : 1) * (Value - Limit.Bound) <= 1e-9 * Math.Abs(Limit.Bound),
    };

    internal bool IsLowerBound => Limit.Figure is Figure.Min or Figure.Incident or Figure.Logic or Figure.Mask || IsLevelOfRise;

    internal bool IsLevelOfRise { get; init; }

    /// <summary>Whether it is the level before the first edge that is judged.</summary>
    internal bool IsOfStart { get; init; }

    /// <summary>Whether it is a logic limit, and an edge is not monotonic.</summary>
    internal bool TurnsRound { get; init; }

    internal static LimitResult Of(Limit limit, ProbeFigures figures) =>
        new(limit, figures.Reason(limit.Figure) is null ? figures[limit.Figure] : null)
        {
            Reason = figures.Reason(limit.Figure),
            IsLevelOfRise = limit.Figure == Figure.Level && !(figures.Level < figures.Initial),
            TurnsRound = limit.Figure == Figure.Logic && figures.Logic is { Monotonic: false },
        };
}

/// <summary>The figures of every probe of a run, and the verdict on the case's limits.</summary>
public sealed class Measurements
{
    private static readonly ConditionalWeakTable<SimulationResult, Measurements> Known = [];

    internal Measurements(IReadOnlyList<ProbeFigures> probes, IEnumerable<Limit> limits)
    {
        Probes = probes;
        Limits = [.. limits.Select(limit => LimitResult.Of(limit, this[limit.Probe]))];
    }

    private Measurements(IReadOnlyList<ProbeFigures> probes, LimitResult[] results) => (Probes, Limits) = (probes, results);

    public IReadOnlyList<ProbeFigures> Probes { get; }

    public IReadOnlyList<LimitResult> Limits { get; }

    /// <summary>
    /// For each quiet conductor beside a driven one. Unless all their ends are probed, this takes a second run.
    /// </summary>
    public IReadOnlyList<Crosstalk> Crosstalk => Coupling?.Victims ?? [];

    /// <summary>For both ends of each coupled pair whose two conductors are driven. This too may take a second run.</summary>
    public IReadOnlyList<PairFigures> Pairs => Coupling?.Pairs ?? [];

    /// <summary>Null if the circuit has no coupled line.</summary>
    internal CouplingStudy? Coupling => Study?.Value;

    /// <summary>
    /// Null if the circuit has no bit stream. It takes runs of its own; where it cannot be had, there is a reason.
    /// </summary>
    internal Lazy<(EyeStudy? Study, string? Reason)>? Eyes { get; private init; }

    private Lazy<CouplingStudy>? Study { get; init; }

    private Dictionary<Signal, double> Peaks => field ??= Probes.GroupBy(each => each.Probe.Signal)
        .ToDictionary(kind => kind.Key, kind => kind.Max(each => each.Peak));

    /// <summary>Whether every limit is met; true where there are none.</summary>
    public bool Passed => Limits.All(limit => limit.Passed);

    /// <summary>The figures of the probe with this label.</summary>
    public ProbeFigures this[string label] => Probes.FirstOrDefault(figures => figures.Probe.Label == label)
        ?? throw new InputException($"{label} is not one of the case's probes.") { Key = "limits" };

    /// <summary>Where the run was too long to resolve its first edge, this makes a short run of that edge alone.</summary>
    public static Measurements Of(SimulationResult result) => Of(result, CancellationToken.None);

    internal static Measurements Of(SimulationResult result, CancellationToken cancellation) =>
        Known.GetValue(result, _ =>
        {
            var run = (EdgeRun)result.Watcher!;
            Lazy<CouplingStudy> study = new(() => new(result, run.Options, cancellation));
            ProbeFigures Judged(ProbeFigures figures) => result.Case.Limits
                .Where(limit => limit.Probe == figures.Probe.Label && (limit.Figure is Figure.Crosstalk or Figure.Skew
                    || (limit.Figure is Figure.Noise or Figure.Logic && result.Case.Circuit.Bundles.Count > 0)))
                .Aggregate(figures, (sofar, limit) => study.Value.Judge(sofar, limit));
            Lazy<(EyeStudy?, string?)> eyes = new(() => TryEyes(result.Case, run.Options, cancellation));
            ProbeFigures Masked(ProbeFigures figures) => result.Case.Limits
                .Where(limit => limit.Probe == figures.Probe.Label && limit.Figure == Figure.Mask)
                .Aggregate(figures, (sofar, limit) => WithMask(sofar, limit, eyes.Value));
            return new([.. run.Figures(cancellation).Select(Judged).Select(Masked)], result.Case.Limits)
            {
                Eyes = Lane.In(result.Case.Circuit).Count > 0 ? eyes : null,
                Study = result.Case.Circuit.Bundles.Count > 0 ? study : null,
            };
        });

    /// <summary>The largest size that any probe of a kind reaches.</summary>
    internal double Peak(Signal signal) => Peaks.GetValueOrDefault(signal);

    /// <summary>With further verdicts, which the case itself does not ask for.</summary>
    internal Measurements With(IEnumerable<LimitResult> more) =>
        new(Probes, (LimitResult[])[.. Limits, .. more]) { Study = Study, Eyes = Eyes };

    /// <summary>The verdicts on a case's masks alone.</summary>
    internal static Measurements OfMasks(Case study, EyeStudy eyes)
    {
        Limit[] masks = [.. study.Limits.Where(limit => limit.Figure == Figure.Mask)];
        ProbeFigures Bare(Limit limit) => new(study.Probes.First(probe => probe.Label == limit.Probe), 0, 0, 0, 0);
        return new([.. masks.Select(limit => WithMask(Bare(limit), limit, (eyes, null)))], masks);
    }

    private static ProbeFigures WithMask(ProbeFigures figures, Limit limit, (EyeStudy? Study, string? Reason) eyes) =>
        figures.With(
        Figure.Mask,
        eyes.Study?.Eyes.FirstOrDefault(eye => eye.Probe.Label == limit.Probe)
            ?.MaskMargin(limit.MaskSize ?? throw Require.Fault("limits", "A mask limit is made by Limit.Mask.")),
        eyes.Reason ?? "no bit stream moves it");

    private static (EyeStudy?, string?) TryEyes(Case study, RunOptions options, CancellationToken cancellation)
    {
        try
        {
            return (Lane.In(study.Circuit).Count > 0 ? EyeStudy.Of(study, null, options, cancellation) : null, null);
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return (null, $"its eye cannot be had. {fault.Message.TrimEnd('.')}");
        }
    }
}
