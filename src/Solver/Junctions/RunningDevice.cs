using System.Runtime.CompilerServices;
using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>
/// One non-linear part within a step: what it adds beyond its ballast, and the slopes of that, at Newton's guess.
/// </summary>
internal sealed class RunningDevice
{
    private readonly Device device;
    private readonly Rule rule;
    private readonly BehaviouralSource? formula;

    /// <summary>Where its own voltage, and then each of its controls, lies among the values.</summary>
    private readonly int[] places;

    private readonly double[] slopes, controls;
    private double past, position;

    public RunningDevice(Device device, Pair[] values, Rule rule)
    {
        (this.device, this.rule, formula) = (device, rule, device.Part as BehaviouralSource);
        places = [.. device.Controls.Prepend(device.Nodes).Select(value => Array.IndexOf(values, value))];
        (slopes, controls) = (new double[places.Length], new double[device.Controls.Length]);
    }

    public Part Part => device.Part;

    public double Excess { get; private set; }

    /// <summary>Its past is a charge; or, for a capacitance that other voltages set, its own voltage.</summary>
    public void Remember(double[] state)
    {
        if (Part is ControlledSwitch)
            return;
        double volts = device.Nodes.Read(state);
        (state[device.Earlier], state[device.Last]) = (state[device.Last], device.Law?.Charge(volts).Coulombs ?? volts);
    }

    public void Load(double[] state) =>
        (position, past) = (state[device.Last], (rule.Last * state[device.Last]) + (rule.Earlier * state[device.Earlier]));

    public void Save(double[] state)
    {
        state[device.Excess] = Excess;
        if (Part is ControlledSwitch)
            state[device.Last] = position;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] x, double time, double leak)
    {
        (double volts, double amps, double siemens) = (x[places[0]], 0, 0);
        if (device.Law is { } law)
        {
            (amps, siemens) = law.Current(volts, time);
            (double coulombs, double farads) = law.Charge(volts);
            (amps, siemens) = (amps + (rule.Now * coulombs) - past, siemens + (rule.Now * farads));
        }
        else if (formula is not null)
        {
            for (int k = 0; k < controls.Length; k++)
                controls[k] = x[places[k + 1]];
            amps = BehaviouralSource.Tangent(formula.Value, controls, time, slopes.AsSpan(1));
            if (formula.IsCapacitance)
                (amps, siemens, leak) = (Charging(amps, (rule.Now * volts) - past), rule.Now * amps, 0);
        }
        else
        {
            siemens = ((ControlledSwitch)Part).Siemens(position);
            amps = siemens * volts;
        }
        (Excess, slopes[0]) = (amps + ((leak - Netlist.Ballast) * volts), siemens + leak - Netlist.Ballast);
    }

    public void Limit(double[] x, double[] last)
    {
        if (device.Law is { } law)
            x[places[0]] = law.Limit(x[places[0]], last[places[0]]);
    }

    public void AddSlopes(double[] row, double weight)
    {
        for (int k = 0; k < places.Length; k++)
            row[places[k]] += weight * slopes[k];
    }

    /// <summary>Takes a small move along its tangents.</summary>
    public void Follow(double[] move)
    {
        for (int k = 0; k < places.Length; k++)
            Excess += slopes[k] * move[places[k]];
    }

    public double Miss(double[] residual) => places.Max(place => Math.Abs(residual[place]));

    /// <summary>Whether it is a switch, and its control has moved it.</summary>
    public bool MoveSwitch(double[] x, int round)
    {
        if (Part is not ControlledSwitch relay
            || (relay.State(x[places[1]], position) is var wanted && Math.Abs(wanted - position) <= 1e-9))
            return false;
        position = relay.IsSmooth && round > 2 ? double.Lerp(position, wanted, 0.25) : wanted;
        return true;
    }

    private double Charging(double farads, double rate)
    {
        for (int k = 1; k < slopes.Length; k++)
            slopes[k] *= rate;
        return farads * rate;
    }
}
