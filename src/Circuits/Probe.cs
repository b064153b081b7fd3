namespace TlTransient.Circuits;

/// <summary>A voltage or a current to record.</summary>
public abstract record Probe
{
    private protected Probe(string label, Signal signal) => (Label, Signal) = (label, signal);

    /// <summary>Its name in results, such as <c>v(out)</c>.</summary>
    public string Label { get; init; }

    public Signal Signal { get; }

    /// <summary>V or A.</summary>
    public string Unit => Signal == Signal.Voltage ? "V" : "A";

    internal InputLocation? Location { get; init; }

    /// <summary>A node's voltage against ground, or against another node.</summary>
    public static Probe Voltage(string node, string reference = Circuit.Ground) => new NodeProbe(new(node, reference));

    /// <summary>The current through a part, from its first node to its second; for a line, into its near end.</summary>
    public static Probe Current(string part) => new PartProbe(part);

    /// <summary>The voltage on a line, at a fraction of its length from the near end.</summary>
    public static Probe VoltageAlong(string line, double fraction) => new LineProbe(line, fraction, Signal.Voltage);

    /// <summary>The current towards a line's far end, at a fraction of its length from the near end.</summary>
    public static Probe CurrentAlong(string line, double fraction) => new LineProbe(line, fraction, Signal.Current);
}

internal sealed record NodeProbe(Terminals Nodes)
    : Probe(Nodes.Minus == Circuit.Ground ? $"v({Nodes.Plus})" : $"v({Nodes.Plus},{Nodes.Minus})", Signal.Voltage);

internal sealed record PartProbe(string Part) : Probe($"i({Part})", Signal.Current);

internal sealed record LineProbe(string Line, double Fraction, Signal Signal)
    : Probe($"{(Signal == Signal.Voltage ? 'v' : 'i')}({Line}@{Si.Plain(100 * Fraction, 9)}%)", Signal);
