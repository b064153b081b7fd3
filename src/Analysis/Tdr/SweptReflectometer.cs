using System.Numerics;
using System.Numerics.Tensors;
using TlTransient.Theory;

namespace TlTransient.Analysis;

/// <summary>Reads a network analyser's sweep as a reflectometer would show it.</summary>
internal sealed class SweptReflectometer(NetworkData data, TdrOptions options, double raiseLimits)
{
    private const int FewestPoints = 10;

    /// <summary>A reflection of this size is never put down to noise.</summary>
    private const double MostNoise = 0.1;

    /// <summary>
    /// Rise times, over the period of the highest frequency: the one that the band carries cleanly, and the least.
    /// </summary>
    public const double CleanRise = 1.2, FastestRise = 0.8;

    private readonly SweptReflection sweep = data.Points.Count >= FewestPoints
        ? new([.. data.Points.Select(point => point.Frequency)],
            [.. data.Points.Select(point => Reflection(point.S, options.Port ?? 1))])
        : throw new InputException($"A trace needs at least {FewestPoints} frequencies, and there are only {data.Points.Count}. "
            + "Measure a wide sweep that starts as low as the instrument goes.");

    private readonly Route route = new() { VelocityFactor = options.VelocityFactor };
    private readonly List<string> notes = [], warnings = [];

    /// <summary>The rms of a band-pass trace where nothing reflects.</summary>
    private double noise;

    private int Port => options.Port ?? 1;

    /// <summary>The longest round trip that the grid tells apart from a shorter one.</summary>
    private double Range => Math.Min(0.92 / sweep.Gap, (1 / sweep.Gap) - (3 / sweep.Band));

    public TdrResult Measure(CancellationToken cancellation)
    {
        double largest = sweep.Values.Max(value => value.Magnitude);
        if (largest > 10 || sweep.Highest is < 1e-3 or > 1e18)
            throw new InputException(
                "These are not the reflections of a passive network. Check the format and the unit of the data.");
        if (largest > 1.05)
            warnings.Add($"|S{Port}{Port}| reaches {Si.Plain(largest, 3)}, and nothing passive passes 1. Check the calibration.");
        if (options.Stop > Range)
            throw Require.Fault("stop",
                $"The sweep sees only {Si.Format(Range, "s", 3)} there and back. Shorten --stop, or measure more points.");
        if (options.Pair is var (plus, minus))
            notes.Add($"This is the differential view into ports {plus} and {minus}, with all else matched.");
        else if (data.PortCount > 1)
            notes.Add($"This is the view into port {Port}, with the other ports matched.");
        if ((options.VelocityFactor ?? options.Length) is null)
            notes.Add("Distances are at the speed of light. Give the cable's velocity factor with --vf, or its --length.");

        // The step needs what lies below the band. That can be inferred only if no echo's phase turns far across the gap.
        double extent = Extent(cancellation);
        double inferable = sweep.Lowest <= 1.01 * sweep.Gap ? double.PositiveInfinity : 0.5 / sweep.Lowest;
        bool hasStep = sweep.Lowest <= sweep.Highest / 8 && (extent <= inferable || OnlyRingsAfter(inferable, cancellation));
        TdrResult result = hasStep ? Step(Math.Min(extent, inferable), cancellation) : BandPass(extent, cancellation);
        notes.Add($"With points up to {Si.Format(sweep.Gap, "Hz", 3)} apart, an echo from beyond "
            + $"{Si.Format(route.DistanceAt(1 / sweep.Gap), "m", 3)} would show as a nearer one.");
        return result;
    }

    private static Complex Reflection(ScatteringMatrix matrix, int port) => port <= matrix.References.Count ? matrix[port, port]
        : throw Require.Fault("port", $"There is no port {port}. The data have {matrix.References.Count}.");

    // The low end of a long sweep finds the last echo cheaply. The whole sweep then places it better.
    private double Extent(CancellationToken cancellation)
    {
        double extent = Range;
        foreach (SweptReflection part in new[] { sweep.First(2000), sweep }.Distinct())
        {
            if (part.Count * extent * part.Band > 1e8)
                break;
            Sampled size = part.BandPass(0, extent, 0.5 / part.Band, cancellation);
            // The first pass spans the whole range, most of which is empty. A quarter of noise is under 0.54 of its rms.
            if (part.Count <= 2000)
                noise = size.Values.Order().ElementAt(size.Values.Length / 4) / 0.54;
            double least = Math.Min(options.Threshold, 0.01) / 2;
            int last = Array.FindLastIndex(size.Values, value => value > Math.Max(least, Math.Min(3.5 * noise, MostNoise)));
            extent = Math.Min(extent, size.TimeOf(Math.Max(last, 0)) + (2 / part.Band));
        }
        return extent;
    }

