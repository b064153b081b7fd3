using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>
/// One term, weight s/(s + pole), of a loss that depends on frequency: in series a resistor across an inductor,
/// in shunt a resistor behind a capacitor. A sum of them is causal and passive, and costs the same at every step.
/// </summary>
internal readonly struct Relaxation(double weight, double pole, double step)
{
    private const double PolesPerDecade = 2.5;

    public double Weight { get; } = weight;

    public double Pole { get; } = pole;

    /// <summary>Under the trapezoidal rule the term's output is this times (y - memory).</summary>
    public double Instant { get; } = weight / (1 + (pole * step / 2));

    /// <summary>Each step the memory moves this part of the way to y.</summary>
    public double Rate { get; } = pole * step / (1 + (pole * step / 2));

    /// <summary>The term's heat is this times (y - memory)^2.</summary>
    public double Drag { get; } = weight / Math.Pow(1 + (pole * step / 2), 2);

    /// <summary>The terms that follow a law over every frequency that a run of this step and length can show.</summary>
    public static Relaxation[] Fit(Func<Complex, Complex>? law, double step, double stop)
    {
        if (law is null)
            return [];
        // The outermost poles act as a plain R or G and a plain L or C: they stand for all that lies beyond the band.
        double[] poles = [1e-4 / stop, .. Spaced(0.01 / stop, 10 / step, PolesPerDecade), 1e4 / step];
        double[] omegas = Spaced(0.05 / stop, 2 / step, 4 * PolesPerDecade);

        Matrix<double> basis = Matrix<double>.Build.Dense(2 * omegas.Length, poles.Length);
        var goal = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(2 * omegas.Length);
        for (int k = 0; k < omegas.Length; k++)
        {
            // Relative error, so that every decade counts alike.
            Complex s = new(0, omegas[k]), wanted = law(s);
            double size = wanted.Magnitude;
            if (size == 0)
                continue;
            (goal[2 * k], goal[(2 * k) + 1]) = (wanted.Real / size, wanted.Imaginary / size);
            for (int m = 0; m < poles.Length; m++)
            {
                Complex term = s / (s + poles[m]) / size;
                (basis[2 * k, m], basis[(2 * k) + 1, m]) = (term.Real, term.Imaginary);
            }
        }
        return goal.L2Norm() == 0
            ? []
            : [.. NonNegativeLeastSquares.Solve(basis, goal).Zip(poles, (weight, pole) => new Relaxation(weight, pole, step))
                .Where(term => term.Weight > 0)];
    }

    private static double[] Spaced(double low, double high, double perDecade)
    {
        int gaps = Math.Max(1, (int)Math.Ceiling(perDecade * Math.Log10(high / low)));
        return [.. Enumerable.Range(0, gaps + 1).Select(k => low * Math.Pow(high / low, (double)k / gaps))];
    }
}
