namespace TlTransient.Reporting;

/// <summary>Time running down a figure, between two times in seconds and two heights in pixels.</summary>
internal sealed record TimeAxis(double From, double Until, double Top, double Height)
{
    public double Tick { get; init; } = Scale.Round((Until - From) / 10);

    public double Bottom => Top + Height;

    // The last snapshot may fall just short of a round time, whose tick is still wanted.
    public IEnumerable<double> Ticks => Enumerable.Range(0, 100)
        .Select(k => (Math.Ceiling(From / Tick) + k) * Tick).TakeWhile(time => time <= Until + (1.5 * (Until - From) / Height));

    public double Y(double time) => Top + (Height * (time - From) / (Until - From));

    /// <summary>Ticks and a title, in the 66 pixels to the left of x.</summary>
    public void Draw(Canvas canvas, double x)
    {
        (double scale, string prefix) = Si.Scale(Until);
        foreach (double time in Ticks)
        {
            canvas.Line(x - 5, Y(time), x, Y(time), new(Palette.Muted, 1));
            canvas.Text(new(Si.Plain(time / scale, 6), x - 9, Y(time), Anchor.End));
        }
        canvas.Text(new($"time ({prefix}s)", x - 58, Top + (Height / 2)) { Degrees = -90 });
    }
}
