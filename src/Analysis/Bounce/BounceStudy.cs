using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Analysis;

/// <summary>A case's lattice, and the run to lay beside it.</summary>
internal static class BounceStudy
{
    /// <summary>The seconds that a wave takes to cross every line once.</summary>
    public static double Crossing(Circuit circuit) => Timescales.Of(circuit).TotalDelay;

    /// <summary>Up to the case's stop time, or the one that a run would choose.</summary>
    public static Lattice LatticeOf(Case study, double threshold, RunOptions options, CancellationToken cancellation)
    {
        if (study.Circuit.Lines.Count == 0)
            throw new InputException(
                "A bounce diagram shows the waves on lines, and this circuit has none. Add a line, or run the case.");
        study = study with { Circuit = Simulation.Tuned(study).Circuit, Probes = study.Probes };
        double stop = StopPlanner.Of(study, options, cancellation).Time;
        return Lattice.Of(study.Circuit, stop, threshold, cancellation: cancellation);
    }

    /// <summary>
    /// A run with the case's probes of one signal; if it has none, with the ends of the first and last lines.
    /// </summary>
    public static SimulationResult Simulate(
        Case study, Lattice lattice, Signal signal, RunOptions options, CancellationToken cancellation)
    {
        Probe[] probes = [.. study.Probes.Where(probe => probe.Signal == signal)];
        if (probes.Length == 0)
            probes =
                [new LineProbe(study.Circuit.Lines[0].Name, 0, signal), new LineProbe(study.Circuit.Lines[^1].Name, 1, signal)];
        return Simulation.Run(
            study with { Circuit = lattice.Circuit, Probes = probes, Limits = [], Stop = lattice.Stop },
            options with { OnRow = (_, _) => { } },
            cancellation);
    }
}
