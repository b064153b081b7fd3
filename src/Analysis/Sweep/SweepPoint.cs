using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>The figures of one point of a sweep. A run that could not be finished has an error in their place.</summary>
public sealed record SweepPoint(int Index, Measurements? Measured, IReadOnlyList<string> Warnings, string? Error = null)
{
    /// <summary>Whether it ran, and met every limit.</summary>
    public bool Passed => Measured is { Passed: true };

    /// <summary>
    /// Waveforms thinned for drawing, of six probes at most. Up to twelve points, spread through the sweep, have them.
    /// </summary>
    public IReadOnlyList<Trace> Traces { get; init; } = [];

    /// <summary>The watts that a settled sine puts into the loads; null for any other drive.</summary>
    internal double? SteadyLoadPower { get; init; }
}
