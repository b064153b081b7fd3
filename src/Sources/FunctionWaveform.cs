namespace TlTransient.Sources;

/// <summary>Any continuous function of time in seconds.</summary>
/// <param name="Edge">The seconds that its fastest change takes.</param>
/// <param name="Duration">The seconds after which it is at rest, or has been shown for long enough.</param>
public sealed record FunctionWaveform(Func<double, double> Function, double Edge, double Duration) : Waveform
{
    public override Timing Timing => new()
    {
        Edge = Require.Positive(Edge, "edge", "s"),
        Feature = Edge,
        Duration = Require.NotNegative(Duration, "duration", "s"),
    };

    protected override double Shape(double time) => Function(time);

    protected override double NextShapeCorner(double time) => double.PositiveInfinity;
}
