namespace TlTransient.Analysis;

/// <summary>Turns the echo of a sharp step into the traces and the faults that a slower step shows.</summary>
/// <param name="Echo">The sharper it is, the more cleanly repeated reflections cancel.</param>
/// <param name="Reference">The instrument's ohms.</param>
/// <param name="Rise">Of the step to show, in seconds.</param>
internal sealed record Survey(Sampled Echo, double Reference, double Rise, Route Route, TdrOptions Options)
{
    public const double MostSamples = 2e5;

    private const int MostFaults = 100;

    /// <summary>The reflection at DC, if the echo reaches as far as the end that makes it.</summary>
    public double? Final { get; init; }

    /// <summary>The seconds after which nothing is a first reflection.</summary>
    public double Horizon { get; init; } = double.PositiveInfinity;

    private double Blur => Rise / Sampled.RisePerBlur;

    /// <summary>
    /// The seconds between samples, and the edge to record with: up to eight times sharper, while that is cheap.
    /// </summary>
    public static (double Spacing, double Blur) Plan(double rise, double stop, double sharpest, double raiseLimits)
    {
        double shown = rise / Sampled.RisePerBlur, blur = Math.Min(shown, Math.Max(sharpest, Math.Max(shown / 8, stop / 6000)));
        double spacing = Math.Min(blur / 1.5, shown / Sampled.Density), samples = stop / spacing;
        return samples <= Math.Min(1e8, MostSamples * raiseLimits) ? (spacing, blur) : throw Require.Fault("rise",
            $"An edge of {Si.Format(rise, "s", 3)} over {Si.Format(stop, "s", 3)} needs {Si.Plain(samples, 2)} samples, "
            + $"and the limit is {Si.Plain(MostSamples * raiseLimits, 2)}. "
            + "Lengthen --rise, shorten --stop, or pass --raise-limits.");
    }

    public TdrResult Read(List<string> notes, List<string> warnings, CancellationToken cancellation)
    {
        Sampled restored = Echo with
        {
            Values = Sampled.RunningSum(Echo.Values.Select((value, k) =>
                (value - (k == 0 ? 0 : Echo.Values[k - 1])) * Route.GainAt(Echo.TimeOf(k)))),
        };
        Sampled profile = LayerPeeler.Profile(restored, cancellation).Blurred(Blur);
        List<(TdrFault Fault, double Until)> found = FindFaults(restored, profile, cancellation);
        if (found.Count >= MostFaults)
            warnings.Add($"The list stops at {found.Count} faults. Raise --threshold to see the larger ones beyond.");
        RecogniseEnd(found);

        (TdrFault? end, double from) = found.LastOrDefault();
        double? held = end?.Kind is TdrFaultKind.Open or TdrFaultKind.Short ? end.ImpedanceAfter : null;
        return new(Echo.Blurred(Blur), Route, found.Select(entry => entry.Fault), Reference)
        {
            Rise = Rise,
            CorrectedImpedance = [.. profile.Values.Select((level, k) =>
                held is { } ohms && profile.TimeOf(k) > from ? ohms : TdrResult.Ohms(Reference, level))],
            Notes = notes,
            Warnings = warnings,
        };
    }

    private List<(TdrFault Fault, double Until)> FindFaults(Sampled echo, Sampled profile, CancellationToken cancellation)
    {
        var peeler = new LayerPeeler(echo);
        Sampled soft = profile.Blurred(3 * Blur);
        List<(TdrFault Fault, double Until)> found = [];
        double explained = echo.Start;
        foreach (Transition move in Transition.AtAnyPace(profile, Options.Threshold))
        {
            if (move.Middle < explained || (found.Count > 1 && IsRemnant(move, soft)))
                continue;
            peeler.PeelTo(echo.IndexOf(Math.Max(explained, move.From - (1.5 * move.Blur))), cancellation);
            if (peeler.IsBlocked || move.From > Horizon || found.Count >= MostFaults)
                break;
            Sampled ahead = peeler.LookAhead(600 * move.Blur, lead: 4 * move.Blur).Blurred(move.Blur);
            Transition[] moves = [.. Transition.In(ahead, Options.Threshold).SkipWhile(near => near.To < move.From)];
            if (moves.Length == 0 || moves[0].From > move.To)
                continue;
            (TdrFault[] faults, explained) = new FaultReader(ahead, moves, Reference * peeler.Ratio, Options.Threshold).Read();
            found.AddRange(
                faults.Where(fault => Math.Abs(fault.Reflection) >= Options.Threshold).Select(fault => (fault, explained)));
            if (faults[^1] is { Kind: TdrFaultKind.Open or TdrFaultKind.Short }
                or { Kind: TdrFaultKind.Capacitive, IsInSeries: true } or { Kind: TdrFaultKind.Inductive, IsInSeries: false })
            {
                break;
            }
        }
        return found;
    }

    // A repeated reflection that does not quite cancel leaves a wiggle of no area. An edge three times slower shows a fifth of
    // that, but a third of a true bump and all of a step.
    private bool IsRemnant(Transition move, Sampled soft) => Math.Abs(move.Height) < 0.1
        && soft.Between(move.From - (4 * Blur), move.To + (4 * Blur)) is var near
            && near.Max() - near.Min() < 0.26 * Math.Abs(move.Height);

    // Through a lossy cable an open or a short returns only part of the edge, but the resistance at DC gives it away.
    private void RecogniseEnd(List<(TdrFault Fault, double Until)> found)
    {
        int index = found.FindLastIndex(entry => Math.Abs(entry.Fault.Reflection) > 0.15);
        if (index < 0 || Final is not { } final)
            return;
        (TdrFault last, double until) = found[index];
        double ohms = final > 1 - (2 / LayerPeeler.Opaque) ? double.PositiveInfinity : TdrResult.Ohms(Reference, final);
        if (last.Kind == TdrFaultKind.Open && ohms > last.ImpedanceAfter)
            found[index] = (last with { ImpedanceAfter = ohms }, until);
        if (last.Kind != TdrFaultKind.Step || last.Time < 2 * Rise)
            return;
        // The cable's own resistance is about what the trace has crept up by, between the faults.
        double before = last.ImpedanceBefore!.Value, creep = before - Reference
            - found.Take(index).Sum(entry => entry.Fault.ImpedanceAfter - entry.Fault.ImpedanceBefore ?? 0);
        double ratio = (1 + FaultReader.Total) / (1 - FaultReader.Total);
        TdrFault? end = last.Reflection > 0
            ? ohms > ratio * before ? last with { Kind = TdrFaultKind.Open, ImpedanceAfter = ohms } : null
            : ohms - Math.Max(0, creep) < before / ratio ? last with { Kind = TdrFaultKind.Short, ImpedanceAfter = 0 } : null;
        if (end is null)
            return;
        found.RemoveRange(index, found.Count - index);
        found.Add((end, until));
    }
}
