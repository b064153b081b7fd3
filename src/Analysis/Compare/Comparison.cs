using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>One of the designs in a comparison, and how it ran.</summary>
public sealed record ComparedRun(string Name, SimulationResult Result, Measurements Measured)
{
    /// <summary>The resistors that were added to the case, or changed in it.</summary>
    public IReadOnlyList<Termination> Terminations { get; init; } = [];

    /// <summary>The watts that the sources and rails supply, averaged over the run.</summary>
    public double MeanPower => Result.Energy.Supplied / Result.Stop;

    /// <summary>The watts that they supply while the driver rests at its high level; null where it has none, as with a sine.</summary>
    public double? StaticPower { get; init; }
}

/// <summary>Several designs, simulated side by side.</summary>
public sealed class Comparison
{
    private Comparison(IReadOnlyList<ComparedRun> runs, IReadOnlyList<string> notes) => (Runs, Notes) = (runs, notes);

    public IReadOnlyList<ComparedRun> Runs { get; }

    /// <summary>What was done at each end and why, and what to bear in mind, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Whether every run meets its limits.</summary>
    public bool Passed => Runs.All(run => run.Measured.Passed);

    /// <summary>A case as it is, source-matched, load-matched and both, in that order, with the same stop time and probes.</summary>
    /// <exception cref="InputException">Matching means nothing for the case, or it cannot be simulated.</exception>
    public static Comparison OfTerminations(Case study, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var matcher = new Matcher(study, cancellation);
        (string Name, (Case Case, Termination[] Resistors) Design)[] designs =
        [
            ("as it is", matcher.Matched(source: false, loads: false)),
            ("source-matched", matcher.Matched(source: true, loads: false)),
            ("load-matched", matcher.Matched(source: false, loads: true)),
            ("both", matcher.Matched(source: true, loads: true)),
        ];
        ComparedRun[] runs = RunAll([.. designs.Select(each => (each.Name, each.Design.Case))], options ?? new(), cancellation);
        return new([.. runs.Zip(designs, (run, each) => run with { Terminations = each.Design.Resistors })], matcher.Notes);
    }

    /// <summary>Cases as they are, each under its name. Those with no stop time of their own run as long as the longest.</summary>
    /// <exception cref="InputException">There is no case, two share a name, or one cannot be simulated.</exception>
    public static Comparison Of(
        IEnumerable<(string Name, Case Case)> cases, RunOptions? options = null, CancellationToken cancellation = default)
    {
        (string Name, Case Case)[] all = [.. cases];
        if (all.Length == 0 || all.DistinctBy(each => each.Name).Count() < all.Length)
            throw new InputException("A comparison needs cases, each with a name of its own.");
        ComparedRun[] runs = RunAll(all, options ?? new(), cancellation);
        return new(runs, runs.DistinctBy(run => run.Result.Stop).Count() > 1
            ? ["The cases set different stop times, so their final values and mean powers are over different spans."]
            : []);
    }

    private static ComparedRun[] RunAll((string Name, Case Case)[] cases, RunOptions options, CancellationToken cancellation)
    {
        if (options.OnRow is not null)
            throw new InputException("A comparison keeps each run's rows in its result. Leave OnRow unset.");
        double OwnStop(Case study)
        {
            Case tuned = study with { Circuit = Simulation.Tuned(study).Circuit, Probes = study.Probes };
            return study.Stop ?? StopPlanner.Choose(tuned, new(tuned.Circuit), options, cancellation);
        }
        double stop = cases.Max(each => Naming(each.Name, () => OwnStop(each.Case)));
        return [.. cases.Select((each, k) => Naming(each.Name, () =>
        {
            RunOptions own = options with { Progress = new Share(options.Progress, k, cases.Length) };
            SimulationResult result = Simulation.Run(each.Case with { Stop = each.Case.Stop ?? stop }, own, cancellation);
            return new ComparedRun(each.Name, result, Measurements.Of(result)) { StaticPower = Standstill.Power(result, options, cancellation) };
        }))];
    }

    private static T Naming<T>(string name, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault)
        {
            throw new InputException($"In the run '{name}': {fault.Message}") { Location = fault.Location, Key = fault.Key, Part = fault.Part };
        }
        catch (SimulationException fault)
        {
            throw new SimulationException($"In the run '{name}': {fault.Message}");
        }
    }

    private sealed class Share(IProgress<double>? whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole?.Report((index + value) / count);
    }
}
