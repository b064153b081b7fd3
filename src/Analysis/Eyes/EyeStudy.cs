using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;
using static TlTransient.Analysis.SymbolResponse;

namespace TlTransient.Analysis;

/// <summary>
/// The eye at each probe that a bit stream is wired to. A linear circuit's is added up from one simulated edge of each stream,
/// and any other circuit runs its bits.
/// </summary>
public sealed class EyeStudy
{
    /// <summary>Unless more are asked for: the symbols that are added up, and those that are run.</summary>
    private const int UsualSum = 1 << 17, UsualRun = 511;

    /// <summary>Unless more are asked for: the most that are run for the sake of a slower source.</summary>
    private const int LongestRun = 1 << 14;

    private const int RowsAtOnce = 1 << 15, LongestPattern = 64;
    private const double MostBits = 1e9;

    private readonly Case study;
    private readonly RunOptions options;
    private readonly CancellationToken cancellation;
    private readonly SymbolResponse[] responses;
    private readonly List<string> notes = [], warnings = [];

    private EyeStudy(Case given, long? bits, bool isSummed, RunOptions options, CancellationToken cancellation)
    {
        (Circuit circuit, this.options, this.cancellation) = (Simulation.Tuned(given).Circuit, options, cancellation);
        if (Lane.In(circuit) is not [_, ..] lanes)
            throw new InputException(
                "An eye needs a bit stream, as in source: {prbs: 1 V, rate: 1 Gb/s, rise: 100 ps, z: 50 ohm}.");
        DrivenNodes driven = new(circuit, lanes.SelectMany(lane => lane.Sources));
        Probe[] probes = [.. given.Probes.Where(probe => driven.Delay(probe) is not null)];
        if (given.Probes.Except(probes).ToArray() is [_, ..] quiet)
            notes.Add($"No bit stream is wired to {string.Join(", ", quiet.Select(probe => probe.Label))}, so "
                + "there is no eye there.");
        bool isAlone = !circuit.IsReleased()
            && circuit.Parts.Where(DrivenNodes.Moves).Count() == lanes.Sum(lane => lane.Sources.Length)
            && lanes.TrueForAll(lanes[0].KeepsTimeWith);
        IsSummed = isSummed && isAlone && circuit.IsLinear();
        study = given with { Circuit = circuit, Probes = probes, Limits = [] };
        responses = probes.Length == 0 ? [] : [.. lanes.Select(lane =>
            new SymbolResponse(study, lane, IsSummed ? 4096 : 512, IsSummed ? 1e-3 : 1e-2, options, cancellation))];
        warnings.AddRange([.. MeasuredParts.Warn(given), .. responses.SelectMany(response => response.Warnings)]);
        foreach (SymbolResponse slow in responses.Where(response => !response.IsWhole))
        {
            warnings.Add($"One symbol of {slow.Lane.Sources[0].Name} still moves the probes after {slow.Symbols} more. "
                + (IsSummed ? "What is later is taken at the pattern's mean" : "The eye is taken from then on")
                + ", and may be off.");
        }

        double period = !isAlone ? double.PositiveInfinity
            : lanes.Aggregate(1.0, (all, lane) =>
                all > MostBits ? all : (double)MathNet.Numerics.Euclid.LeastCommonMultiple((long)all, lane.Bits.Period));
        double lasts = OthersLast(circuit, lanes);
        Target[] targets = [.. probes.Index().Select(each => Aim(each.Index, bits, period, lasts)).OfType<Target>()];
        if (IsSummed)
        {
            foreach ((int k, Target target) in targets.Index())
                Sum(target, done => options.Progress?.Report((k + done) / targets.Length));
        }
        foreach (var same in IsSummed ? [] : targets.GroupBy(target => target.Own.Lane.Bits.Interval))
            Run([.. same], same.Key);
        if (targets.FirstOrDefault(target => target.Rows * target.Own.Lane.Bits.Interval < lasts) is { } brief)
        {
            double needed = brief.Bits * lasts / (brief.Rows * brief.Own.Lane.Bits.Interval);
            warnings.Add($"These {brief.Bits} bits end before another source or a switch has done all that it does, so the eye "
                + $"may close further. That takes {Si.Plain(Math.Ceiling(needed), 12)} bits: see eye --bits.");
        }
        if (targets.Where(Drifts).Select(target => probes[target.Probe].Label).ToArray() is [_, ..] drifting)
        {
            warnings.Add($"The mean of {string.Join(", ", drifting)} has yet to drift, as a capacitor or a "
                + "coil charges. The eye is "
                + "the one before that, with its threshold in its own middle; a clamp may act differently later. A "
                + "smaller part settles sooner.");
        }
        else if (targets is [var first, ..] && double.IsFinite(period) && (first.Rows < period || bits > first.Bits))
        {
            notes.Add(first.Rows < period ? $"These are the first {first.Bits} bits of a longer pattern. --bits takes more."
                : $"The pattern repeats after {first.Bits} bits, so more would give the same eye.");
        }
        Eye[] eyes = [.. targets.Select(target => Read(target, driven.Delay(probes[target.Probe]) == 0))];
        Eye[] bare = [.. eyes.Where((eye, k) => ShowsEdgesAlone(eye, targets[k]))];
        notes.AddRange(bare.Select(eye => $"{eye.Probe.Label} shows only the edges of the bits, so there is no eye there."));
        Eyes = [.. eyes.Except(bare)];
    }

