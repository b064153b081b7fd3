using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>All the lumped parts of a running circuit, and their meetings with the lines and the sources.</summary>
internal sealed unsafe class Junctions
{
    private readonly Circuit circuit;
    private readonly double step;
    private readonly (LineEnd End, Pair Nodes, int Input)[] ends;
    private readonly (WaveformSampler Sampler, int Slot)[] drivers;
    private readonly List<Entry> endEntries = [];
    private readonly Queue<(long Step, Topology Topology)> changes;
    private readonly bool isReleased;
    private LumpedStep current;
    private long nextEvent;

    public Junctions(Circuit circuit, Netlist netlist, LeapfrogLine[] lines, Grid grid, double[] state)
    {
        (this.circuit, Netlist, step, State, isReleased) = (circuit, netlist, grid.Step, state, circuit.IsReleased());
        KeepsJumps = netlist.Stores.Count == 0 && circuit.HasNoMemory();
        drivers = [.. netlist.Drivers.Select(driver => (new WaveformSampler(driver.Waveform, step, KeepsJumps), driver.Slot))];
        ends = [.. netlist.Lines.Zip(lines).SelectMany(pair => new[]
        {
            (pair.Second.Near, pair.First.Near, pair.First.NearInput),
            (pair.Second.Far, pair.First.Far, pair.First.FarInput),
        })];
        foreach ((LineEnd end, Pair nodes, int input) in ends)
        {
            endEntries.Stamp(nodes, nodes, end.Conductance);
            endEntries.Stamp(nodes, new(input), -1);
        }

        changes = new(netlist.Links.SelectMany(link => link.Switch?.Moves ?? []).Where(time => time <= grid.Stop + step)
            .GroupBy(time => (long)Math.Round(time / step)).OrderBy(moves => moves.Key)
            .Select(moves => (moves.Key, new Topology(netlist, moves.Max()))));
        current = LumpedStep.Accurate(netlist, new(netlist, -double.Epsilon), endEntries, step);
        current.Remember(state);
    }

    public Netlist Netlist { get; }

    public double[] State { get; }

    /// <summary>True where nothing has memory, so that a jump can pass through as a jump.</summary>
    public bool KeepsJumps { get; }

    public bool SkipsOperatingPoint => circuit.SkipsOperatingPoint;

    /// <summary>Set to add up the energy of the lumped parts.</summary>
    public Meters? Meters { get; set; }

    public void Advance(long number, double time)
    {
        fixed (double* state = State)
        {
            foreach ((LineEnd end, _, int input) in ends)
                state[input] = end.Arrive();
            foreach ((WaveformSampler sampler, int slot) in drivers)
                state[slot] = sampler.At(time);

            if (number == nextEvent)
            {
                AdvanceThroughEvent(number, time);
            }
            else
            {
                Solve(current, State, time);
                foreach (ref readonly (LineEnd End, Pair Nodes, int) port in ends.AsSpan())
                    port.End.Depart(state[port.Nodes.Plus] - state[port.Nodes.Minus]);
            }
        }
        Meters?.Add(State);
    }

    private static void Solve(LumpedStep rule, double[] state, double time)
    {
        rule.Remember(state);
        rule.Solve(state, time);
    }

    // Like a source's jump, a sudden change counts half at its own step: that is on time, and it does not ring.
    private void AdvanceThroughEvent(long number, double time)
    {
        Topology? change = changes.TryPeek(out var next) && next.Step == number ? changes.Dequeue().Topology : null;
        nextEvent = changes.TryPeek(out next) ? next.Step : long.MaxValue;
        LumpedStep before = current;
        current = change is null ? current : LumpedStep.Accurate(Netlist, change, endEntries, step);

        bool releases = number == 0 && isReleased;
        double[] unchanged = [.. State];
        if (releases)
            Release(change ?? new(Netlist, 0));
        else
            Solve(current, State, time);

        if (change is not null && !releases && !KeepsJumps)
        {
            Solve(before, unchanged, time);
            for (int slot = 0; slot < State.Length; slot++)
                State[slot] = (State[slot] + unchanged[slot]) / 2;
        }
        foreach ((LineEnd end, Pair nodes, _) in ends)
            end.Depart(releases && !KeepsJumps ? (nodes.Read(State) + end.Voltage) / 2 : nodes.Read(State));
    }

    // Two tiny steps find the state just after t = 0: the first spends any impulse, and the second gives the currents.
    private void Release(Topology topology)
    {
        double rate = 1e4 / step;
        LumpedStep instant = LumpedStep.Euler(Netlist, topology.Entries.Concat(endEntries), rate)
            ?? throw new InputException("The initial values contradict each other, so the circuit has no state at t = 0.");
        Netlist.Drivers.ForEach(driver => State[driver.Slot] = driver.Waveform.At(0));
        instant.Remember(State);
        foreach (Store store in Netlist.Stores.Where(
            store => store is { IsCapacitor: true, Initial: not null } && circuit.SkipsOperatingPoint))
            State[store.History] = rate * store.Size * store.Initial!.Value;
        instant.Solve(State, 0);
        Solve(instant, State, 0);
        current.Remember(State);
    }
}
