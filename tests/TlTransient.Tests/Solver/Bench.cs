using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Tests.Solver;

/// <summary>Ways to run a case and to hold its traces against an answer that the solver had no part in.</summary>
internal static class Bench
{
    public const double Ns = 1e-9;

    public static Case Read(string yaml) => CaseFile.Parse(yaml).Case;

    public static SimulationResult Run(string yaml) => Simulation.Run(Read(yaml));

    /// <summary>The largest difference at evenly spaced times.</summary>
    public static double Gap(Trace trace, Func<double, double> expected, double from, double to, int points = 400) =>
        Enumerable.Range(0, points).Select(k => double.Lerp(from, to, (k + 0.37) / points))
            .Max(time => Math.Abs(trace.At(time) - expected(time)));

    public static void Follows(Trace trace, Func<double, double> expected, double from, double to, double within) =>
        Assert.InRange(Gap(trace, expected, from, to), 0, within);

    /// <summary>
    /// The largest error of any probe, over its peak, against the inverse Laplace transform of the phasor solution.
    /// </summary>
    /// <param name="points">Samples over twice the run; enough that the sources hold nothing at half their rate.</param>
    public static double ErrorAgainstLaplace(SimulationResult result, int points = 1024)
    {
        double window = 2 * result.Stop, damping = 12 / window, spacing = window / points;
        Circuit circuit = result.Case.Circuit;
        Dictionary<Waveform, Complex[]> spectra = [];
        Complex Transform(Waveform waveform, int k)
        {
            const int Finer = 16;
            if (!spectra.TryGetValue(waveform, out Complex[]? spectrum))
            {
                spectra[waveform] = spectrum = [.. Enumerable.Range(0, Finer * points).Select(n => n * spacing / Finer)
                    .Select(time => new Complex(waveform.At(time) * Math.Exp(-damping * time) / Finer, 0))];
                Fourier.Forward(spectrum, FourierOptions.Matlab);
            }
            return spectrum[k];
        }
        PhasorSolution[] solutions = [.. Enumerable.Range(0, points / 2).Select(k => Phasors.Solve(
            circuit, new Complex(damping, Math.Tau * k / window), source =>
                Transform(source.Waveform, k), source => Transform(source.Waveform, k)))];

        (Trace Trace, double Peak, double Error)[] errors = [.. result.Traces.Select(trace =>
        {
            var values = new Complex[points];
            for (int k = 0; k < points / 2; k++)
                values[k] = solutions[k][trace.Probe] * (k == 0 ? 1 : 2);
            Fourier.Inverse(values, FourierOptions.Matlab);
            double[] exact = [.. values.Take(points / 2).Select((value, n) => value.Real * Math.Exp(damping * n * spacing))];
            return (trace, exact.Max(Math.Abs), exact.Select((value, n) => Math.Abs(trace.At(n * spacing) - value)).Max());
        })];
        return errors.Max(entry => entry.Error
            / Math.Max(Math.Max(entry.Peak, 1e-6),
                errors.Where(other => other.Trace.Probe.Signal == entry.Trace.Probe.Signal).Max(other => other.Peak) / 100));
    }

    /// <summary>The Fourier transform of a trace at one frequency, by the trapezoidal rule.</summary>
    public static Complex Spectrum(Trace trace, double frequency)
    {
        Complex At(int k) => Complex.FromPolarCoordinates(1, -Math.Tau * frequency * trace.Times[k]) * trace.Values[k];
        return Enumerable.Range(1, trace.Times.Count - 1)
            .Aggregate(Complex.Zero, (sum, k) => sum + ((At(k) + At(k - 1)) / 2 * (trace.Times[k] - trace.Times[k - 1])));
    }

    /// <summary>A circuit's first line at evenly spaced places, after so many steps on a grid.</summary>
    public static LineView Look(Circuit circuit, Grid grid, long steps, int places, int threads = 1)
    {
        var engine = new Engine(circuit, [], grid, new() { Threads = threads });
        engine.RunTo(steps, new Observers(), default);
        return engine.View(circuit.Lines[0], [.. Enumerable.Range(0, places).Select(k => k / (places - 1.0))]).Read();
    }
}

internal sealed class Unwatched : IObserver
{
    public double Largest { get; private set; }

    public void Observe(long first, Readings readings)
    {
        for (int probe = 0; probe < readings.Probes; probe++)
        {
            foreach (double value in readings[probe])
                Largest = Math.Max(Largest, Math.Abs(value));
        }
    }
}
