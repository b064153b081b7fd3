using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>What a finished run shows to be amiss with its case.</summary>
internal static class RunWarnings
{
    public static IEnumerable<string> Of(SimulationResult result) =>
        [.. MeasuredParts.Warn(result.Untuned, () => OwnEdge(result)), .. Unconnected(result)];

    /// <summary>
    /// The seconds of the fastest edge at a probe, since a switch or a device can make one that is faster than any source's.
    /// </summary>
    private static double OwnEdge(SimulationResult result)
    {
        if (result.Case.Circuit.Parts.All(part => part.IsLinear() && part is not Lumped { Element: TimedSwitch }))
            return double.PositiveInfinity;
        Trace[] volts = [.. result.Traces.Where(trace => trace.Probe.Signal == Signal.Voltage && trace.Max > trace.Min)];
        double swing = volts.Select(trace => trace.Max - trace.Min).DefaultIfEmpty().Max();
        return volts.SelectMany(trace => Enumerable.Range(1, trace.Times.Count - 1).Select(k =>
                swing * (trace.Times[k] - trace.Times[k - 1]) / Math.Abs(trace.Values[k] - trace.Values[k - 1])))
            .Where(double.IsFinite).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private static IEnumerable<string> Unconnected(SimulationResult result)
    {
        Circuit circuit = result.Case.Circuit;
        if (circuit.Lines.Count == 0 || circuit.Sources.FirstOrDefault(DrivenNodes.Moves) is not { } source
            || result.Traces.All(trace => trace.Max > trace.Min))
            return [];
        var driven = new DrivenNodes(circuit);
        return circuit.Lines.Any(line => driven.EntersFar(line) is not null) ? []
            : [$"No wire leads from {source.Name} to a line. Check the names of the nodes, and look for a short."];
    }
}
