using System.Numerics.Tensors;

namespace TlTransient.Analysis;

/// <summary>Fits a ladder to what was observed, and turns it into faults, traces and the doubts that go with them.</summary>
internal sealed class TdrFit
{
    public const double MostSamples = 2e5;

    /// <summary>A place is in doubt beyond this share of its distance, and a size beyond that share of itself.</summary>
    private const double PlaceDoubt = 0.02, SizeDoubt = 0.15;

    /// <summary>Shares of the way to the end.</summary>
    private static readonly double[] TwinPlaces = [0.95, 0.9, 0.8, 0.6, 0.4, 0.2, 0];

    private readonly Observation seen;
    private readonly TdrOptions options;
    private readonly FaultLocator list;
    private readonly double reference;
    private readonly bool isExhausted;

    /// <param name="reference">The instrument's ohms.</param>
    public TdrFit(
        Observation seen, CableLoss loss, double reference, TdrOptions options, double raiseLimits,
            CancellationToken cancellation)
    {
        var search = new LadderSearch(seen, options.Threshold, raiseLimits, cancellation);
        (this.seen, this.reference, this.options, Fit) = (seen, reference, options, search.Run(loss));
        (list, isExhausted) = (new(seen, Fit, reference, options.Threshold), search.IsExhausted);
    }

    public LadderFit Fit { get; }

    public List<TdrFault> Faults => list.Faults;