    public IReadOnlyList<Eye> Eyes { get; }

    /// <summary>Whether the eyes are sums of pulse responses, and not runs of the bits.</summary>
    public bool IsSummed { get; }

    public IReadOnlyList<string> Notes => notes;

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    /// <param name="bits">By default the whole pattern, up to 131,072 symbols that are added up or 511 that are run.</param>
    /// <exception cref="InputException">The case has no bit stream, or is over the limits.</exception>
    public static EyeStudy Of(
        Case study, long? bits = null, RunOptions? options = null, CancellationToken cancellation = default) =>
        bits < 4 || bits > MostBits * (options?.RaiseLimits ?? 1)
            ? throw Require.Fault("bits", "An eye takes from 4 bits to a thousand million. For more, pass --raise-limits FACTOR.")
            : new(study, bits, isSummed: true, options ?? new(), cancellation);

    /// <summary>By running the bits, even if the circuit is linear.</summary>
    internal static EyeStudy OfRun(Case study, long? bits = null) => new(study, bits, isSummed: false, new(), default);

    // As the common mode of a skewed pair does: between the edges, ones and zeros are alike.
    private static bool ShowsEdgesAlone(Eye eye, Target target) =>
        Math.Max(Math.Abs(eye.Height), Math.Abs(target.Own.Swing(target.Probe))) <= 1e-4 * (eye.Fold.Most - eye.Fold.Least);

    // The seconds until all that is no bit stream has come to rest, or has repeated.
    private static double OthersLast(Circuit circuit, List<Lane> lanes) => circuit.Waveforms()
        .Except(lanes.SelectMany(lane => lane.Sources).Select(source => source.Waveform))
        .Select(waveform => waveform.Delay + waveform.Timing.Duration).Concat(TimedSwitch.MovesIn(circuit.Parts))
        .DefaultIfEmpty().Max();

    private bool Drifts(Target target) => !IsSummed && target.Own.Drifts(target.Probe);

    // A probe's own lane is the one that moves it most.
    private Target? Aim(int probe, long? bits, double period, double othersLast)
    {
        SymbolResponse own = responses.MaxBy(response => Math.Abs(response.Centre(probe).Mean))!;
        ((int centre, double mean), SerialBits stream) = (own.Centre(probe), own.Lane.Bits);
        if (Math.Abs(mean) <= 1e-9 * (Math.Abs(own.Rest[probe]) + (1e-3 * Math.Abs(stream.Amplitude))))
        {
            notes.Add($"The bits do not move {study.Probes[probe].Label}, so there is no eye there.");
            return null;
        }
        double usual = IsSummed ? UsualSum : Math.Clamp(Math.Ceiling(othersLast / stream.Interval) + 1, UsualRun, LongestRun);
        long rows = (long)Math.Min(period, bits / (stream.Levels / 2) ?? usual);
        return new(probe, own, centre, Math.Sign(mean), rows, new(stream.Levels, mean < 0, rows));
    }

    // The tail that was not followed is so slow that only the pattern's mean counts.
    private void Sum(Target target, Action<double> progress)
    {
        (int probe, SymbolResponse own, int centre, _, long rows, EyeFold fold) = target;
        Superposition[] shares = [.. responses.Select(response => new Superposition(response, probe, centre, rows))];
        double[] means = [.. responses.Select(response => response.Lane.Bits is var bits && bits.Period > RowsAtOnce ? 0.5
            : bits.Symbols(0, (int)bits.Period).Average(symbol => symbol / (bits.Levels - 1.0)))];
        float[] rest = [.. Enumerable.Range(centre, Samples).Select(sample =>
            (float)(own.Rest[probe] + responses.Zip(means, (response, mean) =>
                mean * response.Spread(probe, sample).Tail).Sum()))];
        float[] row = new float[Samples];
        for (long start = 0; start < rows; start += RowsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(RowsAtOnce, rows - start);
            byte[] symbols = own.Lane.Symbols(start + own.Lane.Shift, count + 1);
            Array.ForEach(shares, share => share.Load(start + own.Lane.Shift, count));
            for (int k = 0; k < count; k++)
            {
                rest.CopyTo(row, 0);
                foreach (Superposition share in shares)
                    share.AddTo(row, k);
                fold.Add(row, symbols[k], symbols[k + 1]);
            }
            progress((double)(start + count) / rows);
        }
    }

