using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>
/// What to fit to a case: each usual termination with the standard values that best meet its limits, found by simulation.
/// A sine is offered lossless matches instead.
/// </summary>
public sealed class Termination
{
    internal const double UsualPartTolerance = 0.05, MostVswr = 1.5;

    /// <summary>
    /// The search is content with this margin. Designs are ranked by theirs up to half of it, in whole hundredths.
    /// </summary>
    private const double Ample = 0.1;

    private const int MostVaried = 4;

    private Termination()
    {
    }

    /// <summary>
    /// Best first: by whether they pass, their margin at the worst corner, their static power and their count of parts. For a
    /// sine, the watts that are delivered take the place of margin and power.
    /// </summary>
    public IReadOnlyList<TerminatedDesign> Designs { get; private init; } = [];

    /// <summary>Whether any design meets the limits.</summary>
    public bool Passed => Designs[0].Passed;

    /// <summary>What was assumed and tried, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>The case with nothing fitted, and with the limits that were assumed if it had none.</summary>
    internal TerminatedDesign AsItIs => Designs.First(design => design.Fittings.Length == 0);

    internal double PartTolerance { get; private init; }

    internal int Runs { get; private init; }

    /// <summary>Whole runs of the case as it is, and of the best design.</summary>
    internal (SimulationResult Before, SimulationResult After) Results { get; private init; }

    /// <param name="partTolerance">The fraction by which a fitted part may be off its value.</param>
    /// <exception cref="InputException">Terminating means nothing for the case, or it cannot be simulated.</exception>
    public static Termination Search(
        Case study, double partTolerance = UsualPartTolerance, RunOptions? options = null,
        CancellationToken cancellation = default)
    {
        if (Require.NotNegative(partTolerance, "part-tolerance") > 0.3)
            throw Require.Fault("part-tolerance",
                "The parts' tolerance is a share of their values. Give 30% or less, such as 1%.");
        options ??= new();
        if (options.OnRow is not null)
            throw new InputException("A search gives no rows. Leave OnRow unset.");
        RunOptions whole = options with { Progress = null, OnRow = (_, _) => { } },
            each = whole with { Threads = 1, KeepsDetail = false };
        var net = DrivenNet.ForMatching(study.Circuit);
        (bool isSine, List<string> notes) = (LosslessMatches.Suit(study, net), []);
        if (!isSine && study.Limits.All(limit => limit.IsAdvice))
        {
            notes.Add(study.Limits.Count == 0 ? AssumedLimits.Rule : AssumedLimits.RuleBesideThresholds);
            study = AssumedLimits.For(study, net, each, cancellation);
        }
        SimulationResult before = Simulation.Run(study, whole, cancellation);
        var given = Measurements.Of(before, cancellation);
        (double Low, double High) levels = Levels(net.Driver, given);
        Scheme[] schemes = isSine ? Matches(study, net, notes) : Terminations(study, net, levels, given, notes);
        var judge =
            new DesignJudge(study, given, Math.Abs(levels.High - levels.Low), isSine ? MostVswr : null, each, cancellation);

        // A scheme for both ends starts from what each half found alone.
        ConcurrentDictionary<Scheme, int[]> found = [];
        ConcurrentDictionary<Scheme, TerminatedDesign> designs = [];
        (int done, int work) = (0, schemes.Sum(scheme => CornersOf(scheme.Knobs.Length)));
        void Design(Scheme scheme)
        {
            IEnumerable<int[]> starts = scheme.Halves is [var source, var end]
                ? [[.. found[source], .. found[end]], [0, .. found[end]]] : [];
            found[scheme] = PatternSearch.Best(scheme.Knobs, starts, places =>
                Math.Min(Ample, judge.Try(scheme.Build(scheme.ValuesAt(places)), isRough: true)?.Score ?? double.MinValue));
            double[] values = scheme.ValuesAt(found[scheme]);
            Fitting[] parts = scheme.Build(values);
            if (judge.Try(parts) is { } trial)
            {
                Case fitted = Fitting.Apply(study, parts);
                IEnumerable<double[]> corners = trial.Passed && parts.Length > 0 ? Corners(values, partTolerance) : [];
                designs[scheme] =
                    new(scheme, parts, fitted, trial, [.. corners.Select(corner => judge.Try(scheme.Build(corner)))])
                    {
                        StaticPower = HeldCircuit.MostPower(fitted, before, each, cancellation),
                    };
            }
            options.Progress?.Report((double)Interlocked.Add(ref done, CornersOf(scheme.Knobs.Length)) / work);
        }
        foreach (var stage in schemes.GroupBy(scheme => scheme.Halves.Length))
            InParallel(stage.OrderByDescending(scheme => scheme.Knobs.Length), Design, options.Threads, cancellation);

        TerminatedDesign[] ranked = Ranked(schemes.Where(designs.ContainsKey).Select(scheme => designs[scheme])
            .DistinctBy(design => DesignJudge.Key(design.Fittings)));
        return new()
        {
            Designs = ranked,
            Notes = notes,
            PartTolerance = partTolerance,
            Runs = judge.Runs,
            Results = (before, ranked[0].Fittings.Length == 0 ? before : Simulation.Run(ranked[0].Case, whole, cancellation)),
        };
    }

