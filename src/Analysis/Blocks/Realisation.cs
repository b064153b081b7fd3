using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace TlTransient.Analysis;

/// <summary>
/// Turns a matrix of even spectra into echoes that come after their cause, and give out no more than they take.
/// </summary>
internal sealed class Realisation
{
    /// <summary>The first taps, which stand in for what came before time zero.</summary>
    private const int Early = 48;

    /// <summary>How much the size of those counts against their error in the band.</summary>
    private const double Ridge = 1e-4;

    private readonly EvenSpectrum grid;
    private readonly int ports;
    private readonly double[] weights;
    private readonly Cholesky<double> early;
    private readonly CancellationToken cancellation;

    /// <param name="spectra">By rows of the matrix. They are changed.</param>
    public Realisation(EvenSpectrum grid, Complex[][] spectra, CancellationToken cancellation)
    {
        (this.grid, ports, this.cancellation) = (grid, (int)Math.Sqrt(spectra.Length), cancellation);

        // Signals are weakest at the top of the band.
        weights = [.. spectra[0].Select((_, bin) => bin > grid.Band ? 0 : 1 / (1 + Math.Pow(2.0 * bin / grid.Band, 6)))];
        double[] overlaps = EvenSpectrum.ToTime([.. weights.Select(weight => (Complex)(weight + Ridge))]);
        early = Matrix<double>.Build.Dense(Early, Early, (row, column) => overlaps[Math.Abs(row - column)]).Cholesky();

        for (int bin = 0; bin < weights.Length; bin++)
            Clip(spectra, bin);
        Taps = [.. spectra.Select(Causal)];
        double[] gains = Gains();
        for (int round = 0; round < 3 && gains.Max() > 1 + 1e-5; round++, gains = Gains())
            Soften(gains);

        // A little under 1, so that a port that is open and has nothing on it still has a voltage.
        double scale = (1 - 1e-9) / Math.Max(1, gains.Max());
        Taps = [.. Taps.Select(taps => Array.ConvertAll(taps, tap => scale * tap))];
    }

    public double[][] Taps { get; private set; }

    private int Kept => grid.Length - Math.Max(Early / 2, grid.Length / 50);

    private Matrix<Complex> At(Complex[][] spectra, int bin) =>
        Matrix<Complex>.Build.Dense(ports, ports, (row, column) => spectra[(row * ports) + column][bin]);

    // The nearest matrix that is passive has no singular value over 1.
    private void Clip(Complex[][] spectra, int bin)
    {
        cancellation.ThrowIfCancellationRequested();
        if (At(spectra, bin) is var matrix && (matrix.FrobeniusNorm() <= 1 || matrix.L2Norm() <= 1))
            return;
        Svd<Complex> parts = matrix.Svd();
        matrix = parts.U * parts.W.Map(value => (Complex)Math.Min(1, value.Magnitude)) * parts.VT;
        for (int k = 0; k < spectra.Length; k++)
            spectra[k][bin] = matrix[k / ports, k % ports];
    }

    // The end of the period is what comes before zero. It gives way to the early taps that are most like it within the band.
    private double[] Causal(Complex[] bins)
    {
        double[] all = EvenSpectrum.ToTime(bins), taps = all[..Kept];
        Array.Clear(all, 0, Kept);
        double[] likeness =
            EvenSpectrum.ToTime([.. EvenSpectrum.ToBins(all, all.Length).Zip(weights, (bin, weight) => bin * weight)]);
        foreach ((int k, double tap) in early.Solve(MathNet.Numerics.LinearAlgebra.CreateVector.Dense(likeness[..Early]))
            .EnumerateIndexed())
            taps[k] += tap;
        return taps;
    }

    // At the bins and between them, up to where the spectrum repeats; 1 wherever it is no more.
    private double[] Gains()
    {
        Complex[][] spectra = [.. Taps.Select(taps => EvenSpectrum.ToBins(taps, 4 * grid.Length))];
        return [.. spectra[0].Select((_, bin) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return At(spectra, bin) is var matrix && matrix.FrobeniusNorm() > 1 ? Math.Max(1, matrix.L2Norm()) : 1;
        })];
    }

    // Every entry passes through the filter of least phase that takes the excess away. That filter is causal.
    private void Soften(double[] gains)
    {
        const int Reach = 6;
        double[] Spread(double[] values, Func<IEnumerable<double>, double> pick) =>
            [.. values.Select((_, k) => pick(values[Math.Max(0, k - Reach)..Math.Min(values.Length, k + Reach + 1)]))];
        double[] cepstrum = EvenSpectrum.ToTime(
            [.. Spread(Spread(gains, Enumerable.Max), Enumerable.Average).Select(gain => (Complex)(-Math.Log(gain)))]);
        int length = cepstrum.Length;
        Complex[] filter =
            [.. EvenSpectrum.ToBins([.. cepstrum[..(length / 2)].Select((term, k) => k == 0 ? term : 2 * term)], length)
            .Select(Complex.Exp)];
        Taps = [.. Taps.Select(taps =>
            EvenSpectrum.ToTime([.. EvenSpectrum.ToBins(taps, length).Zip(filter, (bin, gain) => bin * gain)])[..Kept])];
    }
}
