using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>Time-domain reflectometry: impedance against distance, and the faults along the way.</summary>
public static class Tdr
{
    /// <summary>
    /// From a time-domain run. The instrument takes the place of the first port or source, whose resistance is the
    /// reference; 50 ohm for an ideal source. All other sources are dead.
    /// </summary>
    /// <param name="run">Its threads, its limits and its progress apply.</param>
    /// <exception cref="InputException">The case has no port and no source, or is over the limits.</exception>
    public static TdrResult FromTransient(
        Case study, TdrOptions? options = null, RunOptions? run = null, CancellationToken cancellation = default) =>
        new Reflectometer(study, (options ?? new()).Checked(), run ?? new()).Measure(cancellation);

    /// <summary>
    /// From a port's reflection. It needs no point at DC and no even grid. Too narrow a band gives a band-pass trace.
    /// </summary>
    /// <param name="raiseLimits">Multiplies the limits on the number of samples and on the search for faults.</param>
    /// <exception cref="InputException">There are too few points, or the options ask for more than they hold.</exception>
    public static TdrResult FromNetwork(
        NetworkData data, TdrOptions? options = null, double raiseLimits = 1, CancellationToken cancellation = default)
    {
        options = (options ?? new()).Checked();
        data = options.Pair is { } pair ? data.ToMixedMode(pair) : data;
        return new SweptReflectometer(data, options, Require.Positive(raiseLimits, "raise-limits")).Measure(cancellation);
    }
}
