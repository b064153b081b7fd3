using System.Numerics;
using TlTransient.Circuits;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace TlTransient.Analysis;

/// <summary>A measured one-port as a stable and passive impedance, which can end a line like any other.</summary>
public sealed class OnePortFit
{
    private const int FewestPoints = 3, MostSamples = 300;

    /// <summary>
    /// Errors in the reflection: an rms that needs no more poles; and the rms and the worst that deserve a warning.
    /// </summary>
    private const double Exact = 2e-5, PoorRms = 0.02, PoorWorst = 0.1;

    /// <summary>More poles must cut the error to this share.</summary>
    private const double Gain = 0.85;

    private static readonly int[] Orders = [0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 38, 50, 64];

    private OnePortFit(RationalImpedance impedance, IReadOnlyList<string> warnings) => (Model, Warnings) = (impedance, warnings);

    /// <summary>Outside the measured band it is passive, and otherwise a guess.</summary>
    public Impedance Impedance => Model;

    /// <summary>A complex pair counts as two.</summary>
    public int PoleCount => Model.PoleCount;

    /// <summary>Of the complex reflection, over all the measured points.</summary>
    public double RmsError => Model.Measured!.RmsError;

    /// <summary>Of the complex reflection, at any measured point.</summary>
    public double WorstError => Model.Measured!.WorstError;

    /// <summary>Says so when the fit is poor, with the likely cause.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RationalImpedance Model { get; }

    /// <summary>Fits S11 with the fewest poles that serve.</summary>
    /// <param name="name">What drawings and messages call it.</param>
    /// <exception cref="InputException">The data are not a one-port's, are too few, or are far from passive.</exception>
    public static OnePortFit Of(NetworkData data, string name = "measured", CancellationToken cancellation = default)
    {
        Check(data, name);
        double highest = data.Points[^1].Frequency, omega = Math.Tau * highest;
        Complex[] values = [.. data.Points.Select(point => point.S[1, 1])];
        Trial best = Search([.. data.Points.Select(point => point.Frequency / highest)], values, cancellation);
        (double worst, int where) = best.Errors.Select((error, k) => (error.Magnitude, k)).Max();
        var model = new RationalImpedance(data.References[0], best.Weights[^1],
            [.. best.Basis.Terms(best.Weights).Select(term => (omega * term.Pole, omega * term.Residue))])
        {
            Label = name,
            Measured = new(data.Points[0].Frequency, highest, best.Rms, worst),
        };
        if (best.Rms <= PoorRms && worst <= PoorWorst)
            return new(model, []);

        double largest = values.Max(value => value.Magnitude);
        string cause = largest - 1 > worst / 2
            ? $"|S11| reaches {Si.Plain(largest, 3)}, and nothing passive passes 1. Check the calibration."
            : best.IsNoise ? "The data scatter from point to point. Measure again, with more points or more averaging."
            : "If it was measured through a cable, calibrate at the cable's far end, and draw the cable as a line.";
        return new(model, [$"The fit to {name} is poor: its reflection is out by {Si.Plain(best.Rms, 2)} rms, and by "
            + $"{Si.Plain(worst, 2)} at {Si.Format(data.Points[where].Frequency, "Hz")}. {cause}"]);
    }

    private static void Check(NetworkData data, string name)
    {
        if (data.PortCount != 1)
            throw new InputException($"{name} has {data.PortCount} ports, and a termination has one. Measure it as a .s1p file.");
        if (data.Points.Count < FewestPoints)
        {
            throw new InputException($"A fit needs at least {FewestPoints} frequencies, and {name} has {data.Points.Count}. "
                + "For one frequency, write the impedance itself, as in 50-j25 ohm.");
        }
        if (data.Points[^1].Frequency is < 1e-3 or > 1e18 || data.Points.Any(point => point.S[1, 1].Magnitude > 2))
            throw new InputException($"{name} does not hold the reflections of a passive part. Check its format and its unit.");
    }

    private static Trial Search(double[] omegas, Complex[] values, CancellationToken cancellation)
    {
        Trial Judge(PoleBasis basis, RealVector weights) =>
            new(basis, weights, [.. omegas.Zip(values, (omega, value) => basis.Sum(weights, omega) - value)]);

        int count = Math.Min(omegas.Length, MostSamples), fruitless = 0;
        SortedSet<int> chosen = [.. Enumerable.Range(0, count).Select(k => (int)(k * (omegas.Length - 1L) / (count - 1)))];
        Trial best = Judge(new([]), RealVector.Build.Dense(1));
        void Offer(PoleBasis basis, PassiveWeights fit)
        {
            if (fit.Solve(cancellation) is { } weights && Judge(basis, weights) is var trial
                && (basis.Order == 0 || trial.Rms < Gain * best.Rms))
            {
                (best, fruitless) = (trial, 0);
            }
        }

        // Nothing passive comes nearer to the data than this.
        double least = Math.Sqrt(values.Average(value => Math.Pow(Math.Max(0, value.Magnitude - 1), 2)));
        foreach (int order in Orders.TakeWhile(order => order < Math.Max(3, count / 2)))
        {
            (double[] at, Complex[] seen) = ([.. chosen.Select(k => omegas[k])], [.. chosen.Select(k => values[k])]);
            PoleBasis basis = VectorFitting.FindPoles(at, seen, order, cancellation);
            var fit = new PassiveWeights(basis, at, seen, PoleBasis.LeastRidge);
            double free = Judge(basis, fit.Free).Rms;
            fruitless++;
            if (order == 0 || free < Gain * best.Rms)
                Offer(basis, fit);
            // Passivity has cost much, most likely for what the model does outside the band.
            if (order > 0 && free < Gain * Gain * best.Rms && best.Rms > Exact && basis.WithGuards(omegas[0]) is var guarded)
                Offer(guarded, new(guarded, at, seen, Math.Max(free, PoleBasis.LeastRidge)));
            if (best.Rms < Math.Max(Exact, least / Gain) || (fruitless >= (best.IsNoise ? 2 : 3) && best.Rms < PoorRms))
                break;
            // A long sweep is thinned, which may hide a narrow resonance. It shows among the worst errors.
            chosen.UnionWith(Enumerable.Range(0, omegas.Length).OrderByDescending(k => best.Errors[k].Magnitude).Take(12));
        }
        return best;
    }

    private sealed record Trial(PoleBasis Basis, RealVector Weights, Complex[] Errors)
    {
        public double Rms { get; } = Math.Sqrt(Errors.Average(error => error.Magnitude * error.Magnitude));

        /// <summary>Whether one error says little of the next.</summary>
        public bool IsNoise => Errors.Zip(Errors.Skip(1), (first, next) => first * Complex.Conjugate(next))
            .Aggregate(Complex.Add).Magnitude < 0.3 * Errors.Length * Rms * Rms;
    }
}
