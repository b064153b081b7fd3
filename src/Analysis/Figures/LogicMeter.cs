using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Analysis;

/// <summary>
/// Judges every edge at one probe from the solver's steps as they come. Each edge is watched from its arrival until that of the
/// next, and all take as long to arrive as the first did.
/// </summary>
internal sealed class LogicMeter
{
    /// <summary>
    /// The first edge has arrived when it has moved the probe by this share of the band between the thresholds.
    /// </summary>
    private const double Onset = 1e-3;

    /// <summary>A turn of less than this share of the swing could be the solver's own error.</summary>
    private const double Unseen = RunOptions.DefaultTolerance;

    private readonly IEnumerator<Transition> transitions;
    private readonly LogicLevels levels;
    private readonly double initial, step, roundTrip;
    private readonly double? level;
    private readonly bool restsFirst, holds;
    private readonly HashSet<int> judged = [];
    private readonly DriftMeter? drift;
    private LogicFigures worst = new(null, null, true, null, double.NegativeInfinity);
    private Transition? next;
    private LogicEdge? edge;
    private double last, latency, reach, lastWatched = double.PositiveInfinity;
    private long number = -1;
    private int polarity;

    /// <param name="level">Where the first edge leads, if that is known.</param>
    public LogicMeter(DriveEdges drive, LogicLevels levels, double initial, double? level, Engine engine)
    {
        (transitions, restsFirst, this.levels) = (drive.Transitions.GetEnumerator(), drive.RestsFirst, levels);
        (this.initial, last, step, holds) = (initial, initial, engine.Grid.Step, engine.Holds);
        this.level = Math.Abs(level - initial ?? 0) > Onset * (levels.High - levels.Low) ? level : null;

        // Where the circuit is not linear its mean says less, and is trusted only if no DC gets through.
        if (level is { } other && engine.Circuit.Waveforms().Any(waveform => waveform.Timing.Repeats)
            && (this.level is null || engine.Circuit.IsLinear()))
            drift = new(initial, other);
        roundTrip = 2 * Timescales.Of(engine.Circuit).TotalDelay;
        next = transitions.MoveNext() ? transitions.Current : null;
    }

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            double time = ++number * step;
            if (next is { } coming && Begins(coming, time, value))
            {
                Close();
                drift?.Arrives(coming);
                edge = new(coming, coming.Rises ? polarity : -polarity, levels, Math.Abs(level - initial ?? 0),
                    time - step, last, holds, startsMidway: !restsFirst && coming.Start < step);
                next = transitions.MoveNext() ? transitions.Current : null;
            }
            edge?.Add(time, value);
            drift?.Add(value, step);
            last = value;
        }
    }

    /// <summary>Call it once, after the last step. Without figures, it gives the reason.</summary>
    public (LogicFigures? Figures, string? Reason) Read()
    {
        if (edge is null)
        {
            return (null, next is { } unseen && number * step - unseen.Start > roundTrip && level is null
                ? "the driver does not move it"
                : FigureJudge.Stops);
        }

        // The stop may cut the last edge short. It counts if more time would not have helped it.
        double? end = edge.Sign == Math.Sign(level - initial ?? 0) ? level : initial;
        bool isHopeless = level is null ? edge.Watched > 2 * roundTrip && !edge.IsAdvancing : !edge.IsPast(end!.Value);
        bool isPremature = level is not null && !judged.Contains(edge.Sign) && edge.Margin > 0
            && edge.Retreat <= Unseen * edge.Reach && edge.MayFall(end!.Value);
        if ((edge.HasArrived && !isPremature) || isHopeless || edge.Watched >= lastWatched)
            Close();
        else if (!judged.Contains(edge.Sign))
            return (null, FigureJudge.Stops);

        // A margin that the drift will take away is no margin.
        double shift = Math.Abs(drift?.Drift ?? 0) > ProbeFigures.SettlingBand * reach ? drift!.Drift : 0;
        worst = worst with { Drift = shift };
        return worst is { Margin: > 0, Monotonic: true, SettledMargin: <= 0 }
            ? (null, $"it has yet to drift {(shift < 0 ? "down" : "up")} by {Si.Format(Math.Abs(shift), "V", 2)}, as a "
                + "capacitor or a coil charges, which is more than its margin; lengthen stop to see that")
            : (worst, null);
    }

    // A slow edge may still be on its way when the foot of the next arrives, and is then followed until it turns.
    private bool Begins(Transition coming, double time, double value)
    {
        if (edge is not null)
        {
            double late = time - coming.Start - latency;
            return late >= 0 && ((value - last) * edge.Sign <= 0 || late > edge.Watched - late);
        }
        if (time < coming.Start - step || Math.Abs(value - initial) <= Onset * (levels.High - levels.Low))
            return false;

        // Each edge falls differently among the steps, so the later ones are awaited a little sooner.
        int way = Math.Sign((level ?? value) - initial);
        (latency, polarity) = (Math.Max(0, time - coming.Start) - (2 * step), coming.Rises ? way : -way);
        if (restsFirst)
            Note(-way, way > 0 ? levels.Low - initial : initial - levels.High, new(Math.Max(0, time - step), initial));
        return true;
    }

    private void Close()
    {
        if (edge is null)
            return;
        Note(edge.Sign, edge.Margin, edge.Spot);
        judged.Add(edge.Sign);
        (lastWatched, reach) = (edge.Watched, Math.Max(reach, edge.Reach));
        worst = worst with
        {
            FlightMin = new[] { worst.FlightMin, edge.Enters }.Min(),
            FlightMax = (worst.FlightMax, edge.Leaves) is ({ } before, { } now) ? Math.Max(before, now) : null,
        };
        if (edge.Retreat > Math.Max(worst.Retreat, Unseen * edge.Reach))
            worst = worst with { Monotonic = false, Retreat = edge.Retreat, Spots = worst.Spots with { Turn = edge.Turn } };
    }

    private void Note(int sign, double margin, Event spot)
    {
        if (sign > 0 && !(worst.MarginHigh <= margin))
            worst = worst with { MarginHigh = margin, Spots = worst.Spots with { High = spot } };
        if (sign < 0 && !(worst.MarginLow <= margin))
            worst = worst with { MarginLow = margin, Spots = worst.Spots with { Low = spot } };
    }
}
