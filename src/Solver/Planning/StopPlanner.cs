using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>
/// Chooses a stop time from a coarse trial run: when the waves have settled, or some round trips where they never do.
/// </summary>
internal static class StopPlanner
{
    private const double Settled = 2e-3;
    private const double Budget = 5e7;

    public static double Choose(Case job, Timescales scales, RunOptions options, CancellationToken cancellation)
    {
        double crossing = scales.Delays.Sum();
        double typical = crossing > 0 ? crossing : scales.ActiveUntil > 0 ? scales.ActiveUntil : 1e-6;
        Complex[] poles = scales.Poles(typical);
        double cycle = poles.Where(pole => pole.Imaginary > -pole.Real)
            .Select(pole => Math.Tau / pole.Imaginary).DefaultIfEmpty().Max();
        double decay = poles.Select(pole => 1 / Math.Max(-pole.Real, pole.Magnitude / 50)).DefaultIfEmpty().Max();
        double roundTrip = crossing > 0 ? 2 * crossing : Math.Max(cycle, decay);
        if (roundTrip == 0)
            return RoundUp(1.25 * typical);

        // A source that repeats has settled when a step in its place has.
        Circuit stepped = WithSteps(job.Circuit);
        Timescales steppedScales = new(stepped);
        double shown = scales.ActiveUntil;
        double horizon = steppedScales.ActiveUntil + (24 * roundTrip) + Math.Min(10 * decay, 200 * Math.Max(roundTrip, shown));
        bool repeats = steppedScales.ActiveUntil < shown;
        for (int attempt = 0; attempt < 4; attempt++, horizon *= 4)
        {
            double step = Math.Min(
                Math.Min(horizon / 1000, roundTrip / 64), Math.Min(steppedScales.Feature / 4, cycle > 0 ? cycle / 16 : horizon));
            step = Math.Max(step, steppedScales.Affordable(horizon, Budget));
            Grid grid = new(new Alignment(scales.Delays, [], []).Fit(step, step / 2), horizon);
            double settling = SettlingTime(job, stepped, grid, options, cancellation);
            if (settling < 0.6 * horizon)
            {
                double wanted = repeats ? shown + Math.Min(settling, Math.Max(50 * shown, 4 * roundTrip)) : 1.2 * settling;
                return RoundUp(Math.Max(wanted, shown + (0.75 * roundTrip)));
            }
        }
        return RoundUp(shown + (10 * Math.Max(roundTrip, Math.Min(cycle, 100 * roundTrip))));
    }

    private static double SettlingTime(Case job, Circuit circuit, Grid grid, RunOptions options, CancellationToken cancellation)
    {
        // The lines' ends are watched too: the probes alone may not see a wave that is still on its way.
        Probe[] probes = [.. job.Probes, .. circuit.Lines.Take(20).SelectMany(line => (Probe[])
            [Probe.VoltageAlong(line.Name, 0), Probe.VoltageAlong(line.Name, 1), Probe.CurrentAlong(line.Name, 0)])];
        var engine = new Engine(circuit, probes, grid, options);
        var outline = new Outline(probes, grid, buckets: 1000);
        engine.RunTo(grid.Steps, outline, cancellation);

        Trace[] traces = outline.Traces();
        return traces.Select(trace =>
        {
            double others = traces.Where(other => other.Probe.Signal == trace.Probe.Signal).Max(other => other.Max - other.Min);
            double band = Math.Max(Settled * Math.Max(trace.Max - trace.Min, others / 100), 1e-9 * engine.LargestValue);
            return trace.Times.Where((_, k) => Math.Abs(trace.Values[k] - trace.Final) > band).LastOrDefault();
        }).DefaultIfEmpty().Max();
    }

    private static Circuit WithSteps(Circuit circuit) => circuit with
    {
        Parts = [.. circuit.Parts.Select(part => part switch
        {
            Source source => source with { Waveform = AsStep(source.Waveform) },
            Line line =>
                line with { Sources = [.. line.Sources.Select(source => source with { Waveform = AsStep(source.Waveform) })] },
            _ => part,
        })],
    };

    private static Waveform AsStep(Waveform waveform)
    {
        if (waveform.Timing is not { Repeats: true } timing)
            return waveform;
        double change = Enumerable.Range(0, 16)
            .Select(k => waveform.At(waveform.Delay + (k * timing.Feature / 4)) - waveform.Initial).MaxBy(Math.Abs);
        return new Step(change)
        {
            Offset = waveform.Initial,
            Delay = Math.Max(0, waveform.Delay),
            Rise = Math.Min(timing.Edge, timing.Feature),
        };
    }

    private static double RoundUp(double time)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(time)));
        double[] marks = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];
        return double.Parse(Si.Plain(decade * marks.First(mark => mark * decade >= time * (1 - 1e-9))),
            System.Globalization.CultureInfo.InvariantCulture);
    }
}
