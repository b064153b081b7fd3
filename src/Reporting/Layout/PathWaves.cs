using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Reporting;

/// <summary>What happens along one path through a network: all that a map or an animation is drawn from.</summary>
internal sealed record PathWaves(IReadOnlyList<Leg> Path, Snapshots Snapshots, MainWaves Main, bool IsSine)
{
    /// <summary>Null if the path has no lines, the circuit too many, or the run cannot be repeated for a closer look.</summary>
    public static PathWaves? Of(SimulationResult result, IReadOnlyList<Leg> path, CancellationToken cancellation)
    {
        Circuit circuit = result.Case.Circuit;
        if (path.Count == 0 || circuit.Lines.Count > SnapshotRecorder.MostLines)
            return null;
        try
        {
            Snapshots snapshots = SnapshotRecorder.Report.Take(result, [], cancellation);
            return Of(path, snapshots, circuit, MainWaves.Trace(circuit, snapshots).Paths);
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return null;
        }
    }

    public static PathWaves Of(IReadOnlyList<Leg> path, Snapshots snapshots, Circuit circuit, WavePath[]? traced) => new(
        path, snapshots, MainWaves.Of(circuit, traced, snapshots, [.. path.Select(leg => leg.Line)]),
        circuit.Waveforms().Any(waveform => waveform is Sources.Sine));

    public static LineSnapshots LeftToRight(Snapshots snapshots, Leg leg) =>
        leg.IsReversed ? snapshots[leg.Line].Reversed() : snapshots[leg.Line];

    /// <summary>What the arrows are; empty if there are none.</summary>
    public string Explanation => Main switch
    {
        { Paths: [] } => "",
        { Within: { } time } => "There are too many waves to draw, so the arrows are the largest simulated fronts, "
            + $"each with the change that it makes within {Captions.Value(time, "s", 2)}.",
        { Paths: [BounceWave, ..] } => "The arrows are the waves of the lattice.",
        _ => "The dashed arrows are the paths of the main fronts.",
    };
}
