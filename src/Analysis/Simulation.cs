using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Analysis;

/// <summary>Runs cases in the time domain.</summary>
public static class Simulation
{
    /// <summary>Runs a circuit with every choice left to the solver.</summary>
    public static SimulationResult Run(Circuit circuit, RunOptions? options = null, CancellationToken cancellation = default) =>
        Run(new Case(circuit), options, cancellation);

    /// <exception cref="InputException">The case cannot be simulated, or is over the limits.</exception>
    /// <exception cref="SimulationException">The run could not be finished.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static SimulationResult Run(Case study, RunOptions? options = null, CancellationToken cancellation = default)
    {
        Case tuned = study with { Circuit = Tuned(study).Circuit, Probes = study.Probes };
        options ??= new();

        // Crosstalk's formulas and skew are read from the traces.
        bool needsDetail = study.Circuit.Bundles.Count > 0 || study.Limits.Any(limit => limit.Figure == Figure.Skew);
        var run = new EdgeRun(tuned, needsDetail ? ForDrawing(options, isDrawn: true) : options, cancellation);
        SimulationResult result = run.Result;
        result.Watcher = run;
        result.Untuned = study;
        result.ModelWarnings = [.. RunWarnings.Of(result)];
        return result;
    }

    /// <summary>Traces that nobody will draw need keep little more than their peaks, which saves time.</summary>
    internal static RunOptions ForDrawing(RunOptions options, bool isDrawn) => options with { KeepsDetail = isDrawn };

    /// <summary>The case's circuit with its tuners made into real parts.</summary>
    internal static TunedCircuit Tuned(Case study) => study.Circuit.Parts.OfType<Tuner>().FirstOrDefault() is not { } tuner
        ? new(study.Circuit, [])
        : Tuners.Design(study.Circuit,
            study.Frequency ?? throw tuner.Fault("A tuner is designed at one frequency. Give the case a frequency."));
}
