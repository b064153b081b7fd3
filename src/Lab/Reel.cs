using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Lab;

/// <summary>
/// One line's volts and amperes, by frame and then by place. The places are its two ends and the middles of its cells, so
/// nothing is interpolated: in WebAssembly that would cost more than the run.
/// </summary>
internal sealed class Reel
{
    private const int FewestPlaces = 12;

    private readonly Func<int, (double Volts, double Amps)> look;
    private readonly int[] cells;

    /// <param name="mostPlaces">For all the lines together; each gets its share by delay.</param>
    public Reel(Engine engine, Line line, int frames, int mostPlaces)
    {
        Line = line;
        if (engine.Lines.FirstOrDefault(meshed => meshed.Line.Name == line.Name) is { } meshed)
        {
            int share = (int)Math.Max(FewestPlaces, (long)mostPlaces * meshed.Cells / engine.Cells);
            int stride = ((meshed.Cells - 1) / share) + 1;
            cells = [-1, .. Enumerable.Range(0, meshed.Cells / stride).Select(k => (k * stride) + (stride / 2)), meshed.Cells];
            Places = [.. cells.Select(cell => (meshed.Mesh.Node(cell) + meshed.Mesh.Node(cell + 1)) / 2 / line.Model.Length)];
            look = meshed.Centre;
        }
        else
        {
            // A line that is too short for cells, or only diffuses, is a ladder of lumped parts.
            cells = [.. Enumerable.Range(0, 2 * FewestPlaces)];
            Places = [.. cells.Select(k => k / (cells.Length - 1.0))];
            Func<double, (double, double)> along = engine.Looker(line);
            look = k => along(Places[k]);
        }
        (Volts, Amps) = (new float[frames * cells.Length], new float[frames * cells.Length]);
    }

    public Line Line { get; }

    /// <summary>Fractions of its length from the near end.</summary>
    public double[] Places { get; }

    public float[] Volts { get; }

    public float[] Amps { get; }

    public void Take(int frame)
    {
        (float[] volts, float[] amps, int at) = (Volts, Amps, frame * cells.Length);
        foreach (int cell in cells)
        {
            (double Volts, double Amps) seen = look(cell);
            volts[at] = (float)seen.Volts;
            amps[at++] = (float)seen.Amps;
        }
    }
}
