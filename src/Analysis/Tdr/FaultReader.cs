namespace TlTransient.Analysis;

/// <summary>Tells what made the first transition of a trace from which all nearer faults have been peeled.</summary>
/// <param name="ohms">Of the line at the start of the trace.</param>
internal sealed class FaultReader(Sampled trace, IReadOnlyList<Transition> moves, double ohms, double threshold)
{
    /// <summary>A reflection of this size is an open or a short.</summary>
    public const double Total = 0.95;

    private readonly Transition edge = moves[0];
    private readonly int sign = Math.Sign(moves[0].Height);

    /// <returns>One fault, or a reactance and what lies behind it; and the time until which they explain the trace.</returns>
    public (TdrFault[] Faults, double Until) Read()
    {
        bool turns = moves.Count > 1 && moves[1].Height * sign < 0 && moves[1].From - edge.To < 0.6 * trace.Blur;
        double next = NextAfter(turns ? 1 : 0);
        if (Passing(Math.Min(next, moves[turns ? 1 : 0].To + (2 * trace.Blur)), next) is { } passing)
            return passing;
        if (Blocking(next) is { } blocking)
            return ([blocking], next);
        double settled = Math.Min(edge.To + (1.5 * trace.Blur), NextAfter(0));
        return ([Level(edge.Middle, trace.At(settled))], edge.To);
    }

    private double NextAfter(int move) => move + 1 < moves.Count ? moves[move + 1].From : trace.End;

    private TdrFault Level(double time, double reflection) =>
        new(reflection switch { > Total => TdrFaultKind.Open, < -Total => TdrFaultKind.Short, _ => TdrFaultKind.Step },
            time, reflection)
        {
            ImpedanceBefore = ohms,
            ImpedanceAfter = TdrResult.Ohms(ohms, reflection),
        };

    // A capacitor across the line or an inductor in series: the trace turns back. The fit looks no further than it must.
    private (TdrFault[], double)? Passing(double until, double limit)
    {
        ReactanceFit? best = null;
        double peak = sign * trace.Between(edge.From, edge.To + trace.Blur).Max(value => sign * value), reach = until;
        for (; ; until = Math.Min(limit, until + (until - trace.Start)))
        {
            double back = sign * (peak - trace.At(until));
            if (back > Math.Max(threshold / 2, 0.05 * Math.Abs(peak)))
            {
                if (ReactanceFit.Of(trace, edge, until, first: sign, last: null) is not { } fit || fit.Misfit > 0.12 * back)
                    break;
                (best, reach) = (fit, until);
            }
            if (until >= limit || best?.Time + (6 * best?.Tau) < until)
                break;
        }
        if (best is null || sign * best.Last > Total)
            return null;

        // tau = C (Z || R) or L/(Z + R), where R reflects the last level.
        double scaled = 2 * best.Tau / (1 - (sign * best.Last));
        TdrFault part = sign < 0
            ? new(TdrFaultKind.Capacitive, best.Time, peak) { Capacitance = scaled / ohms }
            : new(TdrFaultKind.Inductive, best.Time, peak) { Inductance = scaled * ohms, IsInSeries = true };
        part = part with { ImpedanceBefore = ohms };
        bool steps = Math.Abs(best.Last) > Math.Max(threshold, 4 * best.Misfit) && best.Time + best.Tau < reach;
        return (steps ? [part, Level(best.Time, best.Last)] : [part], reach);
    }

    // A capacitor in series or an inductor across the line. Loss also draws a long tail, but not an exponential one.
    private TdrFault? Blocking(double until)
    {
        int way = Math.Sign(trace.At(until));
        double swing = way * (trace.At(until) - trace.At(edge.Middle + (2 * trace.Blur)));
        if (swing < 0.1 || way * trace.At(until) < 0.6
            || ReactanceFit.Of(trace, edge, until, first: null, last: way) is not { } fit || fit.Misfit > 0.01 * swing)
        {
            return null;
        }
        double scaled = fit.Tau * (1 - (way * fit.First)) / 2;
        TdrFault part = way > 0
            ? new(TdrFaultKind.Capacitive, fit.Time, trace.At(until)) { Capacitance = scaled / ohms, IsInSeries = true }
            : new(TdrFaultKind.Inductive, fit.Time, trace.At(until)) { Inductance = scaled * ohms };
        return part with { ImpedanceBefore = ohms };
    }
}
