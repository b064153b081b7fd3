using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace TlTransient.Analysis;

/// <summary>
/// The echo of one capacitor or inductor: it jumps to First at Time, and relaxes to Last with the time constant Tau.
/// The part fixes one of the two levels at 1 or -1, and what lies behind it sets the other.
/// </summary>
/// <param name="Misfit">The rms of what it leaves unexplained.</param>
internal sealed record ReactanceFit(double Time, double Tau, double First, double Last, double Misfit)
{
    private const int MostSamples = 160;

    /// <summary>Fits a trace from its start until a time; null if the search does not settle.</summary>
    /// <param name="first">-1 for a capacitor across the line and 1 for an inductor in series; else null.</param>
    /// <param name="last">1 for a capacitor in series and -1 for an inductor across the line; else null.</param>
    public static ReactanceFit? Of(Sampled trace, Transition edge, double until, double? first, double? last)
    {
        // Every sample of the edge counts, and some of the tail.
        int end = trace.IndexOf(until), stride = (end / MostSamples) + 1, tail = trace.IndexOf(edge.Middle + (6 * trace.Blur));
        int[] samples = [.. Enumerable.Range(0, end + 1).Where(k => k < tail || k % stride == 0)];
        double[] seen = [.. samples.Select(k => trace.Values[k])];
        double[] rest = new double[seen.Length], shape = new double[seen.Length];

        // Loss on the way widens the edge, so its width is sought too. The free level follows by least squares.
        ReactanceFit Try(Vector<double> guess)
        {
            double time = edge.Middle + (guess[0] * trace.Blur), tau = trace.Blur * Math.Exp(Math.Clamp(guess[1], -12, 12));
            double blur = trace.Blur * double.Hypot(1, guess[2]);
            for (int k = 0; k < seen.Length; k++)
            {
                double x = (trace.TimeOf(samples[k]) - time) / blur, fading = Decay(x, tau / blur);
                double growing = (SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2) - fading;
                (rest[k], shape[k]) = first is { } level
                    ? (seen[k] - (level * fading), growing)
                    : (seen[k] - (last!.Value * growing), fading);
            }
            double free = Math.Clamp(rest.Zip(shape, (a, b) => a * b).Sum() / (shape.Sum(b => b * b) + 1e-30), -1, 1);
            double misfit = Math.Sqrt(rest.Zip(shape, (a, b) => Math.Pow(a - (free * b), 2)).Average());
            return new(time, tau, first ?? free, last ?? free, misfit);
        }

        Vector<double> start = Enumerable.Range(-8, 16)
            .SelectMany(power => new[] { 0.0, 1 }.Select(shift => Vector<double>.Build.Dense([shift, power, 0.2])))
            .MinBy(guess => Try(guess).Misfit)!;
        try
        {
            // The search ends on a relative change, which a perfect fit would never show without the constant.
            IObjectiveFunction cost = ObjectiveFunction.Value(guess => 1e-3 + (Try(guess).Misfit / Math.Abs(edge.Height)));
            return Try(NelderMeadSimplex.Minimum(cost, start, Vector<double>.Build.Dense(3, 0.4), 1e-5, 2000).MinimizingPoint);
        }
        catch (MaximumIterationsException)
        {
            return null;
        }
    }

    // exp(-x/tau) from x = 0, seen through a unit Gaussian. For large z, exp(z^2) erfc(z) is taken from its series.
    private static double Decay(double x, double tau) => ((1 / tau) - x) / Constants.Sqrt2 is var z && z > 20
        ? Math.Exp(-x * x / 2) * (1 - (0.5 / (z * z))) / (2 * z * Constants.SqrtPi)
        : Math.Exp((0.5 / (tau * tau)) - (x / tau)) * SpecialFunctions.Erfc(z) / 2;
}
