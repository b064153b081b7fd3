using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>A trace from elsewhere, such as a measured capture, to draw over the probes.</summary>
/// <param name="Times">In seconds, ascending.</param>
/// <param name="Values">In volts or amperes, one for each time.</param>
public sealed record Overlay(string Label, Signal Signal, IReadOnlyList<double> Times, IReadOnlyList<double> Values)
{
    /// <summary>From reading it, if there is one.</summary>
    internal string? Warning { get; init; }
}

/// <summary>What to add to a report.</summary>
public sealed record ReportOptions
{
    internal IReadOnlyList<Analysis.MeasureResult> Measures { get; init; } = [];

    public IReadOnlyList<Overlay> Overlays { get; init; } = [];

    /// <summary>Shown with the run's own, such as those from reading the case.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The probe whose path from the source the distance plots follow. By default they follow the trunk.</summary>
    public Probe? Along { get; init; }

    /// <summary>The result of a netlist's .ac.</summary>
    internal AcResponse? Response { get; init; }
}
