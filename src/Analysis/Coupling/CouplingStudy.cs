using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// The crosstalk and the pairs' waves in a run. They are read from its own probes if those are in the right places, and else
/// from a second run.
/// </summary>
internal sealed class CouplingStudy
{
    private readonly Circuit circuit;
    private readonly DrivenNodes driven;
    private readonly bool isTooShort;
    private readonly Dictionary<Probe, Trace> traces = [];
    private readonly Lazy<Dictionary<Probe, double>> levels;

    public CouplingStudy(SimulationResult result, RunOptions options, CancellationToken cancellation)
    {
        (circuit, driven) = (result.Case.Circuit, new(result.Case.Circuit));
        Line[][] bundles = [.. circuit.Bundles.Select(bundle => bundle.LinesIn(circuit))];
        Line[][] pairs = [.. bundles.Where(lines => lines is [var first, var second] && IsPair(first, second, result.Stop))];
        Line[][] noisy = [.. bundles.Where(lines => lines.Any(IsDriven) && lines.Any(IsVictim))];
        Probe[] wanted =
        [
            .. pairs.Concat(noisy).SelectMany(lines => lines).Where(line => IsDriven(line) || IsVictim(line))
                .SelectMany(line => new[] { End(line, false), End(line, true) }),
            .. pairs.SelectMany(lines => Mixed(lines, false).Concat(Mixed(lines, true))),
            .. result.Case.Probes.Where(probe =>
                result.Case.Limits.Any(limit => limit.Probe == probe.Label && limit.Figure == Figure.Skew)).SelectMany(Sides),
        ];
        wanted = [.. wanted.Select(Meaning).Distinct()];
        levels = new(() => Levels(wanted));
        if (wanted.Length == 0)
            return;
        isTooShort = pairs.Concat(noisy).SelectMany(lines => lines).Where(IsDriven).Any(line => Crossed(line) > result.Stop);
        if (isTooShort)
        {
            Obstacle = FigureJudge.Stops;
            return;
        }
        if (wanted.Except(result.Case.Probes.Select(Meaning)).Any())
        {
            Probe[] labelled = [.. wanted.Select((probe, k) => probe with { Label = $"{k}" })];
            Case again = result.Case with { Probes = labelled, Limits = [], Stop = result.Stop, Sample = null, FirstRow = 0 };
            result = Transient.Run(again, options, cancellation);
        }
        if (result.Plan.IsCoarse)
        {
            Obstacle = $"the step of {Si.Format(result.Step, "s", 3)} is too long to show it; shorten stop or step";
            return;
        }
        foreach (Trace trace in result.Traces)
            traces.TryAdd(Meaning(trace.Probe), trace);
        Victims = [.. noisy.SelectMany(lines =>
            lines.Where(IsVictim).Select(victim => Measure(victim, [.. lines.Where(IsDriven)])))];
        Pairs = [.. pairs.SelectMany(lines => new[] { Measure(lines, false), Measure(lines, true) })];
    }

    public Crosstalk[] Victims { get; } = [];

    public PairFigures[] Pairs { get; } = [];

    /// <summary>Why there are no figures, where there should be some.</summary>
    public string? Obstacle { get; }

    /// <summary>Whether no wire leads to a probe from a source, so that all it shows is crosstalk.</summary>
    public bool IsOnVictim(Probe probe) => (Victims.Length > 0 || isTooShort) && driven.Delay(probe) is null;

    /// <summary>With the figures that only a limit asks for.</summary>
    public ProbeFigures Judge(ProbeFigures figures, Limit limit)
    {
        if (limit.Figure is Figure.Noise or Figure.Logic)
        {
            return !IsOnVictim(figures.Probe) ? figures
                : isTooShort ? figures.Without(FigureJudge.Stops, limit.Figure)
                : limit.Thresholds is { } thresholds ? Resting(figures, thresholds)
                : figures;
        }
        if (limit.Figure == Figure.Crosstalk)
        {
            bool isDifferential = Sides(figures.Probe) is [_, _] && figures.Probe is not PairProbe { IsCommon: true };
            double? swing = Victims.Max(victim => (double?)(isDifferential ? victim.DifferentialSwing : victim.Swing));
            string? unsure = figures.Reason(Figure.Noise);
            return figures.With(Figure.Crosstalk, swing > 0 && unsure is null ? figures.Noise / swing : null,
                Obstacle ?? unsure ?? "no coupled line has both a driven conductor that moves and a quiet one");
        }
        return Sides(figures.Probe) is [var first, var second]
            ? figures.With(Figure.Skew, Obstacle is null && Skew(first, second) is { } skew ? Math.Abs(skew) : null,
                Obstacle ?? "one of its two sides has no edge within the run")
            : figures.Without("it is not a voltage between two nodes, as v(a,b) and v(pair.diff@100%) are", Figure.Skew);
    }

