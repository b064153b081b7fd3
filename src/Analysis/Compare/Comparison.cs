using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>Several designs, simulated side by side.</summary>
public sealed class Comparison
{
    private Comparison(IReadOnlyList<ComparedDesign> runs, IReadOnlyList<string> notes) => (Designs, Notes) = (runs, notes);

    public IReadOnlyList<ComparedDesign> Designs { get; }

    /// <summary>What was done at each end and why, and what to bear in mind, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Whether the cases as they were given meet their limits. The designs that matching adds do not count.</summary>
    public bool Passed => Designs.Where(run => run.Resistors.Count == 0).All(run => run.Measured.Passed);

    /// <summary>
    /// A case as it is, source-matched, load-matched and both, in that order, with the same stop time and probes.
    /// </summary>
    /// <exception cref="InputException">Matching means nothing for the case, or it cannot be simulated.</exception>
    public static Comparison OfMatching(Case study, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var matcher = new Matcher(study, cancellation);
        (string Name, (Case Case, MatchingResistor[] Resistors) Design)[] designs =
        [
            ("as it is", matcher.Matched(source: false, loads: false)),
            ("source-matched", matcher.Matched(source: true, loads: false)),
            ("load-matched", matcher.Matched(source: false, loads: true)),
            ("both", matcher.Matched(source: true, loads: true)),
        ];
        // Where an end needs nothing, two designs are one circuit, and share a run.
        static string Key(MatchingResistor[] resistors) => string.Join('\n', resistors.Select(resistor => resistor.Name));
        var distinct = designs.DistinctBy(each => Key(each.Design.Resistors)).ToArray();
        ComparedDesign[] made =
            RunAll([.. distinct.Select(each => (each.Name, each.Design.Case))], options ?? new(), cancellation);
        var byKey = distinct.Select(each => Key(each.Design.Resistors)).Zip(made).ToDictionary();
        ComparedDesign[] runs = [.. designs.Select(each =>
            byKey[Key(each.Design.Resistors)] with { Name = each.Name, Resistors = each.Design.Resistors })];
        return new(runs, [.. matcher.Notes, .. ComparisonNotes.OfMatching(runs)]);
    }

    /// <summary>
    /// Cases as they are, each under its name. Those with no stop time of their own run as long as the longest.
    /// </summary>
    /// <exception cref="InputException">There is no case, two share a name, or one cannot be simulated.</exception>
    public static Comparison Of(
        IEnumerable<(string Name, Case Case)> cases, RunOptions? options = null, CancellationToken cancellation = default)
    {
        (string Name, Case Case)[] all = [.. cases];
        if (all.Length == 0 || all.DistinctBy(each => each.Name).Count() < all.Length)
            throw new InputException("A comparison needs cases, each with a name of its own.");
        ComparedDesign[] runs = RunAll(all, options ?? new(), cancellation);
        return new(runs, [.. ComparisonNotes.OfCases(runs)]);
    }

    private static ComparedDesign[] RunAll((string Name, Case Case)[] cases, RunOptions options, CancellationToken cancellation)
    {
        if (options.OnRow is not null)
            throw new InputException("A comparison keeps each run's rows in its result. Leave OnRow unset.");
        StopChoice OwnStop(Case study)
        {
            Case tuned = study with { Circuit = Simulation.Tuned(study).Circuit, Probes = study.Probes };
            return StopPlanner.Of(tuned, options, cancellation);
        }
        StopChoice[] stops = [.. cases.Select(each => Naming(each.Name, () => OwnStop(each.Case)))];
        double stop = stops.Max(choice => choice.Time);
        return [.. cases.Select((each, k) => Naming(each.Name, () =>
        {
            RunOptions own = options with { Progress = new Share(options.Progress, k, cases.Length) };
            SimulationResult result = Simulation.Run(each.Case with { Stop = each.Case.Stop ?? stop }, own, cancellation);
            result.ModelWarnings = [.. result.ModelWarnings, .. stops[k].Warning is { } tail ? [tail] : (string[])[]];
            double? still = HeldCircuit.Power(result, options, cancellation);
            return new ComparedDesign(each.Name, result, Measurements.Of(result, cancellation))
            {
                StaticPower = still,
                SteadyLoadPower = SteadyPower.Of(result.Case, options, cancellation),
            };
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
            throw new InputException($"In the run '{name}': {fault.Message}")
            {
                Location = fault.Location,
                Key = fault.Key,
                Part = fault.Part,
            };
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
