namespace TlTransient.Sources;

/// <summary>A bell centred on its delay, <paramref name="Width"/> seconds wide at half height.</summary>
public sealed record Gaussian(double Amplitude, double Width) : Waveform
{
    public override Timing Timing =>
        new() { Edge = Require.Positive(Width, "width", "s"), Feature = Width, Duration = 2 * Width };

    protected override double Shape(double time)
    {
        // Cut off far below rounding, before the tails become denormal numbers.
        double widths = time / Width;
        return Math.Abs(widths) > 6 ? 0 : Amplitude * double.Exp2(-4 * widths * widths);
    }

    protected override double NextShapeCorner(double time) => double.PositiveInfinity;
}
