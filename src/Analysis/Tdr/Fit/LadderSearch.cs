using System.Numerics.Tensors;

namespace TlTransient.Analysis;

/// <summary>
/// Finds the simplest ladder that explains what was observed. Each round adds a joint where the residual is strongest, fits
/// all the parameters again, and takes out whatever is no longer needed. Repeated echoes are the ladder's own, so none is
/// taken for a fault.
/// </summary>
internal sealed class LadderSearch(Observation seen, double threshold, double raiseLimits, CancellationToken cancellation)
{
    /// <summary>Each parameter must lower the misfit by so many variances of the noise, and by this share as well.</summary>
    private const double Variances = 12, Share = 0.01;

    /// <summary>The search stops at about this much <see cref="LadderResponse.Work"/>, some seconds.</summary>
    private const double Budget = 1.5e8;

    /// <summary>A variance beyond that of any sound measurement.</summary>
    private const double UnlikelyNoise = 4e-3;

    /// <summary>A change that leaves this share of the misfit is taken without a look at other kinds.</summary>
    private const double Decisive = 0.03;

    /// <summary>So many readings with a resistor are tried in every round, farthest first; the rest if all else fails.</summary>
    private const int NearTwins = 8;

    private readonly Proposals proposals = new(seen);
    private double noise, earlierWork;

    /// <summary>Whether it stopped for the work that it had done, and not for want of a better ladder.</summary>
    public bool IsExhausted => earlierWork + seen.Response.Work > Budget * raiseLimits;

    public LadderFit Run(CableLoss loss)
    {
        Ladder entry = new Ladder([], CableLoss.None).WithEntry(0);
        Ladder start = seen is StepObservation record && Outline(record, entry with { Loss = loss }) is { } outline
            ? outline
            : new LadderFit(seen, entry).Refined(6, 0).Ladder with { Loss = loss };
        LadderFit best = Reduced(Polished(Explained(start)), null);
        best = Ended(Best(best, proposals.Resonances(best.Ladder)) ?? best);
        Joint[] joints = best.Ladder.Joints;
        if (joints is [{ Time: 0, Elements.Length: 1 } first, ..] && Math.Abs(first.ValueOf(ElementKind.Step)) > threshold)
            best = IfAsGood(best.Ladder.Without(0), best);
        // A loss tangent bears on the speed far above a narrow sweep's band, so it is kept only if the sweep shows it.
        return loss.IsFitted ? IfAsGood(best.Ladder with { Loss = best.Ladder.Loss.WithoutTangent() }, best) : best;
    }

    // Nothing later bears on the start of a record. So sharp echoes are explained in the order in which they come, each from the
    // record as far as just behind it, which is short and has one new thing in it. Null if the first is not sharp.
    private Ladder? Outline(StepObservation record, Ladder ladder)
    {
        Ladder? outline = null;
        for (double from = double.NegativeInfinity; record.NextEdge(ladder, from, threshold / 2) is { } edge && !IsExhausted;)
        {
            StepObservation early = record.Until(edge + (10 * record.Blur));
            var search = new LadderSearch(early, threshold, raiseLimits / 10, cancellation);
            LadderFit fit = search.Explained(search.Extended(ladder));
            (earlierWork, from) = (earlierWork + early.Response.Work, early.Duration - (2 * record.Blur));
            if (fit.Misfit > 6 * Variances * search.noise)
                break;
            outline = ladder = fit.Ladder;
        }
        return outline;
    }

    // With a joint for a new echo if that explains it well, before the earlier joints are bent to imitate it.
    private Ladder Extended(Ladder ladder)
    {
        var fit = new LadderFit(seen, ladder);
        noise = seen.Noise(fit.Residual);
        return ladder.Joints.Length > 1 && Grown(fit) is { } grown && grown.Misfit < Decisive * fit.Misfit
            ? Reduced(grown, ladder).Ladder
            : ladder;
    }

