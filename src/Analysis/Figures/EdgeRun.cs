using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>A run with an <see cref="EdgeMeter"/> on each probe, and the short further runs that its figures may need.</summary>
internal sealed class EdgeRun
{
    private readonly RunOptions options;
    private readonly SourceEdge? edge;
    private readonly EdgeReading[] readings;
    private readonly (LogicFigures? Figures, string? Reason)?[] logic;

    /// <param name="levels">Where each probe is heading. By default, as the DC state says.</param>
    public EdgeRun(Case job, RunOptions options, CancellationToken cancellation, double?[]? levels = null)
    {
        (this.options, edge) = (options with { OnRow = (_, _) => { }, Progress = null }, SourceEdge.Of(job.Circuit));
        LogicLevels?[] thresholds = [.. job.Probes.Select(probe => ThresholdsOf(job, probe))];
        (EdgeMeter[] meters, LogicMeter?[] judges) = ([], []);
        IObserver Watch(Engine engine)
        {
            if (edge is not null)
            {
                levels ??= DcLevels.At(job.Circuit, job.Probes, edge.Held)?.Select(level => (double?)level).ToArray();
                double shortest = HasTwoWays(job.Circuit) ? 0 : job.Circuit.Lines.Where(line => line.Model.CarriesWaves)
                    .Select(line => line.Model.Delay).DefaultIfEmpty().Min();
                double drive = job.Circuit.Waveforms().Select(waveform => Math.Abs(waveform.At(edge.Held) - waveform.Initial))
                    .DefaultIfEmpty().Max();
                meters = [.. job.Probes.Select((probe, k) => new EdgeMeter(edge, engine.Initial[k], levels?[k],
                    drive * (probe.Signal == Signal.Voltage ? 1e-12 : 1e-14),
                    FirstEcho(job.Circuit, probe, shortest), engine))];
            }
            judges =
                [.. thresholds.Select((own, k) => own is not null && DriveEdges.Of(job.Circuit, engine.Grid.Stop) is { } drive
                    ? new LogicMeter(drive, own, engine.Initial[k], levels?[k], engine)
                : null)];
            return new Meters(meters, judges);
        }
        Result = Transient.Run(job, options, cancellation, edge is null && thresholds.All(own => own is null) ? null : Watch);
        readings = [.. meters.Select(meter => meter.Read())];
        logic = [.. thresholds.Select((own, k) => own is null ? ((LogicFigures?, string?)?)null
            : judges[k]?.Read() ?? (null, "no one source or switch sets the timing of its edges"))];
    }

    public SimulationResult Result { get; }

    /// <summary>For further runs, which have no rows and show no progress.</summary>
    public RunOptions Options => options;

    public ProbeFigures[] Figures(CancellationToken cancellation)
    {
        EdgeRun? closeUp = Result.Plan.IsExact || Result.Case.Step is not null ? null : CloseUp(cancellation);
        EdgeReading[] Seen(EdgeRun? fine, EdgeRun whole) =>
            fine is null ? whole.readings : [.. fine.readings.Zip(whole.readings, (first, rest) => first.FollowedBy(rest))];
        EdgeReading[] seen = Seen(closeUp, this);

        // Where DC does not give a level, the run's own plateau may. The edge is then measured again against that.
        double?[] levels = [.. seen.Select(LevelOf)];
        if (!levels.SequenceEqual(seen.Select(reading => reading.Level)))
        {
            double until = Math.Min(Result.Stop, edge!.Start + (2 * seen.Max(reading => reading.End)));
            seen = Seen(closeUp is null ? null : new(closeUp.Result.Case, options, cancellation, levels),
                new(Result.Case with { Stop = until, Sample = null, FirstRow = 0 }, options, cancellation, levels));
        }

        var judge = new FigureJudge(Result, closeUp?.Result, edge);
        return [.. Result.Traces.Select((trace, k) =>
            judge.WithLogic(judge.Figures(trace, closeUp?.Result.Traces[k], seen.ElementAtOrDefault(k)), logic[k]))];
    }

