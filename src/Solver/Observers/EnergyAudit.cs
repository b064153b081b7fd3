namespace TlTransient.Solver;

/// <summary>
/// Keeps the energy account. Supplied, stored and dissipated are each measured on their own, so what is left over
/// is a test of the run. The heat of lossy lines is sampled, since summing it at every step would slow the kernel.
/// </summary>
internal sealed class EnergyAudit : IInspector
{
    private readonly Engine engine;
    private readonly LeapfrogLine[] lossy;
    private readonly double[] watts, joules, stateAtStart;
    private readonly long spacing;
    private double storedAtStart;
    private long lastStep, looks;

    public EnergyAudit(Engine engine)
    {
        this.engine = engine;
        lossy = [.. engine.Lines.Where(line => !line.Line.Model.IsIdeal)];
        (watts, joules, stateAtStart) = (new double[lossy.Length], new double[lossy.Length], [.. engine.Junctions.State]);
        long cells = lossy.Sum(line => (long)line.Cells), steps = engine.Grid.Steps;
        spacing = Math.Clamp(cells * steps / 300_000, 1, Math.Clamp(Math.Max(steps / 256, cells / 1024), 16, 512));
        Open();
    }

    public long NextStep { get; private set; }

    private double Stored =>
        engine.Lines.Sum(line => line.Stored) + engine.Junctions.Netlist.Stores.Where(store => store.IsPhysical)
            .Sum(store => store.Charge(engine.Junctions.State) * store.Level.Read(engine.Junctions.State) / 2);

    public void Inspect()
    {
        if (engine.Step == 0 && StartsAtZero())
            Open();
        for (int k = 0; k < lossy.Length; k++)
        {
            double now = lossy[k].Heat;
            joules[k] += (watts[k] + now) / 2 * (engine.Step - lastStep) * engine.Grid.Step;
            watts[k] = now;
        }
        // Uneven gaps, so that the looks cannot keep time with a periodic signal.
        long gap = spacing - (long)(spacing * (++looks * 0.6180339887 % 1) / 4);
        lastStep = engine.Step;
        NextStep = lossy.Length == 0 ? engine.Grid.Steps : Math.Min(engine.Step + gap, engine.Grid.Steps);
    }

    public EnergyAccount Close()
    {
        IEnumerable<PartEnergy> entries =
        [
            .. engine.Junctions.Meters!.Read(engine.Grid.Step).Select(entry =>
                entry.Meter.IsSupply
                    ? new PartEnergy(entry.Meter.Part.Name, -entry.Joules, 0)
                    : new(entry.Meter.Part.Name, 0, entry.Joules)),
            .. lossy.Zip(joules, (line, heat) => new PartEnergy(line.Line.Name, 0, heat)),
            .. engine.Lines.Where(line => line.Drive is not null)
                .Select(line => new PartEnergy(line.Line.Name, line.Drive!.Supplied, 0)),
        ];
        var account = new EnergyAccount(storedAtStart, Stored, [.. entries.GroupBy(entry => entry.Part)
            .Select(part => new PartEnergy(part.Key, part.Sum(entry => entry.Supplied), part.Sum(entry => entry.Dissipated)))]);
        return double.IsFinite(account.Leftover)
            ? account
            : throw new SimulationException("The circuit is unstable: its energy has grown without bound.");
    }

    // The account opens a step early only to catch the first half of a jump at t = 0.
    private bool StartsAtZero() => engine.Junctions.SkipsOperatingPoint || engine.Junctions.Netlist.Nodes.TrueForAll(node =>
        Math.Abs(engine.Junctions.State[node] - stateAtStart[node]) <= 1e-9 * Math.Abs(stateAtStart[node]));

    private void Open()
    {
        engine.Junctions.Meters = new(engine.Junctions.Netlist.Meters, engine.Junctions.State);
        foreach (LeapfrogLine line in engine.Lines)
            line.Drive?.Supplied = 0;
        bool atRest = !engine.Junctions.State.AsSpan().ContainsAnyExcept(0)
            && engine.Lines.All(line => line.Drive is null && line.Line.InitialVoltage is null);
        (storedAtStart, lastStep) = (atRest ? 0 : Stored, engine.Step);
        for (int k = 0; k < lossy.Length; k++)
            watts[k] = atRest ? 0 : lossy[k].Heat;
    }
}
