using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>
/// The non-linear parts of one junction. The linear parts are already reduced to v = open + Z j, where j is each device's
/// current beyond its ballast, so Newton's method has one unknown for each device, however large the junction is.
/// </summary>
internal sealed class NewtonSolver
{
    private const int MostIterations = 300;

    /// <summary>Siemens across each device, as in SPICE, so that a node between two that are off still has a voltage.</summary>
    private const double Leak = 1e-12;

    private readonly Device[] devices;
    private readonly int[] unknowns;
    private readonly Rule rule;
    private readonly double[,] ohms, controls, spread, jacobian;
    private readonly double[] open, volts, start, excess, slope, residual, move, switches, past;

    public NewtonSolver(Junction junction, Junction.Response response, Rule rule)
    {
        (devices, unknowns, this.rule) = ([.. junction.Devices], [.. junction.Unknowns], rule);
        int count = devices.Length;
        double[,] Table(int rows, Func<int, Pair> value)
        {
            double[,] table = new double[rows, count];
            for (int k = 0; k < table.Length; k++)
                table[k / count, k % count] = response.Of(value(k / count), devices[k % count].Excess);
            return table;
        }
        ohms = Table(count, k => devices[k].Nodes);
        controls = Table(count, k => devices[k].Control);
        spread = Table(unknowns.Length, k => new(unknowns[k]));
        jacobian = new double[count, count];
        double[] Row() => new double[count];
        (open, volts, start, excess, slope, residual, move, switches, past) =
            (Row(), Row(), Row(), Row(), Row(), Row(), Row(), Row(), Row());
    }

    public void Remember(double[] state)
    {
        for (int k = 0; k < devices.Length; k++)
        {
            Device device = devices[k];
            volts[k] = device.Nodes.Read(state);
            if (device.Law is { } law)
                (state[device.Earlier], state[device.Last]) = (state[device.Last], law.Charge(volts[k]).Coulombs);
        }
    }

    /// <summary>Corrects a state that was solved with no excess currents.</summary>
    public void Solve(double[] state, double time)
    {
        for (int k = 0; k < devices.Length; k++)
        {
            open[k] = devices[k].Nodes.Read(state);
            switches[k] = state[devices[k].Last];
            past[k] = (rule.Last * state[devices[k].Last]) + (rule.Earlier * state[devices[k].Earlier]);
        }
        int rounds = 0;
        do
            Iterate(time);
        while (MoveSwitches(state, time, ++rounds));

        for (int k = 0; k < devices.Length; k++)
        {
            state[devices[k].Excess] = excess[k];
            if (devices[k].Law is null)
                state[devices[k].Last] = switches[k];
            for (int row = 0; row < unknowns.Length; row++)
                state[unknowns[row]] += spread[row, k] * excess[k];
        }
    }

    private bool MoveSwitches(double[] state, double time, int round)
    {
        bool moved = false;
        for (int k = 0; k < devices.Length; k++)
        {
            if (devices[k].Part is not ControlledSwitch part)
                continue;
            double control = devices[k].Control.Read(state);
            for (int other = 0; other < devices.Length; other++)
                control += controls[k, other] * excess[other];
            double wanted = part.State(control, switches[k]);
            if (Math.Abs(wanted - switches[k]) <= 1e-9)
                continue;
            if (round > MostIterations)
                throw Failure(k, time, "it keeps turning itself on and off. Give it hysteresis, or a capacitor at its control");
            (switches[k], moved) = (part.IsSmooth && round > 2 ? double.Lerp(switches[k], wanted, 0.25) : wanted, true);
        }
        return moved;
    }

