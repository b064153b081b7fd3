using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// What one symbol of a lane does at each probe: its pulse response, from a simulated edge less a later copy of it.
/// </summary>
internal sealed class SymbolResponse
{
    /// <summary>The samples in one symbol.</summary>
    public const int Samples = 128;

    private const double MostValues = 3e7;

    /// <summary>A tail under this share of the peak is followed further by a run with so many times the tolerance.</summary>
    private const double LowTail = 0.01, Looser = 10;

    /// <param name="mostSymbols">For how long it is followed, beyond some round trips, if it will not die away.</param>
    /// <param name="faint">The share of its peak by which the tail that is left may move an eye.</param>
    public SymbolResponse(Case study, Lane lane, int mostSymbols, double faint, RunOptions options,
        CancellationToken cancellation)
    {
        (Lane, Circuit stepped, double interval) = (lane, lane.Stepped(study.Circuit), lane.Bits.Interval);
        double least = Math.Ceiling(6 * Timescales.Of(stepped).TotalDelay / interval) + lane.Bits.Taps.Count + 24;
        if (least * Samples * study.Probes.Count > MostValues * options.RaiseLimits)
        {
            throw new InputException($"The lines hold about {Si.Plain(least / 6, 2)} symbols, which is too many for an eye at "
                + "these probes. Probe fewer, or pass --raise-limits FACTOR.");
        }
        int most = (int)Math.Max(least, Math.Min(least + mostSymbols, MostValues / Samples / study.Probes.Count));
        double[][]? heads = null;
        for (Symbols = (int)least; ; Symbols = Math.Min(4 * Symbols, most))
        {
            List<double>[] rows = [.. study.Probes.Select(_ => new List<double>())];
            void Keep(double time, ReadOnlySpan<double> values)
            {
                for (int k = 0; k < rows.Length; k++)
                    rows[k].Add(values[k]);
            }
            SimulationResult run = Transient.Run(
                study with { Circuit = stepped, Stop = Symbols * interval, Sample = interval / Samples, FirstRow = 0 },
                options with { OnRow = Keep, Progress = null }, cancellation);
            (Rest, Warnings) = ([.. run.Traces.Select(trace => trace.Initial)], [.. Warnings, .. run.Warnings]);
            Pulses = [.. rows.Select((edge, k) => Pulse(edge, Rest[k]))];
            for (int k = 0; k < heads?.Length; k++)
                heads[k].CopyTo(Pulses[k], 0);
            Ends = [.. rows.Select(edge => edge[^1])];

            // Bits that are further back nearly cancel: their sum wanders as the root of their number.
            double[] peaks = [.. Pulses.Select(pulse => pulse.Max(Math.Abs))];
            peaks = [.. peaks.Select(peak => Math.Max(peak, peaks.Max() / 10))];
            bool IsUnder(double share) => Pulses.Index().All(each => each.Item.Skip(2 * each.Item.Length / 3).Max(Math.Abs)
                <= (share * peaks[each.Index]) + (1e-12 * Math.Abs(Rest[each.Index])));
            IsWhole = IsUnder(faint / Math.Sqrt(Math.Min(Symbols, lane.Bits.Period)));
            if (IsWhole || Symbols == most)
                break;
            if (heads is null && study.Step is null && IsUnder(LowTail))
            {
                double tolerance = options.ToleranceFor(study) ?? RunOptions.DefaultTolerance;
                options = options with { Tolerance = Math.Max(tolerance, Math.Min(Looser * tolerance, LowTail)) };
                heads = Pulses;
            }
            Warnings = heads is null ? [] : Warnings;
        }
        Reached = Ends;
        Ends = DcLevels.At(stepped, study.Probes, 4 * interval) ?? Ends;
    }

    public Lane Lane { get; }

    /// <summary>For how many it was followed.</summary>
    public int Symbols { get; }

    /// <summary>Whether it had died away by then.</summary>
    public bool IsWhole { get; }

    /// <summary>Each probe after a long run of zeros.</summary>
    public double[] Rest { get; }

    public double[][] Pulses { get; }

    public IReadOnlyList<string> Warnings { get; } = [];

    private double[] Ends { get; }

    private double[] Reached { get; }

    /// <summary>Whether much of its way to the DC level is yet to come, as behind a coupling capacitor.</summary>
    public bool Drifts(int probe) =>
        Math.Abs(Ends[probe] - Reached[probe]) > 0.1
            * Math.Max(Math.Abs(Ends[probe] - Rest[probe]), Math.Abs(Reached[probe] - Rest[probe]));

    /// <summary>How much a long run of the highest symbol moves a probe.</summary>
    public double Swing(int probe) => (Ends[probe] - Rest[probe]) * Lane.Bits.Taps.Sum();

    public double At(int probe, long sample) => sample >= 0 && sample < Pulses[probe].Length ? Pulses[probe][sample] : 0;

    /// <summary>The middle of the interval that holds most of the pulse, and its mean there.</summary>
    public (int Sample, double Mean) Centre(int probe)
    {
        (int best, double most, double sum) = (0, 0, 0);
        for (int k = 0; k < Pulses[probe].Length; k++)
        {
            sum += At(probe, k) - At(probe, k - Samples);
            (best, most) = Math.Abs(sum) > (1 + 1e-9) * Math.Abs(most) ? (k, sum) : (best, most);
        }
        return (Math.Max(0, best + 1 - (Samples / 2)), most / Samples);
    }

    /// <summary>At one time in each interval: the sum of its sizes, and the sum of the tail that was not followed.</summary>
    public (double Sizes, double Tail) Spread(int probe, int sample)
    {
        (double sizes, double sum) = (0, 0);
        for (int k = ((sample % Samples) + Samples) % Samples; k < Pulses[probe].Length; k += Samples)
            (sizes, sum) = (sizes + Math.Abs(Pulses[probe][k]), sum + Pulses[probe][k]);
        return (sizes, Swing(probe) - sum);
    }

    private double[] Pulse(List<double> edge, double rest)
    {
        SerialBits bits = Lane.Bits;
        double Risen(int sample) => sample < 0 ? 0 : edge[Math.Min(sample, edge.Count - 1)] - rest;
        double[] pulse = new double[Symbols * Samples];
        for (int tap = 0; tap < bits.Taps.Count; tap++)
        {
            for (int k = 0; k < pulse.Length; k++)
                pulse[k] += bits.Taps[tap] * (Risen(k - (tap * Samples)) - Risen(k - ((tap + 1) * Samples)));
        }
        return pulse;
    }
}
