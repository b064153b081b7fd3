using System.Runtime.CompilerServices;

namespace TlTransient.Solver;

/// <summary>
/// Delays a wave by a part of a step. Under one step it interpolates linearly, which never overshoots but blurs a little at
/// each pass. Between one and two it interpolates by a cubic, which hardly blurs. Neither can add energy.
/// </summary>
internal struct FractionalDelay(double steps)
{
    // Lagrange's weights of the newest sample and of the two oldest; the second newest takes the rest.
    private readonly double w0 = steps < 1 ? 1 - steps : -(steps - 1) * (steps - 2) * (steps - 3) / 6;
    private readonly double w2 = steps < 1 ? 0 : -steps * (steps - 1) * (steps - 3) / 2;
    private readonly double w3 = steps < 1 ? 0 : steps * (steps - 1) * (steps - 2) / 6;
    private double x1, x2, x3;

    /// <summary>The squares of the wave that is inside it, summed over steps.</summary>
    public readonly double Held => (Math.Min(steps, 1) * x1 * x1) + (Math.Max(steps - 1, 0) * x2 * x2);

    public void Fill(double wave) => x1 = x2 = x3 = wave;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double wave)
    {
        if (steps == 0)
            return wave;
        double delayed = x1 + (w0 * (wave - x1)) + ((w2 * (x2 - x1)) + (w3 * (x3 - x1)));
        (x3, x2, x1) = (x2, x1, wave);
        return delayed;
    }
}