    private static Scheme[] Matches(Case study, DrivenNet net, List<string> notes)
    {
        if (Station.Of(study.Circuit) is not { } station)
            throw new InputException("A match is to the transmitter's own resistance, and this source has none. Give it one, "
                + "such as z: 50 ohm.");
        var matches = new LosslessMatches(study, net);
        notes.AddRange(
            [.. matches.Notes(), .. station.Notes(), $"The transmitter must see an SWR of {Si.Plain(MostVswr)} or less."]);
        return [.. matches.Schemes()];
    }

    private static Scheme[] Terminations(
        Case study, DrivenNet net, (double, double) levels, Measurements given, List<string> notes)
    {
        var schemes = new EdgeSchemes(study, net, levels);
        notes.AddRange(FullSwing.Of(given, given).Any() ? [FullSwing.Rule, .. schemes.Notes()] : schemes.Notes());
        if (net.Driver.Waveform.Timing.Repeats && study.Limits.All(limit => limit.Figure != Figure.Logic)
            && BlocksDc(study, given))
        {
            notes.Add("No DC gets through, so the levels will go on drifting after the run, and the verdicts hold for the "
                + "run alone. A logic limit allows for the drift.");
        }
        if (net.Driver.Waveform is Sources.Step)
            notes.Add("A step has one edge, so the other is not tried. A pulse has both.");
        return schemes.All;
    }

    private static bool BlocksDc(Case study, Measurements given) =>
        SourceEdge.Of(study.Circuit) is { } edge && DcLevels.At(study.Circuit, study.Probes, edge.Held) is { } levels
        && given.Probes.Zip(levels).Any(each => each.First.Probe.Signal == Signal.Voltage
            && EdgeReading.Strays * Math.Abs(each.Second - each.First.Initial) < Math.Abs(
                each.First.Level - each.First.Initial ?? 0));

    // A current source has no volts of its own, so they are those of the probe that moves most.
    private static (double Low, double High) Levels(Source driver, Measurements given) =>
        driver.Signal == Signal.Voltage && HeldCircuit.Levels(driver.Waveform) is var (low, high)
            ? driver.Nodes.Plus == Circuit.Ground ? (0 - low, 0 - high) : (low, high)
        : given.Probes.Where(figures => figures.Probe.Signal == Signal.Voltage)
            .MaxBy(figures => figures.Max - figures.Min) is { } widest
                ? (Spacing.Round(widest.Initial, 3), Spacing.Round(widest.Level ?? widest.Max, 3))
            : (0, 1);

    // Past four values, as with a match at each of many loads, every fourth moves alike.
    private static IEnumerable<double[]> Corners(double[] values, double tolerance) =>
        Enumerable.Range(0, CornersOf(values.Length))
        .Select(code =>
            values.Select((value, k) => value * (1 + ((code >> (k % MostVaried) & 1) == 0 ? -tolerance : tolerance))).ToArray());

    private static int CornersOf(int values) => 1 << Math.Min(values, MostVaried);

    private static TerminatedDesign[] Ranked(IEnumerable<TerminatedDesign> designs) =>
    [
        .. designs.OrderByDescending(design => (design.Passed, design.PassesCorners))
            .ThenByDescending(design => !design.Passed ? Math.Round(design.Trial.Score, 3)
                : design.Budget is { } budget ? Math.Round(100 * budget.Delivered / budget.Available)
                : Math.Floor(100 * Math.Min(design.WorstMargin ?? -1, Ample / 2)))
            .ThenBy(design => design.StaticPower is > 1e-6 and var watts ? Spacing.Round(watts, 2) : 0)
            .ThenBy(design => design.PartCount).ThenByDescending(design => design.Budget is null ? design.WorstMargin : 0),
    ];

    private static void InParallel(IEnumerable<Scheme> schemes, Action<Scheme> work, int threads, CancellationToken cancellation)
    {
        try
        {
            Parallel.ForEach(Partitioner.Create(schemes, EnumerablePartitionerOptions.NoBuffering),
                new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, work);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
    }
}