    // Whether a ladder that ends by a round trip explains the sweep, so that what comes later is its ringing and its repeats.
    private bool OnlyRingsAfter(double time, CancellationToken cancellation)
    {
        Sampled size = sweep.First(2000).BandPass(0, Range, 0.5 / sweep.First(2000).Band, cancellation);
        if (size.TimeOf(TensorPrimitives.IndexOfMax<double>(size.Values)) > time + (2 / sweep.Band))
            return false;
        var seen = new SweepObservation(sweep.Frequencies, sweep.Values, CleanRise / sweep.Highest / Sampled.RisePerBlur, Range);
        LadderFit fit = new LadderSearch(seen, options.Threshold, raiseLimits / 4, cancellation).Run(CableLoss.Unknown(Range));
        return fit.Ladder.Joints.All(joint => joint.Time <= time) && Unexplained(seen, fit) is null;
    }

    private TdrResult Step(double extent, CancellationToken cancellation)
    {
        double clean = CleanRise / sweep.Highest, rise = options.Rise ?? clean;
        if (rise < FastestRise / sweep.Highest * (1 - 1e-9))
        {
            throw Require.Fault("rise", $"A sweep up to {Si.Format(sweep.Highest, "Hz")} holds no edge faster than "
                + $"{Si.Format(1.005 * FastestRise / sweep.Highest, "s", 3)}. Lengthen --rise, or leave it out.");
        }
        if ((options.Stop ?? Range) < 2 * rise)
        {
            throw Require.Fault("rise",
                $"The trace is {Si.Format(options.Stop ?? Range, "s", 3)} long, "
                + "and the rise must be under half that. Shorten --rise.");
        }
        TdrFit.CheckSize(rise, Math.Max(options.Stop ?? 0, extent), raiseLimits);
        double blur = rise / Sampled.RisePerBlur;
        if (options.Pair is not null)
        {
            // The common port comes second, and the edge blurs away the high frequencies.
            warnings.AddRange(ModeConversion.Warn(data.Points.Max(point =>
                point.S[2, 1].Magnitude * Math.Exp(-Math.Pow(Math.Tau * point.Frequency * blur, 2) / 2)), options.Threshold));
        }
        var seen = new SweepObservation(sweep.Frequencies, sweep.Values, blur, Range);
        var fitted = new TdrFit(seen, CableLoss.Unknown(Range), data.References[Port - 1], options, raiseLimits, cancellation)
        {
            Notes = notes,
            Warnings = warnings,
        };
        // Two arms in parallel halve the impedance, and their echoes can be just those of a row of steps.
        int fork = fitted.Faults.FindIndex(fault =>
            fault is { Kind: TdrFaultKind.Step, Resistance: null, Reflection: > -0.55 and < -0.24 });
        if (fork >= 0 && fitted.Faults.Count > fork + 3)
        {
            warnings.Add($"Fault {fork + 1} may be a fork, which a sweep cannot tell from a step. If the cable branches there, "
                + "the later faults are echoes from any arm, or repeats, and their kinds and sizes mean nothing.");
        }
        Ladder ladder = fitted.Fit.Ladder;
        extent = Math.Min(Range, Math.Max(extent, ladder.Joints.Select(joint => joint.Time + (3 * joint.Elements
            .Where(part => part.Order != 0).Sum(part => Math.Min(part.TimeConstant, Range)))).DefaultIfEmpty().Max()));
        double stop = options.Stop ?? Math.Min(Range, (1.2 * extent) + (4 * rise)),
            sharp = Math.Min(rise, clean) / Sampled.RisePerBlur;
        sharp = Math.Min(blur, Math.Max(sharp, Math.Max(blur / 8, stop / 3000)));

        // The ladder carries the trace between the points and down to DC, and only what it leaves is interpolated.
        double reach = Math.Max(extent, Math.Min(Math.Min(4 * extent, 0.8 * Range), 0.2 / sweep.Lowest));
        Sampled Left(Ladder model) =>
            sweep.Less(model).Step(2.5 * rise, stop, sharp / Sampled.Density, sharp, reach, cancellation);
        Ladder causal = ladder with { Loss = ladder.Loss.Causal() };
        Sampled rest = Left(ladder), added = ladder.Loss.IsCausal ? rest : Left(causal);
        Sampled echo =
            rest with { Values = [.. InverseLaplace.Echo(causal, rest).Zip(added.Values, (model, left) => model + left)] };
        return fitted.Read(echo, rest.Values, Unexplained(seen, fitted.Fit), route, rise, cancellation);
    }