    private LadderFit Explained(Ladder start)
    {
        var best = new LadderFit(seen, start);
        for (int leaps = 0; !IsExhausted;)
        {
            best = Polished(best);
            LadderFit? better = IsOnlyNoise(best) ? null : Curved(best) ?? RecastOrGrown(best) ?? Revised(best);
            // Echoes that ring for longer than a sweep's range look like noise, until the ladder has all that makes them.
            if (better is null && noise > UnlikelyNoise && leaps++ < 3)
            {
                noise /= 20;
                best = Grown(best) ?? best;
                continue;
            }
            if (better is null)
                break;
            noise = seen.Noise(better.Residual);
            best = Reduced(better, best.Ladder.Joints.Length > 6 ? best.Ladder : null);
        }
        return best;
    }

    private double Negligible => noise / 10;

    private double Cost(LadderFit fit) =>
        (fit.Misfit * Math.Pow(1 + Share, fit.Ladder.Complexity)) + (Variances * noise * fit.Ladder.Complexity);

    // Then no further joint could pay for itself.
    private bool IsOnlyNoise(LadderFit fit) => fit.Misfit < 2 * Variances * noise;

    // Also takes the noise from what is left.
    private LadderFit Polished(LadderFit fit)
    {
        noise = seen.Noise(fit.Residual);
        if (fit.Ladder.Joints.Any(joint => joint.Time > 0))
            fit = FromEachLoss(fit.Ladder.WithEntry(2 * seen.Blur));
        noise = seen.Noise(fit.Residual);
        return fit;
    }

    // Each way in which DC resistance and skin effect join has a minimum of its own.
    private LadderFit FromEachLoss(Ladder ladder) => ladder.Loss.Starts()
        .Select(loss => new LadderFit(seen, ladder with { Loss = loss }).Refined(30, Negligible)).MinBy(fit => fit.Misfit)!;

    // This comes first, or a taper's curve would be made up of reactances.
    private LadderFit? Curved(LadderFit fit) => fit.Ladder.Joints.Any(joint => joint.Has(ElementKind.Taper))
        && Best(fit, [[Proposals.Halved(fit.Ladder)]]) is { } finer && finer.Misfit < fit.Misfit / 2 ? finer : null;

    // New joints can imitate a resistor's repeats or a slow part's echo, so other readings of the present ones compete with them.
    private LadderFit? RecastOrGrown(LadderFit fit)
    {
        Ladder ladder = fit.Ladder;
        Sampled slope = seen.Slope(fit.Residual);
        double strongest = slope.TimeOf(TensorPrimitives.IndexOfMaxMagnitude<double>(slope.Values));
        // A sweep's residual is often noise alone, and then nothing is left for another reading to explain.
        LadderFit? recast = fit.Misfit < (seen.Count + (2 * Variances)) * noise ? null : Best(fit, EquivalentLadders.Moves(ladder)
            .Concat(EquivalentLadders.Resistors(ladder).Take(NearTwins))
            .Concat(strongest > seen.Horizon || ladder.Ends ? EquivalentLadders.Matched(ladder, strongest, 2 * seen.Blur) : [])
            .Concat(ladder.Joints.Length < 4 ? proposals.Resonances(ladder) : []));
        return recast?.Misfit < Decisive * fit.Misfit ? recast : new[] { recast, Grown(fit) }.OfType<LadderFit>().MinBy(Cost);
    }

    private LadderFit? Grown(LadderFit fit) => Best(fit, EchoSite.In(seen, fit).Take(fit.Ladder.Joints.Length > 6 ? 1 : 2)
        .Where(site => Math.Abs(site.Reflection) > threshold / 5 && site.Gain > Variances * noise / 2)
        .SelectMany(site => proposals.At(fit.Ladder, site))
        .Prepend([fit.Ladder]).Concat(Proposals.Losses(fit.Ladder)).Concat(proposals.Terminations(fit.Ladder))
        .Concat(fit.Ladder.Joints is { Length: < 4 } and [.., { Time: > 0 }]
            ? proposals.Readings(fit.Ladder, fit.Ladder.Joints.Length - 1) : []));

    // This is the longest part of a search, and not worth it for what is nearly noise.
    private LadderFit? Revised(LadderFit fit)
    {
        if (fit.Misfit < 6 * Variances * noise)
            return null;
        Ladder ladder = fit.Ladder;
        return Best(fit, EquivalentLadders.Resistors(ladder).Skip(NearTwins))
            ?? Best(fit, EchoSite.In(seen, fit).Skip(1).Take(3)
                .Where(site => Math.Abs(site.Reflection) > threshold / 2 && site.Gain > Variances * noise)
                .SelectMany(site => proposals.At(ladder, site)))
            ?? Best(fit, proposals.Restarts(ladder))
            ?? Enumerable.Range(0, ladder.Joints.Length).Reverse()
                .Select(index => Best(fit, proposals.Revisions(ladder, index))).FirstOrDefault(better => better is not null);
    }

