using System.Text.RegularExpressions;
using TlTransient.Circuits;

namespace TlTransient.Formats;

/// <summary>Reads <c>probes</c> and the <c>limits</c> on them.</summary>
internal static partial class ProbeReader
{
    public static readonly string[] FigureKeys =
        [.. Enum.GetNames<Figure>().Select(name => name.ToLowerInvariant()), "ring-back"];

    public static readonly string[] LogicKeys = ["low", "high"], MaskKeys = ["height", "width"];

    public static Case WithProbes(Case study, Value? list)
    {
        if (list is null or { IsEmpty: true })
            return study;
        OrderedDictionary<string, Probe> probes = [];
        FaultList faults = list.Context.Faults;
        foreach (Value item in list.Node is TextNode ? [list] : list.Items())
        {
            foreach (string text in faults.Or([], () => BetweenProbes().Split(item.Text())))
            {
                if (Read(text, item, study.Circuit) is { } probe && !probes.TryAdd(probe.Label, probe))
                    faults.Add(item.At.Fault($"The probe {probe.Label} is listed twice. Remove one."));
            }
        }
        return study with { Probes = [.. probes.Values] };
    }

    /// <summary>Where the case has the same figure of the same probe limited already, the block's bound replaces that.</summary>
    public static Case WithLimits(Case study, Value? block)
    {
        if (block is null or { IsEmpty: true })
            return study;
        if (block.Node is not MapNode map)
            throw block.At.Fault("limits takes probes with their bounds, as in limits: {v(out): {overshoot: 10%}}.");
        List<Probe> probes = [.. study.Probes];
        OrderedDictionary<(string Probe, Figure Figure), Limit> limits = [];
        Probe Meaning(Probe probe) => study.Circuit.Resolve(probe) with { Label = "", Location = null };
        var byLabel = probes.DistinctBy(probe => probe.Label).ToDictionary(probe => probe.Label);
        var byMeaning = probes.DistinctBy(Meaning).ToDictionary(Meaning);
        FaultList faults = block.Context.Faults;
        void Add(Value bound, Probe probe)
        {
            var figure = Enum.Parse<Figure>(bound.Key.Replace("-", ""), ignoreCase: true);
            if (limits.ContainsKey((probe.Label, figure)))
                throw bound.At.Fault($"The {bound.Key} of {probe.Label} is limited twice. Remove one.");
            limits.Add((probe.Label, figure), figure == Figure.Logic
                ? Limit.Logic(probe.Label, ReadThresholds(bound, probe.Signal))
                : figure == Figure.Mask ? Limit.Mask(probe.Label, ReadMask(bound, probe.Signal))
                : new(probe.Label, figure, ReadBound(bound, figure, probe.Signal)));
        }
        void AddAll(Value named, Node bounds)
        {
            Probe? wanted = Read(named.Text(), named, study.Circuit);
            Fields figures = new Value(named.Text(), bounds, block.Context).Fields(FigureKeys);
            if (!figures.All.Any())
                throw named.At.Fault($"{named.Text()} has no bounds. Give some, as in {{overshoot: 10%}}.");
            if (wanted is null)
                return;
            Probe? probe = byLabel.GetValueOrDefault(wanted.Label) ?? byMeaning.GetValueOrDefault(Meaning(wanted));
            if (probe is null)
                probes.Add(probe = byLabel[wanted.Label] = byMeaning[Meaning(wanted)] = wanted);
            foreach (Value bound in figures.All)
                faults.Try(() => Add(bound, probe));
        }
        foreach ((TextNode key, Node bounds) in map.Entries)
            faults.Try(() => AddAll(block with { Node = key }, bounds));
        IEnumerable<Limit> kept = study.Limits.Where(limit => !limits.ContainsKey((limit.Probe, limit.Figure)));
        return study with { Probes = probes, Limits = [.. kept, .. limits.Values] };
    }

    // Null if it has a fault, or names something that has.
    private static Probe? Read(string text, Value where, Circuit circuit) =>
        Names().Match(text) is { Success: true } names
        && names.Value.Split(',', StringSplitOptions.TrimEntries).Any(where.Context.IsDoubted)
            ? null
            : where.Context.Faults.Or(null, () => where.At.Reading(Faults.Quote(text), () =>
            {
                Probe probe = ProbeText.Parse(text, circuit) with { Location = where.At };
                if (probe is LineProbe or PairProbe)
                    where.Context.Parameters.Learn((TextNode)where.Node, ProbeText.Places);
                return probe;
            }));

    private static LogicLevels ReadThresholds(Value logic, Signal signal)
    {
        if (signal != Signal.Voltage)
            throw logic.At.Fault("logic thresholds are voltages, and this probe is a current.");
        if (logic.Node is MapNode)
        {
            (Fields fields, int faults) = (logic.Fields(LogicKeys), logic.Context.Faults.Met);
            (double low, double high) = (fields.Need("low", Dimension.Voltage), fields.Need("high", Dimension.Voltage));
            return logic.Context.Faults.Met > faults ? new(0, 1) : logic.Guard(() => new LogicLevels(low, high));
        }
        string family = string.Concat(logic.Text().Where(letter => letter is not (' ' or '-' or '_' or '.')));
        return LogicLevels.Families.GetValueOrDefault(family) ?? throw logic.At.Fault(
            $"{Faults.Quote(logic.Text())} is not a logic family. {Spelling.Suggest(family, LogicLevels.Families.Keys)} "
            + "Or give thresholds, as in {low: 0.8 V, high: 2 V}.");
    }

    private static EyeMask ReadMask(Value mask, Signal signal)
    {
        Fields fields = mask.Fields(MaskKeys);
        return mask.Guard(() => new EyeMask(
            fields.Need("height", signal == Signal.Voltage ? Dimension.Voltage : Dimension.Current),
                fields.Need("width", Dimension.Time)));
    }

    private static double ReadBound(Value bound, Figure figure, Signal signal)
    {
        bool isTime = figure.IsTime();
        if (!isTime && !figure.IsFraction())
        {
            double level = bound.Number(signal == Signal.Voltage ? Dimension.Voltage : Dimension.Current);
            return figure == Figure.Noise ? bound.Guard(() => Require.NotNegative(level, bound.Key)) : level;
        }
        if (figure == Figure.Crosstalk && (signal != Signal.Voltage || bound.Text().EndsWith('V')))
            throw bound.At.Fault("crosstalk is a voltage's share of the aggressor's swing, such as 5%. For a size, write noise.");
        double most = bound.Number(isTime ? Dimension.Time : Dimension.Fraction);
        if (!isTime && most > 1 && !bound.Text().Contains('%'))
        {
            throw bound.At.Fault(
                $"{bound.Key} could be {Si.Plain(most)}% or {Si.Plain(100 * most)}% of the swing. Write one of those.");
        }
        return bound.Guard(() => Require.NotNegative(most, bound.Key, isTime ? "s" : ""));
    }

    [GeneratedRegex(@"(?<=\))[ ,;]+(?=\S)")]
    private static partial Regex BetweenProbes();

    [GeneratedRegex(@"(?<=\()[^@)]+")]
    private static partial Regex Names();
}