    // The largest miss at the points themselves, taken over a few of them so that noise does not count.
    private (double Time, double Size)? Unexplained(SweepObservation seen, LadderFit fit)
    {
        double scatter = Math.Min(0.6 * MostNoise, Math.Sqrt(seen.Noise(fit.Residual))), miss = 0;
        for (int count = 2; count < 2 * fit.Residual.Length; count *= 4)
        {
            foreach (double[] some in fit.Residual.Chunk(count))
            {
                double rms = Math.Sqrt(2 * TensorPrimitives.SumOfSquares<double>(some) / some.Length);
                miss = rms > scatter * (1.8 + (6 / Math.Sqrt(some.Length))) ? Math.Max(miss, rms) : miss;
            }
        }
        Sampled slope = seen.Slope(fit.Residual);
        return miss > options.Threshold ? (slope.TimeOf(TensorPrimitives.IndexOfMaxMagnitude<double>(slope.Values)), miss) : null;
    }

    private double Threshold()
    {
        double floor = Math.Min(5 * noise, MostNoise);
        if (floor > options.Threshold)
            notes.Add($"The sweep's noise hides reflections under {Si.Plain(floor, 2)}, so those are not listed.");
        return Math.Max(floor, options.Threshold);
    }

    private TdrResult BandPass(double extent, CancellationToken cancellation)
    {
        warnings.Add(
            $"The band, {Si.Format(sweep.Lowest, "Hz")} to {Si.Format(sweep.Highest, "Hz")}, is too narrow for a step response"
            + $"{(options.Rise is null ? "" : " of any rise")}. This is the band-pass magnitude: it shows when echoes return, "
            + "which a resonant load delays, and gives no impedance and no kind. For those, "
            + $"start the sweep below {Si.Format(Math.Min(0.4 / extent, sweep.Highest / 10), "Hz", 2)}.");
        double stop = options.Stop ?? Math.Min(Range, (1.2 * extent) + (4 / sweep.Band)), spacing = 0.125 / sweep.Band;
        if (sweep.Count * stop / spacing > 4e9 * raiseLimits)
            throw Require.Fault(
                "stop", "The sweep has too many points for so long a trace. Shorten --stop, or pass --raise-limits.");
        Sampled size = sweep.BandPass(-3 / sweep.Band, stop, spacing, cancellation);
        double[] y = size.Values;
        double least = Math.Max(Threshold(), 0.003 * y.Max());
        List<TdrFault> peaks =
            [.. Enumerable.Range(1, y.Length - 2).Where(k => y[k] > least && y[k] > y[k - 1] && y[k] >= y[k + 1])
            .Select(k => new TdrFault(
                TdrFaultKind.Echo, size.TimeOf(k + ((y[k + 1] - y[k - 1]) / (2 * ((2 * y[k]) - y[k - 1] - y[k + 1])))), y[k]))];
        List<TdrFault> ringing = [];
        for (int k = peaks.Count - 2; k >= 0; k--)
        {
            if (sweep.AreSeparate(peaks[k].Time, peaks[k + 1].Time, least, cancellation))
                continue;
            ringing.Remove(peaks[k + 1]);
            ringing.Insert(0, peaks[k]);
            peaks.RemoveAt(k + 1);
        }
        route.Calibrate(options.Length, peaks.MaxBy(peak => peak.Reflection), 2 / sweep.Band, notes);
        warnings.AddRange(ringing.Select(peak =>
            $"Echo {peaks.IndexOf(peak) + 1} has a second peak behind it, which is not listed. "
            + "A resonant load, such as an antenna, makes one, and so may several faults close together. "
            + $"The echo's place may be out by {Si.Format(route.DistanceAt(1.5 / sweep.Band), "m", 2)}."));
        return new(size, route, peaks, data.References[Port - 1]) { Notes = notes, Warnings = warnings };
    }
}
