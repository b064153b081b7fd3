namespace TlTransient.Sources;

/// <summary>
/// SPICE's EXP: it climbs towards <paramref name="Amplitude"/>, and after <paramref name="Width"/> seconds it falls back.
/// <paramref name="Rise"/> and <paramref name="Fall"/> are time constants.
/// </summary>
internal sealed record Exponential(double Amplitude, double Rise, double Width, double Fall) : Waveform
{
    public override Timing Timing => double.IsFinite(Width)
        ? Timing.OfEdges(Require.NotNegative(Rise, "rise", "s"), Require.NotNegative(Fall, "fall", "s")) with
        {
            Feature = Width + Fall > 0 ? Width + Fall : double.PositiveInfinity,
            Duration = Width + (7 * Math.Max(Rise, Fall)),
        }
        : Timing.OfEdges(Require.NotNegative(Rise, "rise", "s")) with { Duration = 7 * Rise };

    protected override double Shape(double time) => Amplitude * (Climb(time, Rise) - Climb(time - Width, Fall));

    protected override double NextShapeCorner(double time) => Edges.FirstAfter(time, 0, Width);

    private static double Climb(double time, double constant) =>
        time < 0 ? 0 : constant == 0 ? 1 : 1 - Math.Exp(-time / constant);
}
