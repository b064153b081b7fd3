using System.Numerics;
using TlTransient.Sources;

namespace TlTransient.Circuits;

/// <summary>What a source drives, or a probe reads.</summary>
public enum Signal
{
    Voltage,
    Current,
}

/// <summary>
/// A voltage source with its impedance in series, or a current source that pushes into its first node with it in parallel.
/// </summary>
public sealed record Source(string Name, Terminals Nodes, Waveform Waveform) : TwoTerminalPart(Name, Nodes)
{
    public Signal Signal { get; init; }

    /// <summary>Null for an ideal source.</summary>
    public Impedance? Impedance { get; init; }

    /// <summary>
    /// Set for a driver, which is this buffer and no more. The waveform then only tells it when to switch: its edges are half-way
    /// when the buffer's are.
    /// </summary>
    public IbisBuffer? Buffer { get; internal init; }

    /// <summary>Its phasor in a frequency sweep, where a netlist gives one.</summary>
    internal Complex? Ac { get; init; }
}
