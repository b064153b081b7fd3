using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>What a run found, and how it was made.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(Case job, Plan plan, EnergyAccount energy) => (Case, Plan, Energy) = (job, plan, energy);

    /// <summary>The case as it ran, with any tuner made into real parts.</summary>
    public Case Case { get; }

    /// <summary>
    /// Each probe at every step. A long run is thinned in a way that keeps every peak, and as many edges whole as it can.
    /// </summary>
    public IReadOnlyList<Trace> Traces { get; internal init; } = [];

    /// <summary>Each probe at the case's rows; empty if <see cref="RunOptions.OnRow"/> took them.</summary>
    public IReadOnlyList<Trace> Rows { get; internal init; } = [];

    public EnergyAccount Energy { get; }

    /// <summary>The solver's step, in seconds.</summary>
    public double Step => Plan.Grid.Step;

    /// <summary>In seconds.</summary>
    public double Stop => Plan.Grid.Stop;

    public long Steps => Plan.Grid.Steps;

    public long Cells { get; internal init; }

    /// <summary>The width of the processor's vectors that the kernel used.</summary>
    public int VectorBits { get; internal init; }

    /// <summary>The wall-clock time of the run, with its planning.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>
    /// The largest error to expect in a row, as a fraction of its probe's swing, measured against a run twice as coarse.
    /// It is null where the step misses something, or was given for a long run.
    /// </summary>
    public double? EstimatedError => Plan.Error;

    public IReadOnlyList<string> Warnings => [.. Plan.Warnings, .. ModelWarnings];

    /// <summary>What is amiss with the case, such as a part that is taken outside the range of its model.</summary>
    internal IReadOnlyList<string> ModelWarnings { get; set; } = [];

    internal Plan Plan { get; }

    /// <summary>The case as it was given, with its tuners still whole.</summary>
    internal Case Untuned { get => field ?? Case; set; }

    /// <summary>Whatever watched the run's steps on its caller's behalf.</summary>
    internal object? Watcher { get; set; }

    /// <summary>The trace of the probe with this label, such as <c>v(out)</c>.</summary>
    public Trace this[string label] => Traces.FirstOrDefault(trace => trace.Probe.Label == label)
        ?? throw new KeyNotFoundException(
            $"There is no probe {label}. The probes are {string.Join(", ", Traces.Select(trace => trace.Probe.Label))}.");
}
