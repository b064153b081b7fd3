using System.Numerics;
using MathNet.Numerics.Distributions;
using TlTransient.Analysis;
using TlTransient.Theory;

namespace TlTransient.Tests.Reflectometry;

/// <summary>What a network analyser would record, from the phasor solution.</summary>
internal static class Analyser
{
    public static double[] Even(double from, double to, int count) => MathNet.Numerics.Generate.LinearSpaced(count, from, to);

    /// <param name="noise">The rms of each part of S11.</param>
    /// <param name="gain">An error of calibration.</param>
    public static NetworkData Measure(Func<double, Complex> s11, double[] hertz, double noise = 0, double gain = 1, int seed = 1)
    {
        var scatter = new Normal(0, noise, new Random(seed));
        return new(hertz.Select(f =>
            (f, new ScatteringMatrix(new[,] { { (gain * s11(f)) + new Complex(scatter.Sample(), scatter.Sample()) } }, 50))));
    }

    public static Func<double, Complex> Into(Circuit circuit) => f => Phasors.Scattering(circuit, f)[1, 1];

    public static Func<double, Complex> Into(Impedance load) => f => (load.At(f) - 50) / (load.At(f) + 50);
}
