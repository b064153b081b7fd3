using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>Measures a run's traces against the edge that drove it.</summary>
internal sealed class EdgeReader
{
    /// <summary>The DC solution is one dense system, too slow to make for the sake of a figure beyond this many parts.</summary>
    private const int MostPartsForDc = 150;

    private readonly SimulationResult result;
    private readonly SourceEdge? edge;
    private readonly Lazy<double[]?> levels;
    private readonly double[] delays;

    public EdgeReader(SimulationResult result)
    {
        (this.result, edge, levels) = (result, SourceEdge.Of(result.Case.Circuit), new(DcLevels));
        delays = [.. result.Case.Circuit.Lines.Where(line => line.Model.CarriesWaves).Select(line => line.Model.Delay)];
    }

    public ProbeFigures Measure(Trace trace, int index)
    {
        ProbeFigures figures = new(trace.Probe, trace.Initial, trace.Final, trace.Min, trace.Max);
        double range = Math.Max(trace.Max - trace.Initial, trace.Initial - trace.Min);
        if (edge is null || edge.Start < 0 || range <= 1e-9 * Math.Abs(trace.Initial))
            return figures;

        // The probe's view of the level ends when the next edge reaches it.
        int first = Math.Max(
            0, FirstIndex(trace, value => Math.Abs(value - trace.Initial) > 1e-4 * range) - (trace.Holds ? 0 : 1));
        double arrival = Math.Max(edge.Start, trace.Times[first]);
        double end = Math.Min(result.Stop, edge.HoldsUntil + arrival - edge.Start - (2 * result.Step));
        double plateau = arrival + Math.Max(edge.Length + (2 * result.Step), 0.95 * FirstEcho(trace.Probe));
        if (end <= arrival)
            return figures;
        figures = figures with { Incident = trace.At(Math.Min(plateau, end)) - trace.Initial };

        double level = IsFlatBefore(trace, end, 1e-4 * range) ? trace.At(end) : levels.Value?[index] ?? trace.At(end);
        double swing = level - trace.Initial;
        if (Math.Abs(swing) < 0.02 * range)
            return figures with { Level = level };

        // From here on the edge rises from 0 to 1.
        (double Time, double Height)[] shape =
            [.. trace.Times.Zip(trace.Values, (time, value) => (time, (value - trace.Initial) / swing))
                .TakeWhile(point => point.time <= end)];
        double top = ((swing > 0 ? trace.Max : trace.Min) - trace.Initial) / swing;
        double bottom = ((swing > 0 ? trace.Min : trace.Max) - trace.Initial) / swing;
        double? Reaches(double height) => Array.FindIndex(shape, point => point.Height >= height) is >= 0 and var k
            ? Crossing(shape, k, height, trace.Holds)
            : null;
        int outside = Array.FindLastIndex(shape, point => Math.Abs(point.Height - 1) > ProbeFigures.SettlingBand);
        double? settled = outside < 0 ? edge.Start
            : outside == shape.Length - 1 ? null
            : Crossing(shape, outside + 1, 1 + Math.CopySign(ProbeFigures.SettlingBand, shape[outside].Height - 1), trace.Holds);
        return figures with
        {
            Level = level,
            // A switch that moves between two rows must not seem to act before it has moved.
            Delay = (Reaches(0.5) is { } half ? Math.Max(half, edge.Start) : default(double?)) - edge.Middle,
            Rise = Reaches(0.9) - Reaches(0.1),
            Overshoot = Tidy(top - 1),
            Undershoot = Tidy(-bottom),
            Ringback = Tidy(
                shape.SkipWhile(point => point.Height < 1 - 1e-9).Select(point => 1 - point.Height).DefaultIfEmpty().Max()),
            // A ringing wave that is passing through the band as the view ends has not settled.
            Settling = end - settled >= Math.Min(delays.Sum(), (end - arrival) / 4) ? settled - edge.Start : null,
        };
    }

    private static double Tidy(double fraction) => fraction < 1e-9 ? 0 : fraction;

    private static int FirstIndex(Trace trace, Func<double, bool> test) =>
        Math.Min(trace.Values.TakeWhile(value => !test(value)).Count(), trace.Values.Count - 1);

    private static double Crossing((double Time, double Height)[] shape, int after, double height, bool holds) =>
        after == 0 || holds
            ? shape[after].Time
            : double.Lerp(shape[after - 1].Time, shape[after].Time,
                (height - shape[after - 1].Height) / (shape[after].Height - shape[after - 1].Height));

    // Flat for the longest round trip, so that no wave can still be on its way.
    private bool IsFlatBefore(Trace trace, double end, double band)
    {
        double from = end - Math.Max(2 * delays.Sum(), end / 8), last = trace.At(end);
        return from > 0 && trace.Times.Zip(trace.Values)
            .All(point => point.First < from || point.First > end || Math.Abs(point.Second - last) <= band);
    }

    /// <summary>The least time after the first wave at which a second can reach a probe.</summary>
    private double FirstEcho(Probe probe)
    {
        double shortest = delays.DefaultIfEmpty().Min();
        return probe is LineProbe { Fraction: > 0 and < 1 } along
            && result.Case.Circuit.Find(along.Line) is Line { Model.CarriesWaves: true } line
            ? 2 * Math.Min(shortest, line.Model.Delay * Math.Min(along.Fraction, 1 - along.Fraction))
            : 2 * shortest;
    }

    // A pulse or a run may end before the level is reached, so it comes from the solver's own DC state with the edge made.
    private double[]? DcLevels()
    {
        Circuit circuit = result.Case.Circuit;
        if (circuit.Parts.Count > MostPartsForDc || circuit.IsReleased())
            return null;
        double time = edge!.Start + edge.Length + Math.Min(result.Step, (edge.HoldsUntil - edge.Start - edge.Length) / 2);
        Circuit held = circuit with
        {
            Parts = [.. circuit.Parts.Select(part => part switch
            {
                Source source => source with { Waveform = new Dc(source.Waveform.At(time)) },
                Lumped { Element: TimedSwitch timed } lumped =>
                    lumped with { Element = timed.IsClosedAt(time) ? Impedance.Short : Impedance.Open },
                _ => part,
            })],
        };
        try
        {
            Grid coarse = new(Math.Max(result.Step, delays.Sum() / 2000), result.Stop);
            return new Engine(held, result.Case.Probes, coarse, new()).ReadInitial();
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return null;
        }
    }
}
