using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>Chooses the resistors that match a case at its source and at its loads, and says what it did.</summary>
internal sealed class Matcher
{
    /// <summary>A new resistor must lower the reflection coefficient by more than this.</summary>
    private const double WorthAdding = 0.01;

    /// <summary>Each end is measured with one dense system of all the parts.</summary>
    private const int MostParts = 300, MostEnds = 32;

    private readonly Case study;
    private readonly Circuit circuit;
    private readonly EndMeter meter;
    private readonly CancellationToken cancellation;
    private readonly (Site Site, MatchingResistor Resistor)[] atSource, atLoads;

    public Matcher(Case study, CancellationToken cancellation)
    {
        (this.study, circuit, this.cancellation) = (study, study.Circuit, cancellation);
        var net = new DrivenNet(circuit);
        if (circuit.Parts.Count > MostParts || net.Starts.Count + net.Ends.Count > MostEnds)
            throw DrivenNet.Refusal($"Resistors are chosen for circuits of up to {MostParts} parts and {MostEnds} ends.");
        meter = new(study, net.Driver);
        atSource = Match(net.Starts, "Rsource");
        atLoads = Match(Destinations(net.Ends), "Rload");
        if (net.Between.Where(site => site.Parts.Count > 0 || !IsSeamless(site)).ToArray() is [_, ..] junctions)
        {
            Notes.Add($"Only the ends are matched. Waves can still reflect on the way, at {junctions[0].Place(circuit)}"
                + (junctions.Length > 1 ? $" and {junctions.Length - 1} more." : "."));
        }
        var lossy = net.Starts.Concat(net.Ends).SelectMany(site => site.Ends)
            .Select(end => (end.Line, Z0: Site.Z0Of((Line)circuit.Find(end.Line)!, end.IsFar, meter.Frequency)))
            .MaxBy(end => Math.Abs(end.Z0.Phase));
        if (Math.Abs(lossy.Z0.Phase) > 1e-9)
        {
            Notes.Add($"Loss makes Z0 complex, and moves it with frequency: that of {lossy.Line} is {Show(lossy.Z0)} "
                + $"at {Si.Format(meter.Frequency, "Hz")}. A resistor matches only the real part, and only there.");
        }
    }

    public List<string> Notes { get; } = [];

    public (Case Case, MatchingResistor[] Resistors) Matched(bool source, bool loads)
    {
        (Site Site, MatchingResistor Resistor)[] chosen = [.. source ? atSource : [], .. loads ? atLoads : []];
        Circuit matched = chosen.Aggregate(circuit, (sofar, each) => each.Site.With(sofar, each.Resistor));
        return (study with { Circuit = matched, Probes = study.Probes }, [.. chosen.Select(each => each.Resistor)]);
    }

    private static string Show(Complex ohms) => Complex.IsInfinity(ohms) ? "open" : ohms == 0 ? "0 Ω"
        : ohms.Imaginary == 0 ? Si.Format(ohms.Real, "Ω")
        : $"{Si.Plain(ohms.Real)} {(ohms.Imaginary < 0 ? '-' : '+')} j{Si.Plain(Math.Abs(ohms.Imaginary))} Ω";

    // |Γ| is least with R = |Z0 + jX| in all, or G = |Y0 + jB|. With no reactance, that is a resistance of Z0.
    private static (double Series, double Parallel) Candidates(Complex ohms, double z0)
    {
        if (Complex.IsInfinity(ohms) || ohms == 0)
            return ohms == 0 ? (z0, -1) : (double.NegativeInfinity, z0);
        Complex siemens = 1 / ohms;
        return (double.Hypot(z0, ohms.Imaginary) - ohms.Real, 1 / (double.Hypot(1 / z0, siemens.Imaginary) - siemens.Real));
    }

    private bool IsSeamless(Site site) => site.Ends is [var first, var second]
        && Math.Abs(((site with { Ends = [first] }).Z0(circuit, meter.Frequency)
            / (site with { Ends = [second] }).Z0(circuit, meter.Frequency)) - 1) < 2 * WorthAdding;

    // An open or a shorted stub is no destination, unless the lines lead nowhere else.
    private List<Site> Destinations(List<Site> ends)
    {
        static bool IsStub(Site site) => site.Parts.All(part =>
            part is Lumped { Role: PartRole.None, Element: Resistor { Ohms: 0 or double.PositiveInfinity } });
        if (ends.Count == 0)
            Notes.Add("No line leads to a load, so the far side is left as it is.");
        if (ends.TrueForAll(IsStub))
            return ends;
        Notes.AddRange(ends.Where(IsStub)
            .Select(site => $"There is no load at {site.Place(circuit)}, so that stub is left as it is."));
        return ends.FindAll(site => !IsStub(site));
    }

