using System.Numerics;
using System.Numerics.Tensors;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// One column of an S matrix: a bell-shaped pulse goes into one port, and what comes out of each is taken apart by frequency.
/// </summary>
/// <param name="Column">By port, and then by frequency.</param>
/// <param name="Duration">The seconds that were simulated.</param>
internal sealed record PulseResponse(Complex[][] Column, double Duration, bool DiedAway)
{
    private const double MostWork = 3e10, MostSamples = 1e6;

    /// <param name="precision">The change in S, as the run doubles in length, that counts as none.</param>
    public static PulseResponse Of(Circuit circuit, int driven, double[] frequencies, double step,
        double precision, RunOptions options, CancellationToken cancellation)
    {
        // The pulse keeps a tenth of its spectrum at the highest frequency, and nothing at four times that.
        double highest = frequencies.Max(), width = 0.8 / highest;
        Gaussian pulse = new(1, width) { Delay = 4 * width };
        Lumped[] ports = circuit.PortParts();
        circuit = circuit.WithGenerator(ports[driven], scale => pulse with { Amplitude = scale });

        var scales = new Timescales(circuit);
        double duration = (16 * width) + (6 * scales.Delays.Sum());
        double lowest = frequencies.Where(frequency => frequency > 0).Min();
        var engine = new Engine(circuit, [.. ports.Select(port => Probe.Voltage(port.Nodes.Plus, port.Nodes.Minus))],
            new(step, Math.Max(duration, 1 / lowest)), options);
        var record = new Samples(ports.Length, stride: (int)Math.Max(1, 1 / (5 * highest * step)));
        double spacing = record.Stride * step;
        double[] ohms = [.. ports.Select(port => ((Resistor)port.Element).Ohms)];
        Complex[] sent = Spectrum(
            [.. Enumerable.Range(0, (int)(8 * width / spacing)).Select(k => pulse.At(k * spacing))], spacing, frequencies,
            fades: false, cancellation);

        // With a generator E behind port k, S(j, k) = (2 Vj/E - [j = k]) sqrt(Rk/Rj).
        for (PulseResponse? shorter = null; ; duration *= 2)
        {
            engine.RunTo((long)(duration / step), record, cancellation);
            Complex[][] column = [.. record.Volts.Select((volts, port) =>
                Spectrum([.. volts], spacing, frequencies, fades: true, cancellation)
                .Zip(sent, (received, source) =>
                    ((2 * received / source) - (port == driven ? 1 : 0)) * Math.Sqrt(ohms[driven] / ohms[port])).ToArray())];
            PulseResponse response = new(column, duration, DiedAway: true);
            if (shorter is not null && response.Distance(shorter) < precision)
                return response;
            if (scales.Work(new(step, 2 * duration)) > MostWork * options.RaiseLimits
                || duration / spacing * frequencies.Length > 1000 * MostSamples || duration / spacing > MostSamples)
                return response with { DiedAway = false };
            shorter = response;
        }
    }

    public double Distance(PulseResponse other) =>
        Column.Zip(other.Column, (mine, theirs) => mine.Zip(theirs, (a, b) => (a - b).Magnitude).Max()).Max();

    // Fading the second half out keeps a slow tail, cut off, from spreading over every frequency.
    private static Complex[] Spectrum(
        double[] samples, double spacing, double[] frequencies, bool fades, CancellationToken cancellation)
    {
        for (int k = samples.Length / 2; fades && k < samples.Length; k++)
            samples[k] *= Math.Pow(double.SinPi((double)k / samples.Length), 2);
        double[] indices = [.. Enumerable.Range(0, samples.Length).Select(k => (double)k)];
        double[] angles = new double[samples.Length], sin = new double[samples.Length], cos = new double[samples.Length];
        return [.. frequencies.Select(frequency =>
        {
            cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.Multiply<double>(indices, Math.Tau * frequency * spacing, angles);
            TensorPrimitives.Sin<double>(angles, sin);
            TensorPrimitives.Cos<double>(angles, cos);
            return new Complex(TensorPrimitives.Dot<double>(samples, cos), -TensorPrimitives.Dot<double>(samples, sin));
        })];
    }

    private sealed class Samples(int ports, int stride) : IObserver
    {
        public int Stride => stride;

        public List<double>[] Volts { get; } = [.. Enumerable.Range(0, ports).Select(_ => new List<double>())];

        public void Observe(long step, ReadOnlySpan<double> probes)
        {
            for (int port = 0; port < probes.Length && step % stride == 0; port++)
                Volts[port].Add(probes[port]);
        }
    }
}
