using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// A linear circuit to be driven by a pulse, and its probes. Each has a weight that brings its response to about 1.
/// </summary>
internal sealed record PulseBench(Func<Gaussian, Circuit> Driven, Probe[] Probes, double[] Weights);

/// <summary>
/// A frequency response, such as a column of an S matrix: a bell-shaped pulse goes in, and each probe is taken apart by
/// frequency.
/// </summary>
/// <param name="Column">The weighted probe over the pulse: by probe, and then by frequency.</param>
internal sealed record PulseResponse(Complex[][] Column, PulseResponse.Rest Tail)
{
    private const double MostWork = 3e10, MostSamples = 1e6;

    /// <summary>
    /// The run ends when doubling it changes S by less than the first share of the goal. What comes after it changes S by less
    /// than the second is the tail, which is too faint to need a finer grid.
    /// </summary>
    private const double DiedAway = 0.1, Faint = 10;

    /// <param name="goal">The error that S may have.</param>
    /// <param name="tail">From a coarser run, if there was one. This one then stops where that begins.</param>
    public static PulseResponse Of(PulseBench bench, double[] frequencies, Grid grid,
        double goal, Rest? tail, RunOptions options, CancellationToken cancellation)
    {
        // The pulse keeps a tenth of its spectrum at the highest frequency, and nothing at four times that.
        double step = grid.Step, highest = frequencies.Max(), width = 0.8 / highest;
        Gaussian pulse = new(1, width) { Delay = 4 * width };
        Circuit circuit = bench.Driven(pulse);

        var scales = Timescales.Of(circuit);
        double duration = (16 * width) + (6 * scales.TotalDelay);
        double lowest = frequencies.Where(frequency => frequency > 0).Min();
        var engine = new Engine(circuit, bench.Probes, grid with { Stop = Math.Max(duration, 1 / lowest) }, options);
        var record = new Samples(bench.Probes.Length, stride: (int)Math.Max(1, 1 / (5 * highest * step)));
        double spacing = record.Stride * step;
        Complex[] sent = Spectrum(
            [.. Enumerable.Range(0, (int)(8 * width / spacing)).Select(k => pulse.At(k * spacing))], spacing, frequencies,
            fades: false, cancellation);

        Complex[][] ColumnAt(double until)
        {
            engine.RunTo((long)(until / step), record, cancellation);
            return [.. record.Volts.Select((volts, port) =>
                Spectrum([.. volts], spacing, frequencies, fades: true, cancellation)
                    .Zip(sent, (received, source) => bench.Weights[port] * received / source).ToArray())];
        }
        if (tail is not null)
            return new(Sum(ColumnAt(tail.From), 1, tail.Column), tail);

        for (List<(double Until, Complex[][] Column)> shorter = []; ; duration *= 2)
        {
            Complex[][] column = ColumnAt(duration);
            double change = shorter.Count > 0 ? Distance(column, shorter[^1].Column) : 1;
            bool diedAway = change < DiedAway * goal;
            shorter.Add((duration, column));
            if (diedAway || scales.Work(engine.Grid with { Stop = 2 * duration }) > MostWork * options.RaiseLimits
                || duration / spacing * frequencies.Length > 1000 * MostSamples || duration / spacing > MostSamples)
            {
                (double from, Complex[][] head) = shorter.First(run => Distance(run.Column, column) < Faint * goal);
                return new(column, new(from, Sum(column, -1, head), diedAway ? null : change));
            }
        }
    }

    public double Distance(PulseResponse other) => Distance(Column, other.Column);

    private static double Distance(Complex[][] first, Complex[][] second) =>
        Sum(first, -1, second).Max(port => port.Max(value => value.Magnitude));

    private static Complex[][] Sum(Complex[][] first, double sign, Complex[][] second) =>
        [.. first.Zip(second, (mine, theirs) => mine.Zip(theirs, (a, b) => a + (sign * b)).ToArray())];

    // Fading the second half out keeps a slow tail, cut off, from spreading over every frequency.
    private static Complex[] Spectrum(
        double[] samples, double spacing, double[] frequencies, bool fades, CancellationToken cancellation)
    {
        for (int k = samples.Length / 2; fades && k < samples.Length; k++)
            samples[k] *= Math.Pow(double.SinPi((double)k / samples.Length), 2);

        // Horner's rule in exp(-j w spacing), for a vector of frequencies at a time.
        return [.. frequencies.Chunk(Vector<double>.Count).SelectMany(some =>
        {
            cancellation.ThrowIfCancellationRequested();
            double[] turns =
                [.. some.Select(frequency => 2 * frequency * spacing), .. new double[Vector<double>.Count - some.Length]];
            Vector<double> cos = new(Array.ConvertAll(turns, double.CosPi)), sin = new(Array.ConvertAll(turns, double.SinPi));
            Vector<double> real = default, imaginary = default;
            for (int k = samples.Length - 1; k >= 0; k--)
                (real, imaginary) =
                    ((real * cos) + ((imaginary * sin) + new Vector<double>(samples[k])), (imaginary * cos) - (real * sin));
            return Phasors(real, imaginary, some.Length);
        })];
    }

    private static IEnumerable<Complex> Phasors(Vector<double> real, Vector<double> imaginary, int count) =>
        Enumerable.Range(0, count).Select(k => new Complex(real[k], imaginary[k]));

    /// <summary>What the run adds to the column after a time in seconds.</summary>
    /// <param name="LastChange">What the last doubling of the run did to S; null if the pulse died away.</param>
    internal sealed record Rest(double From, Complex[][] Column, double? LastChange);

    private sealed class Samples(int ports, int stride) : IObserver
    {
        public int Stride => stride;

        public List<double>[] Volts { get; } = [.. Enumerable.Range(0, ports).Select(_ => new List<double>())];

        public void Observe(long first, Readings readings)
        {
            for (int port = 0; port < ports; port++)
            {
                for (int k = (int)((stride - (first % stride)) % stride); k < readings.Count; k += stride)
                    Volts[port].Add(readings[port][k]);
            }
        }
    }
}
