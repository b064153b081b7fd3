namespace TlTransient.Solver;

/// <summary>Reads the voltage or the current at one place on a line, at every step.</summary>
internal sealed unsafe class Tap
{
    private readonly LeapfrogLine line;
    private readonly double way;
    private readonly bool readsCurrent;
    private NodeCurrent before, after;

    public Tap(LeapfrogLine line, double fraction, bool readsCurrent)
    {
        (this.line, this.readsCurrent) = (line, readsCurrent);
        (Cell, way) = line.Mesh.Locate(fraction);
        (before, after) = (new(line, Cell), new(line, Cell + 1));
    }

    public int Cell { get; }

    /// <summary>Call it once after each step.</summary>
    public double Read()
    {
        double first = readsCurrent ? before.Next(line) : Voltage(Cell);
        double second = readsCurrent ? after.Next(line) : Voltage(Cell + 1);
        return way == 1 ? second : first + (way * (second - first));
    }

    private double Voltage(int node) =>
        node == 0 ? line.Near.Voltage : node == line.Cells ? line.Far.Voltage : line.Voltages.Values[node];

    /// <summary>
    /// The current at a node and a whole step, where the grid holds none. A mean of its neighbours would blur an edge.
    /// The charge balance of the half cells on each side gives it exactly:
    /// I(now) + I(last) = i(left) + i(right) + (1/Z(right) - 1/Z(left)) (v(now) - v(last))/2.
    /// </summary>
    private struct NodeCurrent
    {
        private readonly int node;
        private readonly double imbalance;
        private double amps, volts;

        public NodeCurrent(LeapfrogLine line, int node)
        {
            this.node = node;
            if (node == 0 || node == line.Cells)
                return;
            imbalance = ((1 / line.Currents.Inertia(node)) - (1 / line.Currents.Inertia(node - 1))) / 2;
            (amps, volts) = ((line.Currents.Values[node - 1] + line.Currents.Values[node]) / 2, line.Voltages.Values[node]);
        }

        public double Next(LeapfrogLine line)
        {
            if (node == 0 || node == line.Cells)
                return node == 0 ? line.Near.Current : -line.Far.Current;
            double now = line.Voltages.Values[node];
            amps = line.Currents.Values[node - 1] + line.Currents.Values[node] + (imbalance * (now - volts)) - amps;
            volts = now;
            return amps;
        }
    }
}
