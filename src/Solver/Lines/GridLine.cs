using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>A line on the grid. The time loop calls its two kinds directly; this is what set-up and inspection need.</summary>
internal abstract class GridLine(Line line, Mesh mesh)
{
    public Line Line { get; } = line;

    public Mesh Mesh { get; } = mesh;

    public abstract LineEnd Near { get; }

    public abstract LineEnd Far { get; }

    public static GridLine Of(LinePorts ports, Grid grid, WaveKind waves, int span, bool metered = false)
    {
        Mesh mesh = new(ports.Line, grid, waves);
        return !ports.Line.IsCoupled && (Mesh.NeedsCells(ports.Line) || grid.StepsPerCell is not null)
            ? new LeapfrogLine(ports, mesh, grid, span, metered)
            : new IdealLine(ports, mesh, span);
    }

    /// <summary>
    /// Takes the steady state that it has between two generators, each behind that end's impedance, and returns the voltages
    /// at its ends. With those ends it has one solution however little or much it loses.
    /// </summary>
    /// <param name="driven">Whether its distributed sources count.</param>
    public abstract (double Near, double Far) Settle(double nearEmf, double farEmf, bool driven);

    /// <summary>Takes one voltage and one current all along.</summary>
    public abstract void Hold(double volts, double amps);

    /// <summary>Makes the state that it has taken its whole past, and tells the lumped parts of it.</summary>
    public abstract void Start(double[] state);

    /// <summary>For a place, in steps from the near end, that is in no cell with loss.</summary>
    public abstract WaveTap TapAt(double place, bool readsCurrent, Rows rows);

    /// <summary>Counts the wave that left at step 0 half, as a sudden release does.</summary>
    public abstract void HalveRelease();

    /// <summary>
    /// The squares of its waves over their impedances, summed over the steps of its delay: joules over the step.
    /// </summary>
    /// <param name="holds">Whether each value holds until the next, as in a staircase.</param>
    public abstract double Power(long step, bool holds);

    /// <summary>Reads the line as it is after a step.</summary>
    /// <param name="places">In steps from the near end.</param>
    public abstract void Look(long step, ReadOnlySpan<double> places, Span<double> volts, Span<double> amps);
}
