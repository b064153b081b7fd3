using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>One line on the grid: voltages at the nodes and whole steps, currents in the cells and half a step earlier.</summary>
internal sealed unsafe class LeapfrogLine
{
    private readonly double step;

    public LeapfrogLine(Line line, Grid grid, bool smooth = false)
    {
        (Line, step, Mesh) = (line, grid.Step, new Mesh(line.Model, grid.Step, smooth));
        LineModel model = line.Model;
        // The kernel also sweeps the two end nodes and the padding. The ends overwrite the first, and nothing reads the second.
        Padded = (Cells + Kernel.Grain - 1) / Kernel.Grain * Kernel.Grain;
        bool varies = !model.IsUniform || (Mesh.Remainder > 0 && !model.IsIdeal);
        bool Has(DistributedKind kind) => line.Sources.Any(source => source.Kind == kind);
        Relaxation[] Fit(Func<System.Numerics.Complex, System.Numerics.Complex>? law) =>
            Relaxation.Fit(law, grid.Step, grid.Stop);

        Currents = new(
            Padded, varies, Fit(model.Conductor is { } metal ? metal.Excess : null), Has(DistributedKind.Emf), skew: 0);
        Voltages = new(
            Padded, varies, Fit(model.Dielectric is { } filler ? filler.Excess : null), Has(DistributedKind.Inject), skew: 256);
        Currents.Other = Voltages.Values;
        Voltages.Other = Currents.Values - 1;
        DefineCells(varies ? Cells : Math.Min(Cells, 2));

        Near = End(node: 0, cell: 0, direction: 1, remainder: 0);
        Far = End(node: Cells, cell: Cells - 1, direction: -1, Mesh.Remainder);
        Drive = line.Sources.Count > 0 ? new DistributedDrive(this, grid.Step) : null;
    }

    public Line Line { get; }

    public Mesh Mesh { get; }

    public int Cells => Mesh.Cells;

    public int Padded { get; }

    public Field Currents { get; }

    public Field Voltages { get; }

    public LineEnd Near { get; }

    public LineEnd Far { get; }

    public DistributedDrive? Drive { get; }

    /// <summary>Watts turning to heat along the line, now.</summary>
    public double Heat => Currents.Heat(0, Cells) + Voltages.Heat(1, Cells) + Near.Heat + Far.Heat;

    /// <summary>Joules, in the form that the lossless leapfrog conserves exactly: C v^2/2 + L i(before) i(after)/2.</summary>
    public double Stored
    {
        get
        {
            double joules = Near.Stored(step) + Far.Stored(step);
            for (int k = 0; k < Cells; k++)
            {
                double amps = Currents.Values[k], volts = Voltages.Values[k];
                if (amps != 0)
                    joules += (step * Currents.Inertia(k) * amps * Currents.Peek(k) / 2) + Currents.Remembered(k);
                if (k > 0 && volts != 0)
                    joules += (step * Voltages.Inertia(k) * volts * volts / 2) + Voltages.Remembered(k);
            }
            return joules;
        }
    }

    /// <summary>The voltage and the current at a place, smoothed over a cell. Only between blocks of steps.</summary>
    public (double Volts, double Amps) Look(double fraction)
    {
        double Middle(int cell) => cell < 0 ? 0 : cell == Cells ? Cells + Mesh.Remainder : cell + 0.5;
        double place = Mesh.StepsTo(fraction);
        int left = Math.Min((int)Math.Floor(place - 0.5), Cells - 1);
        (double Volts, double Amps) before = Centre(left), after = Centre(left + 1);
        double way = (place - Middle(left)) / (Middle(left + 1) - Middle(left));
        return (double.Lerp(before.Volts, after.Volts, way), double.Lerp(before.Amps, after.Amps, way));
    }

    public void Flush()
    {
        Currents.Flush();
        Voltages.Flush();
        Near.Flush();
        Far.Flush();
    }

    /// <summary>As <see cref="Look"/>, in the middle of a cell; -1 and <see cref="Cells"/> are the two ends.</summary>
    public (double Volts, double Amps) Centre(int cell) =>
        cell < 0 ? (Near.Voltage, Near.Current)
        : cell == Cells ? (Far.Voltage, -Far.Current)
        : ((Voltages.Values[cell] + Voltages.Values[cell + 1]) / 2, (Currents.Values[cell] + Currents.Peek(cell)) / 2);

    // A cell's L is Z dt and a node's C is the mean of dt/Z on its two sides, whatever the taper: that is a chain of
    // exact little lines with resistors between them, which cannot be unstable.
    private void DefineCells(int count)
    {
        Rlgc behind = default;
        double behindZ = 0, from = 0;
        for (int k = 0; k < count; k++)
        {
            double to = Mesh.Node(k + 1), middle = (from + to) / 2;
            Rlgc first = Line.Model.Total(from, middle), second = Line.Model.Total(middle, to);
            double z = Math.Sqrt((first.L + second.L) / (first.C + second.C));
            Currents.Define(k, z, first.R + second.R, to - from);
            if (k > 0)
                Voltages.Define(k, ((1 / behindZ) + (1 / z)) / 2, behind.G + first.G, behind.C + first.C);
            (behind, behindZ, from) = (second, z, to);
        }
    }

    private LineEnd End(int node, int cell, int direction, double remainder)
    {
        (double from, double to) = Mesh.NodeSpan(node);
        return new(Voltages.Values + node, Currents.Values + cell, Currents.Inertia(cell), direction,
            remainder, Line.Model.Total(from, to), Voltages.Terms);
    }
}