    private void Iterate(double time)
    {
        double error = Evaluate(time);
        for (int iteration = 0; iteration < MostIterations && double.IsFinite(error); iteration++)
        {
            if (error == 0 || FindMove())
                return;
            // A full move may leap over a bend in a table and back for ever, so it is halved until it helps.
            volts.CopyTo(start);
            double before = error;
            for (double way = 1; way > 1e-6 && !(error < before); way /= 2)
                error = Try(way, time);
            if (!(error < before))
                error = Try(1, time);
        }
        int worst = Enumerable.Range(0, devices.Length)
            .MaxBy(k => double.IsFinite(excess[k]) ? Math.Abs(residual[k]) : double.PositiveInfinity);
        throw Failure(worst, time, "no voltage across it satisfies both its law and the circuit. "
            + "If a source drives it directly, add some resistance");
    }

    private double Try(double way, double time)
    {
        for (int k = 0; k < devices.Length; k++)
            volts[k] = devices[k].Law?.Limit(start[k] + (way * move[k]), start[k]) ?? start[k] + (way * move[k]);
        return Evaluate(time);
    }

    // The squared length of the residual, leaving out what is only rounding.
    private double Evaluate(double time)
    {
        for (int k = 0; k < devices.Length; k++)
        {
            (double amps, double siemens) = Law(k, time);
            (excess[k], slope[k]) = (amps + ((Leak - Netlist.Ballast) * volts[k]), siemens + Leak - Netlist.Ballast);
        }
        double error = 0;
        for (int k = 0; k < devices.Length; k++)
        {
            double sum = open[k] - volts[k], size = Math.Abs(open[k]) + Math.Abs(volts[k]);
            for (int other = 0; other < devices.Length; other++)
            {
                sum += ohms[k, other] * excess[other];
                size += Math.Abs(ohms[k, other] * excess[other]);
            }
            residual[k] = sum;
            error += Math.Abs(sum) <= 1e-15 * size && double.IsFinite(size) ? 0 : sum * sum;
        }
        return error;
    }

    private (double Amps, double Siemens) Law(int k, double time)
    {
        if (devices[k].Law is not { } law)
        {
            double conductance = ((ControlledSwitch)devices[k].Part).Siemens(switches[k]);
            return (conductance * volts[k], conductance);
        }
        (double amps, double siemens) = law.Current(volts[k], time);
        (double coulombs, double farads) = law.Charge(volts[k]);
        return (amps + (rule.Now * coulombs) - past[k], siemens + (rule.Now * farads));
    }

    // Newton's move, by Gaussian elimination in place: a library's would allocate at every iteration.
    // If the move is negligible it is taken along the tangents, and the answer is true.
    private bool FindMove()
    {
        int count = devices.Length;
        residual.CopyTo(move);
        for (int k = 0; k < jacobian.Length; k++)
            jacobian[k / count, k % count] = (k / count == k % count ? 1 : 0) - (ohms[k / count, k % count] * slope[k % count]);
        for (int k = 0; k < count; k++)
        {
            int pivot = k;
            for (int row = k + 1; row < count; row++)
                pivot = Math.Abs(jacobian[row, k]) > Math.Abs(jacobian[pivot, k]) ? row : pivot;
            (move[k], move[pivot]) = (move[pivot], move[k]);
            for (int column = k; column < count; column++)
                (jacobian[k, column], jacobian[pivot, column]) = (jacobian[pivot, column], jacobian[k, column]);
            for (int row = 0; row < count; row++)
            {
                double factor = row == k ? 0 : jacobian[row, k] / jacobian[k, k];
                move[row] -= factor * move[k];
                for (int column = k; column < count; column++)
                    jacobian[row, column] -= factor * jacobian[k, column];
            }
        }

        bool negligible = true;
        for (int k = 0; k < count; k++)
            negligible &= Math.Abs(move[k] /= jacobian[k, k]) <= 1e-9 * (Math.Abs(volts[k]) + 1e-3);
        for (int k = 0; negligible && k < count; k++)
            excess[k] += slope[k] * move[k];
        return negligible;
    }

    private SimulationException Failure(int k, double time, string cause) =>
        new($"The solver could not go on at {devices[k].Part.Name}, at t = {Si.Format(Math.Max(0, time), "s")}: {cause}.");
}