    // The eye is taken once the start has been forgotten.
    private void Run(Target[] targets, double interval)
    {
        long start = (long)Math.Ceiling(responses.Max(each =>
            (Math.Max(0, each.Lane.Shift) + each.Symbols) * each.Lane.Bits.Interval) / interval);
        float[][] rows = [.. targets.Select(_ => new float[Samples])];
        long sample = 0;
        void Take(double time, ReadOnlySpan<double> values)
        {
            for (int k = 0; k < targets.Length; k++)
            {
                (long row, long column) = Math.DivRem(sample - targets[k].Centre, Samples);
                if (row < start || row >= start + targets[k].Rows)
                    continue;
                rows[k][column] = (float)values[targets[k].Probe];
                if (column == Samples - 1 && targets[k].Own.Lane.Symbols(row, 2) is [var symbol, var next])
                    targets[k].Fold.Add(rows[k], symbol, next);
            }
            sample++;
        }
        double stop = (start + targets.Max(target => target.Rows + (target.Centre / Samples)) + 1) * interval;
        warnings.AddRange(Transient.Run(study with { Stop = stop, Sample = interval / Samples, FirstRow = 0 },
            options with { OnRow = Take, KeepsDetail = false }, cancellation).Warnings);
    }

    private Eye Read(Target target, bool isAtSource)
    {
        (int probe, SymbolResponse own, SerialBits bits) = (target.Probe, target.Own, target.Own.Lane.Bits);
        double start = (((target.Centre / (double)Samples) - 1 + own.Lane.Shift) * bits.Interval) - own.Lane.Sources.Min(source =>
            source.Waveform.Delay);
        return new(study.Probes[probe], target.Fold, bits.Interval, start,
            bits.Levels == 2 && !Drifts(target) ? own.Rest[probe] + responses.Sum(response => response.Swing(probe) / 2) : null)
        {
            Bits = target.Bits,
            WorstCase = IsSummed ? Worst(target) : null,
            IsAtSource = isAtSource,
        };
    }

    // Peak distortion: every other symbol, of every lane, takes the value that closes the eye.
    private WorstCase Worst(Target target)
    {
        (int probe, SymbolResponse own, int top) = (target.Probe, target.Own, target.Own.Lane.Bits.Levels - 1);
        double Pulse(long sample) => target.Sign * own.At(probe, sample);
        (double height, int best) = Enumerable.Range(target.Centre - Samples, EyeFold.Columns).Max(sample =>
            ((Pulse(sample) / top) + Math.Abs(Pulse(sample))
                - responses.Select(response => response.Spread(probe, sample))
                    .Sum(each => each.Sizes + Math.Abs(each.Tail)), sample));

        // The strongest first, for as long as they fit.
        (int newest, int oldest) = (0, 0);
        foreach (int back in Enumerable.Range(-best / Samples, own.Symbols)
            .Where(back => Math.Abs(Pulse(best + (back * Samples))) > 1e-3 * Math.Abs(Pulse(best)))
            .OrderByDescending(back => Math.Abs(Pulse(best + (back * Samples)))))
        {
            if (Math.Max(oldest, back) - Math.Min(newest, back) < LongestPattern)
                (newest, oldest) = (Math.Min(newest, back), Math.Max(oldest, back));
        }
        return new(Math.Abs(height) < 1e-9 * Math.Abs(Pulse(best))
            ? 0 : height, string.Concat(Enumerable.Range(newest, oldest - newest + 1).Reverse()
            .Select(back => back == 0 || Pulse(best + (back * Samples)) < -1e-6 * Math.Abs(Pulse(best)) ? top : 0)), oldest);
    }

    /// <param name="Centre">The sample of its own lane's response at which its rows start.</param>
    private sealed record Target(int Probe, SymbolResponse Own, int Centre, int Sign, long Rows, EyeFold Fold)
    {
        public long Bits => Rows * (Own.Lane.Bits.Levels / 2);
    }
}