    // A victim has no edges of its own, and need only keep the state in which it rests.
    private static ProbeFigures Resting(ProbeFigures figures, LogicLevels thresholds)
    {
        bool isHigh = 2 * figures.Initial > thresholds.Low + thresholds.High;
        figures = figures with
        {
            Logic = null,
            Reasons = new([.. figures.Reasons.All.Where(each => each.Figure != Figure.Logic)])
        };
        return figures.Reason(Figure.Max) is { } unsure ? figures.Without(unsure, Figure.Logic) : figures with
        {
            Logic = new(isHigh ? figures.Min - thresholds.High : null, isHigh
                ? null : thresholds.Low - figures.Max, true, null, null),
        };
    }

    private static NodeProbe End(Line line, bool isFar) => new(isFar ? line.Far : line.Near);

    private static Probe[] Mixed(Line[] pair, bool isFar) => pair[0].Strand!.Bundle.Name is var name
        ? [Probe.Differential(name, isFar ? 1 : 0), Probe.CommonMode(name, isFar ? 1 : 0)]
        : [];

    private static double Peak(Trace trace) =>
        trace.Max - trace.Initial >= trace.Initial - trace.Min ? trace.Max - trace.Initial : trace.Min - trace.Initial;

    private static double At(Trace trace, double time) => time < 0 ? trace.Initial : trace.At(Math.Min(time, trace.Times[^1]));

    private bool IsDriven(Line line) => driven.EntersFar(line) is not null;

    // One signal comes into both at the same end.
    private bool IsPair(Line first, Line second, double stop) =>
        IsDriven(first) && driven.EntersFar(first) == driven.EntersFar(second)
        && (driven.Entry(first).Origin, driven.Entry(second).Origin) switch
        {
            (Source one, Source other) => DriveEdges.AreInStep(one.Waveform, other.Waveform, stop)
                || (one.Waveform.GetType() == other.Waveform.GetType() && one.Waveform.Timing == other.Waveform.Timing),
            _ => true,
        };

    // When the first edge has come out of a driven conductor's other end.
    private double Crossed(Line line) => driven.Entry(line) is var (delay, origin)
        ? delay + line.Model.Delay + (origin is Source source && SourceEdge.Of(source.Waveform) is { } edge
            ? edge.Start + edge.Length : 0)
        : 0;

    // A guard that is grounded at both ends has no voltage there.
    private bool IsVictim(Line line) => !IsDriven(line) && line.Ports.Any(port => !driven.IsStill(port.Plus));

    // The same for any two probes that must read alike.
    private Probe Meaning(Probe probe) => (circuit.Resolve(probe) switch
    {
        LineProbe { Signal: Signal.Voltage, Fraction: 0 or 1 } end => End((Line)circuit.Find(end.Line)!, end.Fraction == 1),
        var other => other,
    }) with
    { Label = "", Location = null };

    private Probe[] Sides(Probe probe) => circuit.Resolve(probe) switch
    {
        NodeProbe { Nodes: (not Circuit.Ground and var plus, not Circuit.Ground and var minus) } =>
            [Probe.Voltage(plus), Probe.Voltage(minus)],
        PairProbe { Signal: Signal.Voltage } pair => [.. pair.Terms.Select(term => term.Probe)],
        _ => [],
    };

    private Trace Read(Probe probe) => traces[Meaning(probe)];

    private Crosstalk Measure(Line victim, Line[] aggressors)
    {
        Trace Entry(Line line) => Read(End(line, driven.EntersFar(line)!.Value));
        Line loudest = aggressors.MaxBy(line => Math.Abs(Peak(Entry(line))))!;
        (bool fromFar, double swing) = (driven.EntersFar(loudest)!.Value, Math.Abs(Peak(Entry(loudest))));
        Trace[] ends = [Read(End(victim, fromFar)), Read(End(victim, !fromFar))];
        double[] peaks = [.. aggressors.Select(line => Peak(Entry(line)))];
        double Seen(double volts) => Math.Abs(volts) < 1e-9 * swing ? 0 : volts;
        return new(victim.Name, [.. aggressors.Select(line => line.Name)], swing, Seen(Peak(ends[0])), Seen(Peak(ends[1])))
        {
            Traces = ends,
            DifferentialSwing = Math.Max(0, peaks.Max()) - Math.Min(0, peaks.Min()),
            WeakCoupling = aggressors.All(line => driven.EntersFar(line) == fromFar && !DrivenNodes.Moves(line))
                && !circuit.Lines.Any(other => other.IsCoupled && other.Name != victim.Name
                    && other.Ports.Any(port => victim.Ports.Contains(port) && !driven.IsStill(port.Plus)))
                ? Estimate(victim, aggressors, [.. aggressors.Select(Entry)], ends)
                : null,
        };
    }