    private (Site, MatchingResistor)[] Match(List<Site> sites, string stem)
    {
        var resistors = new MatchingResistor?[sites.Count];
        Circuit WithOthers(int own) => sites.Index().Where(each => each.Index != own)
            .Aggregate(circuit, (sofar, each) => each.Item.With(sofar, resistors[each.Index]));
        // Ends that share parts see each other's resistors, so they are chosen again until they agree.
        bool interact = sites.SelectMany(site => site.Parts).CountBy(part => part.Name).Any(part => part.Value > 1);
        for (int pass = 0; pass < (interact ? 8 : 1); pass++)
        {
            foreach ((int k, Site site) in sites.Index().Where(each => !each.Item.Parts.OfType<Tuner>().Any()))
            {
                cancellation.ThrowIfCancellationRequested();
                string name = sites.Count > 1 ? $"{stem}{k + 1}" : stem;
                while (circuit.Find(name) is not null)
                    name += "'";
                resistors[k] = Choose(WithOthers(k), site, name);
            }
        }

        List<(Site, MatchingResistor)> chosen = [];
        foreach ((int k, Site site) in sites.Index())
        {
            double Reflection(Circuit trial) => EndMeter.Reflection(meter.Read(trial, site), site.Z0(circuit, meter.Frequency));
            Notes.Add(Explain(site, resistors[k]));
            if (resistors[k] is not { } resistor)
                continue;
            double after = Reflection(site.With(WithOthers(k), resistor with { Ohms = resistor.E24 }));
            after = after < 1e-9 ? 0 : after;
            chosen.Add((site, resistor with { ReflectionBefore = Reflection(circuit), ReflectionWithE24 = after }));
        }
        return [.. chosen];
    }

    private MatchingResistor? Choose(Circuit bare, Site site, string name)
    {
        double z0 = site.Z0(bare, meter.Frequency);
        Complex ohms = meter.Read(bare, site);
        (double series, double parallel) = Candidates(ohms, z0);
        MatchingResistor Make(ResistorPlacement placement, double value) =>
            new(name, site.Place(circuit), placement, Spacing.Round(value, 9), z0);

        // A designer who has a series resistor already wants its value, and not a second one.
        if (OwnResistor(bare, site) is { Element: Resistor { Ohms: var was } } own && was + series >= 0)
        {
            MatchingResistor changed = Make(ResistorPlacement.Series, was + series) with { Name = own.Name, Replaces = was };
            if ((meter.Read(site.With(bare, changed), site) - (ohms + series)).Magnitude < 2 * WorthAdding * z0)
                return Math.Abs(series) < 1e-6 * z0 ? null : changed;
        }

        double After(MatchingResistor resistor) => EndMeter.Reflection(meter.Read(site.With(bare, resistor), site), z0);
        (ResistorPlacement Placement, double Ohms)[] ways =
            [(ResistorPlacement.Series, series), (ResistorPlacement.Parallel, parallel)];
        MatchingResistor? best = ways.Where(way => way.Ohms > 0 && double.IsFinite(way.Ohms))
            .Select(way => Make(way.Placement, way.Ohms)).MinBy(After);
        return best is not null && After(best) < EndMeter.Reflection(ohms, z0) - WorthAdding ? best : null;
    }

    private static Lumped? OwnResistor(Circuit bare, Site site)
    {
        Lumped[] inSeries = [.. site.Parts.Select(part => bare.Find(part.Name)).OfType<Lumped>().Where(part => site.IsDriver
            && part is { Element: Resistor { Ohms: < double.PositiveInfinity }, Role: PartRole.None }
            && part.Nodes is { Plus: not Circuit.Ground, Minus: not Circuit.Ground })];
        string node = site.Nodes(bare).Plus;
        return inSeries is [var only] ? only : Array.Find(inSeries, part => part.Nodes.Plus == node || part.Nodes.Minus == node);
    }

    private string Explain(Site site, MatchingResistor? resistor)
    {
        string who = $"The {(site.IsDriver ? "driver" : "load")} at {site.Place(circuit)}";
        if (site.Parts.OfType<Tuner>().Any())
            return $"{who} has a tuner, so no resistor is added there.";
        double z0 = site.Z0(circuit, meter.Frequency);
        Complex ohms = meter.Read(circuit, site);
        string action = resistor switch
        {
            null when EndMeter.Reflection(ohms, z0) <= WorthAdding * (1 + 1e-6) => "It is matched already, and is left as it is.",
            null => "No resistor would do better, so it is left as it is.",
            { Replaces: { } was } => $"Change {resistor.Name} from {Show(was)} to {Show(resistor.Ohms)}.",
            { Placement: ResistorPlacement.Series } when site.IsDriver => $"Put {Show(resistor.Ohms)} in series with it.",
            { Placement: ResistorPlacement.Series } =>
                $"A parallel resistor cannot match it, so put {Show(resistor.Ohms)} in series.",
            _ when site.IsDriver => $"A series resistor cannot match it, so put {Show(resistor.Ohms)} across the line.",
            _ => $"Put {Show(resistor.Ohms)} across it.",
        };
        string?[] sentences =
        [
            $"{who} is {Show(ohms)}, against a Z0 of {Show(z0)}"
                + (site.Ends.Count > 1 ? $" for {site.Ends.Count} lines in parallel." : "."),
            action,
            site.Parts.All(part => part.IsLinear()) ? null : "It is not linear, so this holds only on average over the swing.",
            meter.UsesPhasors ? ohms.Imaginary == 0 ? null : "No resistor cancels a reactance: see tltransient calc match."
                : new Circuit(site.Parts.Where(part => part.IsLinear())).HasNoMemory() ? null
                : "Its capacitance or inductance still reflects fast edges.",
            site.Ends.Count > 1 ? "A wave that comes on one of those lines alone is still partly reflected." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
