namespace TlTransient.Analysis;

public enum TdrFaultKind
{
    Open,
    Short,

    /// <summary>A change from one impedance to another.</summary>
    Step,
    Capacitive,
    Inductive,

    /// <summary>A peak of a band-pass trace, which cannot tell what made it.</summary>
    Echo,
}

/// <summary>One place that reflects.</summary>
public sealed record TdrFault
{
    internal TdrFault(TdrFaultKind kind, double time, double reflection) =>
        (Kind, Time, Reflection) = (kind, Math.Max(0, time), reflection);

    public TdrFaultKind Kind { get; internal init; }

    /// <summary>The seconds there and back.</summary>
    public double Time { get; }

    /// <summary>The metres from the instrument.</summary>
    public double Distance { get; internal init; }

    /// <summary>Its own reflection, with the faults before it taken away; for a capacitance or an inductance, the peak.</summary>
    public double Reflection { get; }

    /// <summary>The ohms just before it; null for an echo.</summary>
    public double? ImpedanceBefore { get; internal init; }

    /// <summary>The ohms just after an open, a short or a step. They may be infinite.</summary>
    public double? ImpedanceAfter { get; internal init; }

    /// <summary>The farads of a capacitive fault.</summary>
    public double? Capacitance { get; internal init; }

    /// <summary>The henries of an inductive fault.</summary>
    public double? Inductance { get; internal init; }

    /// <summary>Whether that capacitance or inductance lies in series with the line, and not across it.</summary>
    public bool IsInSeries { get; internal init; }
}
