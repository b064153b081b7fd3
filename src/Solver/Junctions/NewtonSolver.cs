using System.Runtime.CompilerServices;
using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>
/// The non-linear parts of one junction. The linear parts are already reduced to x = open + Z j, where x holds the voltages and
/// the currents on which the devices depend, and j is what each adds beyond its ballast. So Newton's method has only those
/// unknowns, however large the junction is.
/// </summary>
internal sealed class NewtonSolver
{
    private const int MostIterations = 300;

    /// <summary>Siemens across each device, as in SPICE, so that a node between two that are off still has a voltage.</summary>
    private const double Leak = 1e-12;

    private readonly RunningDevice[] devices;
    private readonly Pair[] values;
    private readonly int[] unknowns;

    /// <summary>By device: what one unit of it adds to each of the values, and to each unknown of the junction.</summary>
    private readonly double[][] ohms, spread;

    private readonly double[] open, x, start, residual, move;
    private readonly double[][] jacobian;

    public NewtonSolver(Junction junction, Junction.Response response, Rule rule)
    {
        values = [.. junction.Devices.SelectMany(device => device.Controls.Prepend(device.Nodes)).Distinct()];
        devices = [.. junction.Devices.Select(device => new RunningDevice(device, values, rule))];
        unknowns = [.. junction.Unknowns];
        double[][] Table(Pair[] of) =>
            [.. junction.Devices.Select(device => Array.ConvertAll(of, value => response.Of(value, device.Excess)))];
        (ohms, spread) = (Table(values), Table([.. unknowns.Select(slot => new Pair(slot))]));
        double[] Row() => new double[values.Length];
        (open, x, start, residual, move, jacobian) = (Row(), Row(), Row(), Row(), Row(), [.. values.Select(_ => Row())]);
    }

    public void Remember(double[] state)
    {
        for (int k = 0; k < values.Length; k++)
            x[k] = values[k].Read(state);
        foreach (RunningDevice device in devices)
            device.Remember(state);
    }

    /// <summary>Corrects a state that was solved with nothing from the devices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] state, double time)
    {
        for (int k = 0; k < values.Length; k++)
            open[k] = values[k].Read(state);
        foreach (RunningDevice device in devices)
            device.Load(state);
        for (int round = 1; ; round++)
        {
            if (!Iterate(time, Leak) && !Creep(time))
                throw Failure(time);
            bool moved = false;
            foreach (RunningDevice device in devices)
            {
                if (device.MoveSwitch(x, round) && (moved = true) && round > MostIterations)
                    throw Failure(device, time,
                        "it keeps turning itself on and off. Give it hysteresis, or a capacitor at its control");
            }
            if (!moved)
                break;
        }

        for (int k = 0; k < devices.Length; k++)
        {
            devices[k].Save(state);
            for (int row = 0; row < unknowns.Length; row++)
                state[unknowns[row]] += spread[k][row] * devices[k].Excess;
        }
    }

    // SPICE's gmin stepping: with a large leak across every device the circuit is nearly linear, and each answer starts the next.
    private bool Creep(double time)
    {
        open.CopyTo(x);
        for (double leak = 1; leak > 1.5 * Leak; leak /= 3)
        {
            if (!Iterate(time, leak) && !x.All(double.IsFinite))
                open.CopyTo(x);
        }
        return Iterate(time, Leak);
    }

    private bool Iterate(double time, double leak)
    {
        double error = Evaluate(time, leak);
        for (int iteration = 0; iteration < MostIterations && double.IsFinite(error); iteration++)
        {
            if (error == 0 || FindMove())
                return true;
            // A full move may leap over a bend in a table and back for ever, so it is halved until it helps.
            x.CopyTo(start);
            double before = error;
            for (double way = 1; way > 1e-6 && !(error < before); way /= 2)
                error = Try(way, time, leak);
            if (!(error < before))
                error = Try(1, time, leak);
        }
        return false;
    }

    private double Try(double way, double time, double leak)
    {
        for (int k = 0; k < x.Length; k++)
            x[k] = start[k] + (way * move[k]);
        foreach (RunningDevice device in devices)
            device.Limit(x, start);
        return Evaluate(time, leak);
    }

    // The squared length of the residual, leaving out what is only rounding.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(double time, double leak)
    {
        foreach (RunningDevice device in devices)
            device.Evaluate(x, time, leak);
        double error = 0;
        for (int k = 0; k < x.Length; k++)
        {
            double sum = open[k] - x[k], size = Math.Abs(open[k]) + Math.Abs(x[k]);
            for (int other = 0; other < devices.Length; other++)
            {
                sum += ohms[other][k] * devices[other].Excess;
                size += Math.Abs(ohms[other][k] * devices[other].Excess);
            }
            residual[k] = sum;
            error += Math.Abs(sum) <= 1e-15 * size && double.IsFinite(size) ? 0 : sum * sum;
        }
        return error;
    }

    // Newton's move, by Gaussian elimination in place: a library's would allocate at every iteration.
    // If the move is negligible it is taken along the tangents, and the answer is true.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindMove()
    {
        int count = x.Length;
        for (int row = 0; row < count; row++)
        {
            Array.Clear(jacobian[row]);
            (jacobian[row][row], move[row]) = (1, residual[row]);
            for (int k = 0; k < devices.Length; k++)
                devices[k].AddSlopes(jacobian[row], -ohms[k][row]);
        }
        for (int k = 0; k < count; k++)
        {
            int pivot = k;
            for (int row = k + 1; row < count; row++)
                pivot = Math.Abs(jacobian[row][k]) > Math.Abs(jacobian[pivot][k]) ? row : pivot;
            (move[k], move[pivot], jacobian[k], jacobian[pivot]) = (move[pivot], move[k], jacobian[pivot], jacobian[k]);
            for (int row = 0; row < count; row++)
            {
                if (row == k || jacobian[row][k] / jacobian[k][k] is not (not 0 and var factor))
                    continue;
                move[row] -= factor * move[k];
                for (int column = k; column < count; column++)
                    jacobian[row][column] -= factor * jacobian[k][column];
            }
        }

        bool negligible = true;
        for (int k = 0; k < count; k++)
            negligible &= Math.Abs(move[k] /= jacobian[k][k]) <= 1e-9 * (Math.Abs(x[k]) + 1e-3);
        for (int k = 0; negligible && k < devices.Length; k++)
            devices[k].Follow(move);
        return negligible;
    }

    private static SimulationException Failure(RunningDevice device, double time, string cause) =>
        new($"The solver could not go on at {device.Part.WholeName()}, at t = {Si.Format(Math.Max(0, time), "s")}: {cause}.");

    private SimulationException Failure(double time)
    {
        RunningDevice worst = devices.MaxBy(device => double.IsFinite(device.Excess) ? device.Miss(residual) : double.MaxValue)!;
        return Failure(worst, time, worst.Part is BehaviouralSource { IsPassive: false }
            ? "its formula has no finite value there, or none that satisfies the circuit. Look for a division by zero, "
                + "or for a jump in a loop of feedback"
            : "no voltage across it satisfies both its law and the circuit. If a source drives it directly, add some resistance");
    }
}
