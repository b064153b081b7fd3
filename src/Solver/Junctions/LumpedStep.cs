namespace TlTransient.Solver;

/// <summary>
/// One time step of every junction. Each matrix is factored once, here, so a step of a linear junction is only
/// a few multiplications.
/// </summary>
internal sealed class LumpedStep
{
    private readonly SparseMap histories;
    private readonly SparseMap solution;
    private readonly NewtonSolver[] nonlinear;

    private LumpedStep(IEnumerable<(Junction Junction, Rule Rule, Junction.Response Response)> junctions)
    {
        List<(int, IEnumerable<(int, double)>)> past = [], present = [];
        List<NewtonSolver> solvers = [];
        foreach ((Junction junction, Rule rule, Junction.Response response) in junctions)
        {
            foreach (Store store in junction.Stores)
            {
                IEnumerable<(int, double)> Charge(double gain) =>
                    store.Terms.SelectMany(term => Expand(term.Level, gain * term.Size));
                past.Add((store.History,
                    [.. Charge(rule.Last), .. Expand(store.Flow, 1 - rule.Theta(store)), (store.Earlier, rule.Earlier)]));
                if (rule.Earlier != 0)
                    past.Add((store.Earlier, Charge(1)));
            }
            int[] known = [.. junction.Inputs.Except(junction.Devices.Select(device => device.Excess))];
            present.AddRange(
                junction.Unknowns.Select(unknown => (unknown, known.Select(input => (input, response[unknown, input])))));
            if (junction.Devices.Count > 0)
                solvers.Add(new(junction, response, rule));
        }
        (histories, solution, nonlinear) = (new(past), new(present), [.. solvers]);
    }

    /// <summary>
    /// For the time loop. Linear junctions take the trapezoidal rule. A diode can make any time constant fast at any moment,
    /// so junctions with non-linear parts take Gear's second-order rule, which never rings.
    /// </summary>
    public static LumpedStep Accurate(Netlist netlist, Topology topology, IEnumerable<Entry> lines, double step) =>
        new(Junction.Split(netlist, topology.Entries.Concat(lines)).Select(junction =>
        {
            Rule rule = junction.Devices.Count > 0
                ? new(1.5 / step, 2 / step, -0.5 / step, _ => 1)
                : new(1 / step, 1 / step, 0, Dynamics.Thetas(junction, topology, step));
            return (junction, rule, junction.RespondOrRefuse(rule.Now, rule.Theta));
        }));

    /// <summary>
    /// Backward Euler, with a rate of one over the step: at 0 it is the DC solution. Null if there is no single solution.
    /// </summary>
    public static LumpedStep? Euler(Netlist netlist, IEnumerable<Entry> equations, double rate)
    {
        Rule rule = new(rate, rate, 0, _ => 1);
        var solved = Junction.Split(netlist, equations)
            .Select(junction => (junction, Response: junction.Respond(rate, rule.Theta))).ToList();
        return solved.Exists(entry => entry.Response is null)
            ? null
            : new(solved.Select(entry => (entry.junction, rule, entry.Response!)));
    }

    /// <summary>Works out the histories from the state at the last step.</summary>
    public void Remember(double[] state)
    {
        histories.Apply(state);
        foreach (NewtonSolver solver in nonlinear)
            solver.Remember(state);
    }

    /// <summary>Works out the unknowns from the inputs.</summary>
    public void Solve(double[] state, double time)
    {
        solution.Apply(state);
        foreach (NewtonSolver solver in nonlinear)
            solver.Solve(state, time);
    }

    private static (int, double)[] Expand(Pair value, double gain) => [(value.Plus, gain), (value.Minus, -gain)];
}

/// <summary>
/// A rule of integration: Now q - Last q(last step) - Earlier q(the one before) = theta flow + (1 - theta) flow(last step).
/// </summary>
internal sealed record Rule(double Now, double Last, double Earlier, Func<Store, double> Theta);