    public List<string> Notes { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>Of the step to show, in seconds.</summary>
    private double Rise => seen.Blur * Sampled.RisePerBlur;

    /// <summary>Refuses a trace of too many samples.</summary>
    public static void CheckSize(double rise, double stop, double raiseLimits)
    {
        double samples = stop / rise * Sampled.RisePerBlur * Sampled.Density;
        if (samples > Math.Min(1e8, MostSamples * raiseLimits))
        {
            throw Require.Fault("rise",
                $"An edge of {Si.Format(rise, "s", 3)} over {Si.Format(stop, "s", 3)} needs {Si.Plain(samples, 2)} samples, "
                + $"and the limit is {Si.Plain(MostSamples * raiseLimits, 2)}. "
                + "Lengthen --rise, shorten --stop, or pass --raise-limits.");
        }
    }

    /// <param name="echo">The sharper it is, the more cleanly repeated reflections cancel.</param>
    /// <param name="rest">What the ladder leaves of it.</param>
    /// <param name="unexplained">Where the ladder misses the data by more than the threshold, and by how much.</param>
    public TdrResult Read(
        Sampled echo, double[] rest, (double Time, double Size)? unexplained, Route route, double rise,
            CancellationToken cancellation)
    {
        // The loss is undone by changing the ladder's echo for that of the same ladder with no loss.
        Sampled restored = Fit.Ladder.Loss.IsNone && Faults.TrueForAll(fault => fault.Resistance is null) ? echo
            : echo with
            {
                Values =
                [.. InverseLaplace.Echo(Fit.Ladder.Lossless(), echo).Zip(rest, (ideal, left) => ideal + left)]
            };
        Sampled shown = echo.Shown(seen.Blur), profile = LayerPeeler.Profile(restored, cancellation).Shown(seen.Blur);

        // Loss slows a wave, and a velocity factor is that of the slowed wave.
        double nominal = Math.Max(Math.Tau * CableLoss.NominalFrequency, 1 / seen.Blur);
        route.Slowing = Fit.Ladder.Loss.Slowing(new(0, nominal), Faults.LastOrDefault()?.Time ?? 0).Real;
        route.Calibrate(options.Length, Faults.LastOrDefault(), rise, Notes);
        List<TdrFault> faults = [.. Faults.Where(fault => fault.Time <= (options.Stop ?? double.PositiveInfinity))];
        Warn(faults, unexplained, route);

        TdrFault? end = faults is [.., { Kind: TdrFaultKind.Open or TdrFaultKind.Short } last] ? last : null;
        double held = end is null ? double.PositiveInfinity : end.Time + rise + (8 * Fit.Ladder.Joints[^1].Elements
            .Where(part => part.Order != 0).Sum(part => Math.Min(part.TimeConstant, seen.Duration)));
        return new(shown, route, faults, reference)
        {
            Rise = rise,
            CorrectedImpedance = [.. profile.Values.Select((level, k) =>
                profile.TimeOf(k) > held ? end!.ImpedanceAfter!.Value : TdrResult.Ohms(reference, level))],
            IsExplained = unexplained is null,
            Notes = Notes,
            Warnings = Warnings,
        };
    }

    private void Warn(List<TdrFault> faults, (double Time, double Size)? unexplained, Route route)
    {
        string Metres(double time) => Si.Format(route.DistanceAt(Math.Max(0, time)), "m", 3);
        if (isExhausted)
            Warnings.Add("The search for faults was cut short. Raise --threshold, lengthen --rise, or pass --raise-limits.");
        if (unexplained is var (time, size))
        {
            Warnings.Add($"Loss and the faults that are listed do not explain the whole trace: it strays by {Si.Plain(size, 2)}, "
                + $"most of all at {Metres(time)}. The cable may branch, or hold something of another kind, "
                + "so check the kinds and the sizes against the trace.");
        }
        foreach ((int index, TdrFault fault) in faults.Index())
        {
            double leeway = route.DistanceAt(fault.Time + fault.TimeDoubt) - route.DistanceAt(fault.Time);
            string[] doubts = [.. new[]
            {
                fault.TimeDoubt <= Math.Max(PlaceDoubt * fault.Time, Rise / 2) ? null
                    : fault.TimeDoubt > fault.Time ? "its place is unknown"
                    : $"its place may be out by {Si.Format(leeway, "m", 2)}",
                fault.SizeDoubt <= SizeDoubt ? null
                    : fault.SizeDoubt > 1 ? "it may not be there"
                    : $"its size may be out by {Si.Plain(100 * fault.SizeDoubt, 2)}%",
            }.OfType<string>()];
            if (doubts.Length > 0)
                Warnings.Add($"The trace says little of fault {index + 1}: {string.Join(", and ", doubts)}.");
        }

        if (faults.Count == Faults.Count && NearestTwin() is { } twin)
        {
            Warnings.Add((Faults.FindLast(fault => (fault.Capacitance ?? fault.Inductance) is not null)?.Capacitance is not null
                    ? "The end may as well be a short, with the capacitance in series before it, as a DC block is"
                    : "The end may as well be an open, with the inductance across the line before it, as a choke is")
                + $", anywhere from {Metres(twin)} on. The trace cannot tell the two apart.");
        }

        // As far as the end, if there is one; else as far as anything could be seen.
        bool ends = Faults is [.., { Kind: TdrFaultKind.Open or TdrFaultKind.Short } or { Reflection: 1 or -1 }];
        double far = Math.Min(options.Stop ?? seen.Horizon, ends || Fit.Ladder.Ends ? Fit.Ladder.Joints[^1].Time : seen.Horizon);
        far = Faults is [.., { Kind: TdrFaultKind.Echo }] || far < Rise ? 0 : far - Rise;
        double least = LeastSeen(far);
        if (least > 1 && !ends)
        {
            double sight = Enumerable.Range(1, 60).Select(k => far * Math.Pow(0.9, k)).FirstOrDefault(t => LeastSeen(t) < 1);
            Warnings.Add(
                $"No end was found, and beyond about {Metres(sight)} even an open or a short would be lost in the noise.");
        }
        else if (least > options.Threshold)
        {
            Notes.Add($"At {Metres(far)}, noise and loss hide "
                + (least < 1 ? $"reflections under {Si.Plain(least, 2)}." : "all but the end of the cable."));
        }
    }

    /// <summary>The least round trip to which a slow reactance at the end can move with no worse a fit, if it can.</summary>
    private double? NearestTwin()
    {
        if (Faults.LastOrDefault(fault => (fault.Capacitance ?? fault.Inductance) is not null) is not { Time: var end }
            || end != Fit.Ladder.Joints[^1].Time)
        {
            return null;
        }
        double allowed = 12 * list.Error * list.Error;
        return TwinPlaces.Select(share => share * end).Where(time => end - time > Rise)
            .TakeWhile(time => EquivalentLadders.Moved(Fit.Ladder, time) is { } twin
                && new LadderFit(seen, twin).Misfit < Fit.Misfit + allowed)
            .Cast<double?>().LastOrDefault();
    }

    /// <summary>The least reflection at a round trip that would have been found.</summary>
    private double LeastSeen(double time) =>
        5 * list.Error / TensorPrimitives.Norm<double>(seen.Predict(EchoSite.EchoOfStep(seen, Fit.Ladder, time)));
}
