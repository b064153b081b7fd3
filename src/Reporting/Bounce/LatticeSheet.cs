using TlTransient.Circuits;
using TlTransient.Theory;

namespace TlTransient.Reporting;

/// <summary>
/// One line's arrows, and places for their labels and for the running level between them. No label touches another.
/// </summary>
internal sealed class LatticeSheet
{
    private static readonly double[] Places = [0.5, 0.6, 0.4, 0.7, 0.3, 0.78, 0.22, 0.85, 0.15];

    private readonly LinePanel panel;
    private readonly TimeAxis time;
    private readonly BounceWave[] waves;
    private readonly List<Quad> strokes, taken = [];
    private readonly List<Label> amplitudes = [], levels = [];
    private readonly Signal signal;

    /// <param name="waves">The line's own, in order.</param>
    public LatticeSheet(Lattice lattice, LinePanel panel, TimeAxis time, IEnumerable<BounceWave> waves, Signal signal)
    {
        (this.panel, this.time, this.waves, this.signal) =
            (panel, time, [.. waves.Where(wave => Reach(wave, time) > 1e-6)], signal);
        strokes = [.. this.waves.Select(wave => (From: Point(wave, 0), To: Point(wave, 1)))
            .Select(ends => Quad.Stroke(ends.From.X, ends.From.Y, ends.To.X, ends.To.Y))];
        foreach (BounceWave wave in this.waves)
        {
            // Clear of every arrow if it can be; if not, across one, with a halo.
            Label[] places = [.. Candidates(wave)];
            Label? label = places.FirstOrDefault(place => IsFree(place, 1) && IsOffArrows(place, 1))
                ?? places.Select(place => place with { Halo = true }).FirstOrDefault(place => IsFree(place, 1));
            if (label is not null)
                Take(amplitudes, label);
            Unlabelled += label is null && Reach(wave, time) > 0.999 ? 1 : 0;
            Crossed += label is { Halo: true } ? 1 : 0;
        }
        EmptyShare = PlaceLevels(lattice);
    }

    /// <summary>The share of its regions that are too small for their level.</summary>
    public double EmptyShare { get; }

    /// <summary>How many whole arrows found no room for a label.</summary>
    public int Unlabelled { get; }

    /// <summary>How many labels lie across another arrow.</summary>
    public int Crossed { get; }

    private int Sign => signal == Signal.Current ? panel.Sign : 1;

    /// <summary>How much of its crossing a wave makes before the figure ends.</summary>
    public static double Reach(WavePath wave, TimeAxis time) =>
        Math.Min(1, (time.Until - wave.Departs) / (wave.Arrives - wave.Departs));

    public void Draw(Canvas canvas)
    {
        foreach (BounceWave wave in waves)
        {
            double reach = Reach(wave, time);
            ((double x1, double y1), (double x2, double y2)) = (Point(wave, 0), Point(wave, reach));
            canvas.Line(x1, y1, x2, y2, new(panel.ColourOf(wave), 1.8));
            (double x, double y) = Point(wave, 0.94 * reach);
            if (reach > 0.15)
                canvas.Arrowhead(x, y, x2 - x1, y2 - y1, panel.ColourOf(wave), 12);
        }
        amplitudes.ForEach(canvas.Text);
        foreach (Label level in levels)
        {
            canvas.Rectangle(level.Box.Grown(2) with { Left = level.Box.Left - 4, Width = level.Width + 8 }, Palette.Wash,
                new(Palette.Muted, 0.6), radius: 4);
            canvas.Text(level);
        }
    }

    private (double X, double Y) Point(BounceWave wave, double way) =>
        (panel.X(wave.Direction == WaveDirection.Forward ? way : 1 - way), time.Y(double.Lerp(wave.Departs, wave.Arrives, way)));

    private IEnumerable<Label> Candidates(BounceWave wave)
    {
        ((double x1, double y1), (double x2, double y2)) = (Point(wave, 0), Point(wave, 1));
        double angle = Math.Atan((y2 - y1) / (x2 - x1));
        foreach (double above in (double[])[11, -12])
        {
            foreach ((double x, double y) in Places.Select(way => Point(wave, way * Reach(wave, time))))
            {
                yield return new(Captions.Signed(Sign * wave.Size(signal), Captions.Unit(signal)),
                    x + (above * Math.Sin(angle)), y - (above * Math.Cos(angle)))
                {
                    Degrees = double.RadiansToDegrees(angle),
                    Colour = panel.ColourOf(wave),
                    Bold = true,
                };
            }
        }
    }

    // A region is what lies after so many forward waves and so many backward ones. Its label goes where it is tallest.
    private double PlaceLevels(Lattice lattice)
    {
        List<(int Forward, int Backward, double Fraction, double From, double To)> gaps = [];
        foreach (double fraction in Enumerable.Range(1, 39).Select(k => k / 40.0))
        {
            (int forward, int backward, double from) = (0, 0, time.From);
            foreach (BounceWave wave in waves.OrderBy(wave => wave.Passes(fraction))
                .TakeWhile(wave => wave.Passes(fraction) < time.Until))
            {
                gaps.Add((forward, backward, fraction, from, from = wave.Passes(fraction)));
                (forward, backward) = wave.Direction == WaveDirection.Forward ? (forward + 1, backward) : (forward, backward + 1);
            }
            gaps.Add((forward, backward, fraction, from, time.Until));
        }
        double noise = 1e-9 * lattice.Largest / (signal == Signal.Voltage ? 1 : panel.Line.Model.At(0).Z0);
        var regions =
            gaps.Where(gap => time.Y(gap.To) - time.Y(gap.From) > 1).GroupBy(gap => (gap.Forward, gap.Backward)).ToList();
        foreach (var region in regions)
        {
            double centre = region.Sum(gap => gap.Fraction * Math.Pow(gap.To - gap.From, 3))
                / region.Sum(gap => Math.Pow(gap.To - gap.From, 3));
            var tall = region.Where(gap => time.Y(gap.To) - time.Y(gap.From) > 20);
            foreach ((_, _, double fraction, double from, double to) in tall.OrderBy(gap => Math.Abs(gap.Fraction - centre)))
            {
                // Read where the region starts, before any wave too faint to draw has passed.
                double value = Sign * lattice.Along(panel.Line, fraction, double.Lerp(from, to, 1e-3), signal, sharp: true);
                Label label = new(Captions.Value(Math.Abs(value) < noise ? 0 : value, Captions.Unit(signal), 4),
                    panel.X(fraction), time.Y((from + to) / 2));
                if (!IsFree(label, 4) || !IsOffArrows(label, 4))
                    continue;
                Take(levels, label);
                break;
            }
        }
        return 1 - ((double)levels.Count / regions.Count);
    }

    private void Take(List<Label> labels, Label label)
    {
        labels.Add(label);
        taken.Add(Quad.Of(label, 1));
    }

    private bool IsFree(Label label, double margin) => Quad.Of(label, margin) is var room
        && room.IsWithin(new(panel.Left + 2, time.Top - 10, panel.Width - 4, time.Height + 10)) && !taken.Exists(room.Overlaps);

    private bool IsOffArrows(Label label, double margin) => !strokes.Exists(Quad.Of(label, margin).Overlaps);
}
