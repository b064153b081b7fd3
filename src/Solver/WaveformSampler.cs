using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>Reads a waveform on the grid. Only edges that are shorter than a step need care.</summary>
/// <param name="keepsJumps">
/// True for a circuit with no memory, where a jump can stay a jump. Elsewhere a jump between two steps would act half a step
/// early and would ring; its mean over two steps is on time, and holds nothing at the frequency at which the grid rings.
/// </param>
internal sealed class WaveformSampler(Waveform waveform, double step, bool keepsJumps)
{
    private readonly bool isResolved = waveform.Timing is { Jumps: false } timing && (keepsJumps || timing.Edge >= step);

    public double At(double time) => isResolved ? waveform.At(time) : keepsJumps ? Snapped(time) : Smoothed(time);

    // A jump moves to the nearest step, whichever side rounding left it on.
    private double Snapped(double time)
    {
        double corner = waveform.NextCorner(time - (step / 2)), hair = 1e-6 * step;
        if (corner > time + (step / 2))
            return waveform.At(time);
        double after = waveform.At(corner + hair), jump = Math.Abs(after - waveform.At(corner - hair));
        bool isJump = jump > 1e3 * Math.Abs(waveform.At(corner + (2 * hair)) - after)
            && jump > 1e3 * Math.Abs(waveform.At(corner - hair) - waveform.At(corner - (2 * hair)));
        return isJump && time < corner + hair ? after : waveform.At(time);
    }

    private double Smoothed(double time)
    {
        double from = time - step, end = time + step, hair = 1e-6 * step, sum = 0;
        if (waveform.NextCorner(from + hair) >= end - hair)
            return waveform.At(time);
        while (from < end)
        {
            double to = Math.Min(end, waveform.NextCorner(from + hair));
            sum += (to - from) * waveform.At((from + to) / 2);
            from = to;
        }
        return sum / (end - (time - step));
    }
}
