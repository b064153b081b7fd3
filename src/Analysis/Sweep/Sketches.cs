using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>As much of a run's waveforms as a plot can show.</summary>
internal static class Sketches
{
    public const int MostProbes = 6;

    private const int Buckets = 500;

    /// <summary>Probes with limits come first.</summary>
    public static Trace[] Of(SimulationResult result) =>
    [
        .. result.Traces.OrderBy(trace => result.Case.Limits.All(limit => limit.Probe != trace.Probe.Label))
            .Take(MostProbes).Select(Thin),
    ];

    // The ends and the extremes of each bucket, so that no peak is lost.
    private static Trace Thin(Trace trace)
    {
        IReadOnlyList<double> values = trace.Values;
        int[] kept =
        [
            .. Enumerable.Range(0, values.Count).Chunk((values.Count / Buckets) + 1).SelectMany(bucket =>
                new[] { bucket[0], bucket.MinBy(k => values[k]), bucket.MaxBy(k => values[k]), bucket[^1] }.Distinct().Order()),
        ];
        return new(trace.Probe, kept.Select(k => trace.Times[k]), kept.Select(k => values[k]))
        {
            Holds = trace.Holds,
            Initial = trace.Initial,
        };
    }
}