    // The near end gets Kb (v(t) - v(t - 2 Td)), and the far end Kf dv/dt. That slope is taken over 2 Kf, the time between the
    // even and the odd wave, so that it saturates at half of an edge.
    private static (double Near, double Far) Estimate(Line victim, Line[] aggressors, Trace[] volts, Trace[] ends)
    {
        CoupledModel model = victim.Strand!.Bundle.Model;
        var terms = aggressors.Zip(volts, (line, trace) =>
            (Trace: trace, Trip: line.Model.Delay + victim.Model.Delay,
                K: model.WeakCoupling(line.Strand!.Index, victim.Strand.Index)))
            .ToArray();
        Trace loudest = volts.MaxBy(trace => Math.Abs(Peak(trace)))!;
        double until = Math.Min(loudest.Times[^1], volts.Min(trace => trace.DetailedUntil));
        double[] times = [.. loudest.Times.TakeWhile(time => time <= until).DefaultIfEmpty()];

        // Rising and falling edges give peaks of both signs, and the one to compare has the simulated sign. A long run keeps
        // only its corners, so the times are those at which a term meets one.
        double Greatest(Trace end, IEnumerable<double> shifts, Func<double, double> at) =>
            shifts.Distinct().SelectMany(shift => times.Select(time => Math.Min(time + shift, until))).Select(at)
                .MaxBy(value => Math.Abs(value) * (value * Peak(end) > 0 ? 2 : 1));
        var main = terms.MaxBy(term => Math.Abs(term.K.Backward * Peak(term.Trace)));
        return (
            Greatest(ends[0], [0, main.Trip], time => terms.Sum(term =>
                term.K.Backward * (At(term.Trace, time) - At(term.Trace, time - term.Trip)))),
            Greatest(ends[1], [-main.K.Forward, main.K.Forward], time => terms.Sum(term =>
                (At(term.Trace, time + term.K.Forward) - At(term.Trace, time - term.K.Forward)) / 2)));
    }

    private PairFigures Measure(Line[] pair, bool isFar)
    {
        Trace[] waves = [.. Mixed(pair, isFar).Select(Read)];
        double[] swings = [.. waves.Select(wave => wave.Max - wave.Min)];
        double Seen(double volts) => volts < 1e-9 * swings.Max() ? 0 : volts;
        return new(pair[0].Strand!.Bundle.Name, isFar, Seen(swings[0]), Seen(swings[1]),
            Skew(End(pair[0], isFar), End(pair[1], isFar)))
        { Traces = waves };
    }

    private double? Skew(Probe first, Probe second) => (HalfWay(first), HalfWay(second)) is ({ } early, { } late)
        ? Math.Abs(late - early) < 1e-6 * late ? 0 : late - early
        : null;

    // To where the first edge leads; or, where DC does not tell, to the farthest that it goes.
    private double? HalfWay(Probe probe)
    {
        Trace trace = Read(probe);
        double farthest = Peak(trace), swing = levels.Value.GetValueOrDefault(Meaning(probe), trace.Initial) - trace.Initial;
        swing = Math.Abs(swing) > 0.1 * Math.Abs(farthest) ? swing
            : trace.Values.Select(value => value - trace.Initial).First(change => Math.Abs(change) >= 0.9 * Math.Abs(farthest))
                < 0 ? trace.Min - trace.Initial : trace.Max - trace.Initial;
        double Share(int k) => k < 0 ? 0 : (trace.Values[k] - trace.Initial) / swing;
        int after = Enumerable.Range(0, trace.Values.Count).FirstOrDefault(k => Share(k) >= 0.5, -1);
        return after < 0 || Math.Abs(farthest) <= 1e-9 * traces.Values.Max(each => each.Max - each.Min) ? null
            : after == 0 || trace.Holds ? trace.Times[after]
            : double.Lerp(trace.Times[after - 1], trace.Times[after],
                (0.5 - Share(after - 1)) / (Share(after) - Share(after - 1)));
    }

    // Once every source has made its first edge, if there is a time before any makes its second.
    private Dictionary<Probe, double> Levels(Probe[] probes)
    {
        SourceEdge?[] edges = [.. circuit.Waveforms().Where(waveform => waveform is not Dc).Select(SourceEdge.Of)];
        if (edges.Length == 0 || edges.Contains(null))
            return [];
        SourceEdge all = new(edges.Max(edge => edge!.Start + edge.Length), 0, edges.Min(edge => edge!.HoldsUntil));
        return all.Start < all.HoldsUntil && DcLevels.At(circuit, probes, all.Held) is { } volts
            ? probes.Zip(volts).ToDictionary() : [];
    }
}
