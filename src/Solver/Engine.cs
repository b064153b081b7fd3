using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>The time loop: a circuit on a grid, taken from its DC state through as many steps as are asked for.</summary>
internal sealed class Engine
{
    private const int StepsBetweenFlushes = 2048;
    private const int CellsWorthACore = 50_000;

    private readonly LeapfrogLine[] lines;
    private readonly Dictionary<string, LumpedLine> ladders;
    private readonly Junctions junctions;
    private readonly Func<double>[] readers;
    private readonly double[] readings;
    private readonly (Sweeper Sweeper, int Index)[] stretches;
    private readonly ParallelOptions? cores;
    private long nextFlush = StepsBetweenFlushes;

    public Engine(Circuit circuit, IReadOnlyList<Probe> probes, Grid grid, RunOptions options)
    {
        Grid = grid;
        probes = [.. probes.Select(circuit.Resolve)];
        var flat = new Flattener(circuit, probes, grid);
        ladders = flat.Ladders;
        bool smooth = new Timescales(circuit).IsSmoothAt(grid.Step);
        lines = [.. flat.Netlist.Lines.Select(ports => new LeapfrogLine(ports.Line, grid, options.VectorBits, smooth))];
        junctions = new(circuit, flat.Netlist, lines, grid, InitialState.Of(circuit, flat.Netlist, lines, () => new Flattener(circuit, probes, grid).Netlist, grid));

        Dictionary<string, LeapfrogLine> byName = lines.ToDictionary(line => line.Line.Name);
        List<(LeapfrogLine Line, int Cell)> watched = [];
        Func<double> Reader(Probe probe)
        {
            double[] state = junctions.State;
            if (probe is not LineProbe along)
                return flat.Locate(probe).Reader(state);
            if (ladders.TryGetValue(along.Line, out LumpedLine? ladder))
                return () => ladder.Read(state, along.Fraction, along.Signal);
            var tap = new Tap(byName[along.Line], along.Fraction, along.Signal == Signal.Current);
            watched.Add((byName[along.Line], tap.Cell));
            return tap.Read;
        }
        readers = [.. probes.Select(Reader)];
        readings = new double[readers.Length];

        int threads = (int)Math.Clamp(Cells / CellsWorthACore, 1, options.Threads);
        // A line's distributed sources change at every step, so it cannot run ahead.
        ILookup<LeapfrogLine, int> cellsOf = watched.ToLookup(entry => entry.Line, entry => entry.Cell);
        foreach (LeapfrogLine line in lines.Where(line => line.Drive is null))
            line.Sweeper.Plan(cellsOf[line], longest: threads == 1 ? int.MaxValue : (int)(Cells / (4 * threads)) + 1);
        stretches = [.. lines.SelectMany(line => line.Sweeper.Stretches.Select((_, index) => (line.Sweeper, index)))];
        cores = threads > 1 ? new() { MaxDegreeOfParallelism = threads } : null;
    }

    public Grid Grid { get; }

    /// <summary>The number of the last step taken; -1 in the state before t = 0.</summary>
    public long Step { get; private set; } = -1;

    public long Cells => lines.Sum(line => (long)line.Cells);

    public IReadOnlyList<LeapfrogLine> Lines => lines;

    public Junctions Junctions => junctions;

    /// <summary>The largest voltage or current at a junction now: the scale of rounding errors.</summary>
    public double LargestValue => junctions.Netlist.Nodes.Select(node => Math.Abs(junctions.State[node])).DefaultIfEmpty().Max();

    /// <summary>The probes before t = 0. Only before the first step, when the state is steady and a reading changes nothing.</summary>
    public double[] ReadInitial() => [.. readers.Select(read => read())];

    /// <summary>Takes steps up to and including one of this number.</summary>
    public void RunTo(long last, IObserver observer, CancellationToken cancellation)
    {
        while (Step < last)
        {
            cancellation.ThrowIfCancellationRequested();
            int steps = (int)Math.Min(Sweeper.Depth, last - Step);
            RunAhead(steps);
            for (int k = 0; k < steps; k++)
            {
                double time = ++Step * Grid.Step;
                AdvanceLines(k, time);
                junctions.Advance(Step, time);
                Read(time);
                observer.Observe(Step, readings);
            }
            if (Step >= nextFlush)
                Flush();
        }
    }

    /// <summary>The voltage and the current at a fraction of a line's length, now.</summary>
    public Func<double, (double Volts, double Amps)> Looker(Line line) => ladders.TryGetValue(line.Name, out LumpedLine? ladder)
        ? fraction => (ladder.Read(junctions.State, fraction, Signal.Voltage), ladder.Read(junctions.State, fraction, Signal.Current))
        : lines.First(meshed => meshed.Line.Name == line.Name).Look;

    private void RunAhead(int steps)
    {
        if (cores is not null)
        {
            RunAheadOnAllCores(steps, cores);
            return;
        }
        foreach ((Sweeper sweeper, int index) in stretches)
            sweeper.RunAhead(index, steps);
    }

    private void RunAheadOnAllCores(int steps, ParallelOptions options) =>
        Parallel.ForEach(stretches, options, stretch => stretch.Sweeper.RunAhead(stretch.Index, steps));

    private void AdvanceLines(int stepInBlock, double time)
    {
        foreach (LeapfrogLine line in lines)
        {
            line.Drive?.Prepare(time);
            line.Sweeper.CatchUp(stepInBlock);
        }
    }

    private void Read(double time)
    {
        for (int k = 0; k < readers.Length; k++)
        {
            if (!(Math.Abs(readings[k] = readers[k]()) < 1e100))
                throw new SimulationException($"The circuit is unstable: by t = {Si.Format(time, "s")} its values have grown without bound. Look for an active part.");
        }
    }

    private void Flush()
    {
        nextFlush = Step + StepsBetweenFlushes;
        Field.Flush(junctions.State);
        foreach (LeapfrogLine line in lines)
            line.Flush();
    }
}
