using System.Runtime.CompilerServices;

namespace TlTransient.Solver;

/// <summary>
/// Delays the two waves at a line's end by a part of a step. Under one step it interpolates linearly, which never overshoots
/// but blurs a little at each pass. Between one and two it interpolates by a cubic, which hardly blurs. Neither can add energy.
/// </summary>
internal sealed class FractionalDelay(double steps)
{
    // Lagrange's weights of the newest sample and of the two oldest; the second newest takes the rest.
    private readonly double w0 = steps < 1 ? 1 - steps : -(steps - 1) * (steps - 2) * (steps - 3) / 6;
    private readonly double w2 = steps < 1 ? 0 : -steps * (steps - 1) * (steps - 3) / 2;
    private readonly double w3 = steps < 1 ? 0 : steps * (steps - 1) * (steps - 2) / 6;
    private Past inward, outward;

    /// <summary>The squares of the waves that are inside it, summed over steps.</summary>
    public double Held => Inside(inward) + Inside(outward);

    public void Fill(double arriving, double leaving) =>
        (inward, outward) = (new(arriving, arriving, arriving), new(leaving, leaving, leaving));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inward(double wave) => Next(ref inward, wave);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Outward(double wave) => Next(ref outward, wave);

    private double Inside(Past past) => (Math.Min(steps, 1) * past.X1 * past.X1) + (Math.Max(steps - 1, 0) * past.X2 * past.X2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Next(ref Past past, double wave)
    {
        double x1 = past.X1, x2 = past.X2, x3 = past.X3;
        (past.X1, past.X2, past.X3) = (wave, x1, x2);
        return x1 + (w0 * (wave - x1)) + ((w2 * (x2 - x1)) + (w3 * (x3 - x1)));
    }

    private record struct Past(double X1, double X2, double X3);
}