    /// <param name="earlier">If given, only the joints that it lacks are looked at, and the last.</param>
    private LadderFit Reduced(LadderFit fit, Ladder? earlier)
    {
        for (int index = fit.Ladder.Joints.Length - 1; index >= 0; index--)
        {
            Joint joint = fit.Ladder.Joints[index];
            if (index + 1 < fit.Ladder.Joints.Length && earlier?.Joints.Any(old =>
                Math.Abs(old.Time - joint.Time) < seen.Blur && old.Elements.Length == joint.Elements.Length) == true)
            {
                continue;
            }
            if (Best(fit, proposals.Reductions(fit.Ladder, index)) is { } simpler)
                (fit, index) =
                    (simpler, earlier is null ? simpler.Ladder.Joints.Length : Math.Min(index + 1, simpler.Ladder.Joints.Length));
        }
        return fit.Ladder.Loss.IsCausal ? fit : Best(fit, [[fit.Ladder with { Loss = fit.Ladder.Loss.Causal() }]]) ?? fit;
    }

    // Where the law of loss is not quite the cable's, a load can take up some of the error. That is no evidence for one, and
    // neither is a difference from an open or a short that is well under the threshold.
    private LadderFit Ended(LadderFit fit)
    {
        if (Proposals.Ends(fit.Ladder).Select(FromEachLoss).MinBy(ended => ended.Misfit) is not { } plain)
        {
            return fit;
        }
        double unit = TensorPrimitives.SumOfSquares<double>(
            seen.Predict(EchoSite.EchoOfStep(seen, plain.Ladder, plain.Ladder.Joints[^1].Time)));
        double allowed = (Math.Max(0, fit.Misfit - (seen.Count * noise)) / 2) + (unit * threshold * threshold / 4);
        return plain.Misfit - fit.Misfit < allowed ? plain : fit;
    }

    private LadderFit IfAsGood(Ladder plainer, LadderFit present) =>
        new LadderFit(seen, plainer).Refined(30, Negligible) is var fit && fit.Misfit < present.Misfit + (Variances * noise)
            ? fit
            : present;

    /// <summary>
    /// A few steps on each proposal, and many on the best of them; null if none is better than the present fit.
    /// </summary>
    private LadderFit? Best(LadderFit present, IEnumerable<Ladder[]> forms)
    {
        List<LadderFit> tried = [];
        foreach (Ladder[] starts in forms.TakeWhile(_ => !IsExhausted))
        {
            cancellation.ThrowIfCancellationRequested();
            LadderFit fit =
                starts.Select(start => new LadderFit(seen, start)).MinBy(start => start.Misfit)!.Refined(2, Negligible);
            // One that is still falling fast is followed.
            for (int round = 0; round < 12 && (fit.Ladder.Joints.Length < 4 || fit.Misfit < 4 * Cost(present)); round++)
            {
                (double before, fit) = (fit.Misfit, fit.Refined(2, Negligible));
                if (fit.Misfit > 0.75 * before)
                    break;
            }
            tried.Add(fit);
            if (IsOnlyNoise(fit) && fit.Misfit < 1e-3 * present.Misfit)
                break;
        }
        return tried.OrderBy(Cost).Take(3).Select(fit => fit.Refined(20, Negligible))
            .Where(fit => IsResolved(fit.Ladder) && Cost(fit) < (0.998 * Cost(present)) - noise).MinBy(Cost);
    }

    // Joints nearer than half a rise time are one joint, and a taper needs a joint to end at.
    private bool IsResolved(Ladder ladder) => ladder.Joints is not [.., { } last] || (!last.Has(ElementKind.Taper)
        && ladder.Joints.Zip(ladder.Joints.Skip(1)).All(pair => pair.Second.Time - pair.First.Time > 1.25 * seen.Blur));
}
