using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>A circuit whose sources are held still, and what the solver finds that it draws.</summary>
internal static class HeldCircuit
{
    /// <summary>The values of a waveform that are nearest to zero and farthest from it, such as 0 and 3.3 V.</summary>
    public static (double Low, double High) Levels(Waveform waveform)
    {
        const int Looks = 256;
        List<double> values =
            [waveform.Initial, .. (waveform as PiecewiseLinear)?.Points.Select(point => point.Value + waveform.Offset) ?? []];
        values.AddRange(Enumerable.Range(0, Looks + 1)
            .Select(k => waveform.At(waveform.Delay + (k * waveform.Timing.Duration / Looks))));
        // Half-way between corners is on the flat, however narrow a pulse is.
        double time = waveform.Delay;
        for (int k = 0; k < Looks && waveform.NextCorner(time) is var next && double.IsFinite(next); k++, time = next)
            values.AddRange(waveform.At((time + next) / 2), waveform.At(next));
        (double least, double most) = (values.Min(), values.Max());
        return most >= -least ? (least, most) : (most, least);
    }

    /// <summary>With every source at its high level, and the switches as they end up.</summary>
    public static Circuit AtHighLevel(Circuit circuit) => At(circuit, waveform => Levels(waveform).High);

    /// <summary>The watts that a variant of a run's case draws, at whichever level that is more.</summary>
    public static double? MostPower(Case variant, SimulationResult like, RunOptions options, CancellationToken cancellation) =>
        new Func<Waveform, double>[] { waveform => Levels(waveform).Low, waveform => Levels(waveform).High }
            .Max(level => Power(variant, level, like, options, cancellation));

    private static Circuit At(Circuit circuit, Func<Waveform, double> level) => new(circuit.Parts.Select(part => part switch
    {
        Source source => source with { Waveform = new Dc(level(source.Waveform)) },
        Lumped { Element: TimedSwitch timed } lumped =>
            lumped with { Element = timed.IsClosedAt(double.MaxValue) ? Impedance.Short : Impedance.Open },
        Line line => line with { InitialVoltage = null },
        _ => part,
    }))
    { Aliases = circuit.Aliases };

    /// <summary>
    /// The watts that sources and rails supply at the high level; null where there is no such level, or no DC state.
    /// </summary>
    public static double? Power(SimulationResult result, RunOptions options, CancellationToken cancellation) =>
        Power(result.Case, waveform => Levels(waveform).High, result, options, cancellation);

    private static double? Power(
        Case study, Func<Waveform, double> level, SimulationResult result, RunOptions options, CancellationToken cancellation)
    {
        Circuit circuit = study.Circuit;
        Waveform[] moving = [.. circuit.Sources.Select(source => source.Waveform).Where(waveform => waveform is not Dc)];
        if (moving is not ([] or [Step or Pulse or Prbs or SerialBits or PiecewiseLinear or Burst or Looped])
            || circuit.Lines.Any(line => line.Sources.Count > 0))
            return null;
        // A run starts from its DC state, so a few steps show what that draws.
        double delay = circuit.Lines.Where(line => line.Model.CarriesWaves).Sum(line => line.Model.Delay);
        double step = Math.Max(result.Step, delay / 2000);
        try
        {
            Case held = new(At(circuit, level)) { Step = step, Stop = 64 * step, Probes = study.Probes };
            SimulationResult run =
                Transient.Run(held, new RunOptions { Threads = options.Threads, RaiseLimits = options.RaiseLimits },
                    cancellation);
            double watts = run.Energy.Supplied / (run.Steps * run.Step);
            // An open end leaves only rounding, far below what filling the lines took.
            double filling = Math.Max(run.Energy.Stored, Math.Abs(result.Energy.Supplied)) / result.Stop;
            return Math.Abs(watts) < 1e-9 * filling ? 0 : watts;
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return null;
        }
    }
}