    private static LogicLevels? ThresholdsOf(Case job, Probe probe) =>
        job.Limits.Where(limit => limit.Figure == Figure.Logic && limit.Probe == probe.Label).ToArray() switch
        {
            [] => null,
            [{ Thresholds: { } only }] => only,
            _ => throw Require.Fault("limits", $"{probe.Label} takes one logic limit, made by Limit.Logic."),
        };

    /// <summary>The least time after the first wave at which a second can reach a probe.</summary>
    private static double FirstEcho(Circuit circuit, Probe probe, double shortest) =>
        probe is LineProbe { Fraction: > 0 and < 1 } along && circuit.Find(along.Line) is Line { Model.CarriesWaves: true } line
            ? 2 * Math.Min(shortest, line.Model.Delay * Math.Min(along.Fraction, 1 - along.Fraction))
            : 2 * shortest;

    /// <summary>Whether a loop, a second driver or a second mode can bring another wave sooner than any echo.</summary>
    private static bool HasTwoWays(Circuit circuit)
    {
        (DisjointSets sets, Dictionary<string, int> numbers) = (new(1), []);
        int Number(Terminals port) => (port.Plus == Circuit.Ground ? port.Minus : port.Plus) is var node && node == Circuit.Ground
            ? sets.Add()
            : numbers.TryGetValue(node, out int number) ? number : numbers[node] = sets.Add();
        foreach (TwoTerminalPart part in circuit.Parts.OfType<TwoTerminalPart>())
        {
            if (part is Source { Waveform: not Dc })
                sets.Join(0, Number(part.Nodes));
            else if (part.Nodes is (not Circuit.Ground, not Circuit.Ground and var minus))
                sets.Join(Number(part.Nodes), Number(new(minus, Circuit.Ground)));
        }
        return circuit.Lines.Any(line => line.IsCoupled || !sets.Join(Number(line.Near), Number(line.Far)));
    }

    // A pulse through a coupling capacitor has a flat top, though DC says that it leads nowhere.
    private static double? LevelOf(EdgeReading reading)
    {
        bool isFlat = reading.End - reading.FlatSince >= (reading.End - reading.Arrival) / (reading.Level is null ? 8 : 2);
        bool isTop = reading is { IsWhole: true, Returns: true } && !(reading with { Level = reading.Last }).Returns;
        return isFlat && (reading.Level is null || isTop) ? reading.Last : reading.Level;
    }

    // A run may be too long for the step that its edges need. The first edge then gets a run of its own, until it has settled.
    private EdgeRun? CloseUp(CancellationToken cancellation)
    {
        if (edge is null || edge.Start >= Result.Stop)
            return null;
        Circuit circuit = edge.Advance(Result.Case.Circuit);
        SourceEdge early = SourceEdge.Of(circuit)!;
        Waveform Once(Waveform waveform) => waveform is Dc ? waveform : new Step(waveform.At(early.Held) - waveform.Initial)
        {
            Offset = waveform.Initial,
            Delay = SourceEdge.Of(waveform)!.Start,
            Rise = early.Length,
        };
        Case brief = Result.Case with { Circuit = circuit, Sample = null, FirstRow = 0 };
        Circuit once = circuit.WithWaveforms(Once);
        try
        {
            double settled = StopPlanner.Of(brief with { Circuit = once, Stop = null }, options, cancellation).Time;
            double stop = Math.Min(settled, 2 * (early.HoldsUntil + Timescales.Of(once).TotalDelay));
            return stop < Result.Stop / 4 && early.Start + Result.Stop - edge.Start > stop
                ? new(brief with { Stop = stop }, options, cancellation)
                : null;
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return null;
        }
    }

    private sealed class Meters(EdgeMeter[] meters, LogicMeter?[] judges) : IObserver
    {
        public void Observe(long first, Readings readings)
        {
            for (int k = 0; k < meters.Length; k++)
                meters[k].Add(readings[k]);
            for (int k = 0; k < judges.Length; k++)
                judges[k]?.Add(readings[k]);
        }
    }
}
