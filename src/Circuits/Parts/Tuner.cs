namespace TlTransient.Circuits;

/// <summary>The shape of a tuner.</summary>
public enum TunerNetwork
{
    /// <summary>Two parts at most, of the lowest loaded Q that will match.</summary>
    L,

    /// <summary>High-pass: a capacitor in series, a coil to ground, and a capacitor in series.</summary>
    T,

    /// <summary>Low-pass: a capacitor to ground, a coil in series, and a capacitor to ground.</summary>
    Pi,
}

/// <summary>
/// A network between two nodes, designed at the case's frequency so that the source sees its conjugate match.
/// By default it is a lossless L.
/// </summary>
public sealed record Tuner(string Name, Terminals Nodes) : TwoTerminalPart(Name, Nodes)
{
    public TunerNetwork Network { get; init; }

    /// <summary>A coil's reactance over its series resistance, at the frequency of the match; null for no loss.</summary>
    public double? CoilQ { get; init => field = Require.Positive(value, "q"); }

    /// <summary>Likewise for a capacitor.</summary>
    public double? CapacitorQ { get; init => field = Require.Positive(value, "capacitor_q"); }

    /// <summary>
    /// Of a T or a pi: the higher of the Qs of its two halves. By default it is a little over the least that works.
    /// </summary>
    public double? LoadedQ { get; init => field = Require.Positive(value, "loaded_q"); }
}
