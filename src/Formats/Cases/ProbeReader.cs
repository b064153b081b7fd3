using System.Text.RegularExpressions;
using TlTransient.Circuits;

namespace TlTransient.Formats;

/// <summary>Reads <c>probes</c> and the <c>limits</c> on them.</summary>
internal static partial class ProbeReader
{
    public static readonly string[] FigureKeys =
        [.. Enum.GetNames<Figure>().Select(name => name.ToLowerInvariant()), "ring-back"];

    public static Case WithProbes(Case study, Value? list)
    {
        if (list is null or { IsEmpty: true })
            return study;
        OrderedDictionary<string, Probe> probes = [];
        foreach (Value item in list.Node is TextNode ? [list] : list.Items())
        {
            foreach (Probe probe in BetweenProbes().Split(item.Text()).Select(text => Read(text, item, study.Circuit)))
            {
                if (!probes.TryAdd(probe.Label, probe))
                    throw item.At.Fault($"The probe {probe.Label} is listed twice. Remove one.");
            }
        }
        return study with { Probes = [.. probes.Values] };
    }

    public static Case WithLimits(Case study, Value? block)
    {
        if (block is null or { IsEmpty: true })
            return study;
        if (block.Node is not MapNode map)
            throw block.At.Fault("limits takes probes with their bounds, as in limits: {v(out): {overshoot: 10%}}.");
        List<Probe> probes = [.. study.Probes];
        List<Limit> limits = [];
        Probe Meaning(Probe probe) => study.Circuit.Resolve(probe) with { Label = "", Location = null };
        foreach ((TextNode key, Node bounds) in map.Entries)
        {
            Value named = block with { Node = key };
            Probe wanted = Read(named.Text(), named, study.Circuit);
            Probe? probe = probes.Find(each => each.Label == wanted.Label)
                ?? probes.Find(each => Meaning(each) == Meaning(wanted));
            if (probe is null)
                probes.Add(probe = wanted);
            Fields figures = new Value(wanted.Label, bounds, block.Context).Fields(FigureKeys);
            if (!figures.All.Any())
                throw key.At.Fault($"{wanted.Label} has no bounds. Give some, as in {{overshoot: 10%}}.");
            foreach (Value bound in figures.All)
            {
                var figure = Enum.Parse<Figure>(bound.Key.Replace("-", ""), ignoreCase: true);
                if (limits.Exists(limit => limit.Probe == probe.Label && limit.Figure == figure))
                    throw bound.At.Fault($"The {bound.Key} of {probe.Label} is limited twice. Remove one.");
                limits.Add(new(probe.Label, figure, ReadBound(bound, figure, probe.Signal)));
            }
        }
        return study with { Probes = probes, Limits = limits };
    }

    private static Probe Read(string text, Value where, Circuit circuit) => where.At.Reading(Faults.Quote(text), () =>
    {
        Probe probe = ProbeText.Parse(text, circuit) with { Location = where.At };
        if (probe is LineProbe)
            where.Context.Parameters.Learn((TextNode)where.Node, ProbeText.Places);
        return probe;
    });

    private static double ReadBound(Value bound, Figure figure, Signal signal)
    {
        if (figure is Figure.Max or Figure.Min or Figure.Incident)
            return bound.Number(signal == Signal.Voltage ? Dimension.Voltage : Dimension.Current);
        bool isTime = figure is Figure.Delay or Figure.Rise or Figure.Settling;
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
}
