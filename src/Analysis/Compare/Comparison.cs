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
    public bool Passed => Designs.Where(run => run.IsAsGiven).All(run => run.Measured.Passed);

    /// <summary>
    /// A case as it is, source-matched, load-matched and both, in that order, with the same stop time and probes.
    /// An edge is matched with resistors, and a sine with lossless L networks.
    /// </summary>
    /// <exception cref="InputException">Matching means nothing for the case, or it cannot be simulated.</exception>
    public static Comparison OfMatching(Case study, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var net = DrivenNet.ForMatching(study.Circuit);
        LosslessMatches? matches = LosslessMatches.Suit(study, net) ? new(study, net) : null;
        Matcher? matcher = matches is null ? new(study, net, cancellation) : null;
        (string Name, Case Case, MatchingResistor[] Resistors, Fitting[] Fittings) Design(string name, bool source, bool loads)
        {
            if (matcher?.Matched(source, loads) is var (matched, resistors))
                return (name, matched, resistors, []);
            Fitting[] atLoads = loads ? matches!.AtLoads() : [], all = [.. source ? matches!.AtSource(atLoads) : [], .. atLoads];
            return (name, Fitting.Apply(study, all), [], all);
        }
        var designs = new[]
        {
            Design("as it is", source: false, loads: false), Design("source-matched", source: true, loads: false),
            Design("load-matched", source: false, loads: true), Design("both", source: true, loads: true),
        };

        // Where an end needs nothing, two designs are one circuit, and share a run.
        var same = designs.GroupBy(each =>
            string.Concat(each.Resistors.Select(resistor => resistor.Name + '\n')) + DesignJudge.Key(each.Fittings)).ToArray();
        ComparedDesign[] made =
            RunAll([.. same.Select(group => (group.First().Name, group.First().Case))], options ?? new(), cancellation);

        // Only the levels that some design misses are worth a place among the limits.
        IEnumerable<LimitResult> Levels(ComparedDesign run) => FullSwing.Of(made[0].Measured, run.Measured);
        Limit[] missed = [.. made.SelectMany(Levels).Where(result => !result.Passed).Select(result => result.Limit)];
        ComparedDesign[] runs =
            [.. designs.Select(each => (Design: each, Run: made[Array.FindIndex(same, group => group.Contains(each))]))
            .Select(each => each.Run with
            {
                Name = each.Design.Name,
                Resistors = each.Design.Resistors,
                Fittings = each.Design.Fittings,
                Measured = each.Run.Measured.With(Levels(each.Run).Where(result => missed.Contains(result.Limit))),
            })];
        return new(runs, [.. matcher?.Notes ?? matches!.Notes(), .. missed.Length > 0 ? [FullSwing.Rule] : (string[])[],
            .. ComparisonNotes.OfMatching(runs)]);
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
