using MathNet.Numerics.LinearAlgebra;
using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>
/// A coupled line in a netlist. Each mode is a lossless line of one ohm, and at each end an ideal transformer joins the modes
/// to the conductors.
/// </summary>
internal sealed class BundleWiring
{
    private readonly Wiring wiring;

    /// <summary>By end and then by conductor.</summary>
    private readonly (Pair Volts, Pair Amps)[][] ports;

    public BundleWiring(Netlist netlist, Bundle bundle, Line[] conductors, Func<Terminals, Pair> between, Grid grid)
    {
        (Bundle, Conductors, Owner) = (bundle, conductors, conductors[0] with { Name = bundle.Name });
        wiring = new(netlist, Owner);
        Modes modes = bundle.Model.Modes;
        IsOnGrid = Alignment.Divide(modes.Delays[0], grid.Step).Whole >= (NeedsCells ? ModalLoss.FewestSteps : 1);

        Pair[][] ends = [Nodes(), Nodes()];
        ports = [.. ends.Select((inner, end) =>
        {
            Pair[] outer = [.. conductors.Select(line => between(end == 0 ? line.Near : line.Far))];
            return outer.Zip(wiring.Transformer(inner, outer, modes.Volts)).ToArray();
        })];
        if (NeedsCells && !IsOnGrid)
            ends = [LumpLoss(ends[0], isFar: false, grid), LumpLoss(ends[1], isFar: true, grid)];
        double? Held(int mode) => conductors[0].InitialVoltage is null ? null
            : conductors.Select((line, k) => modes.Amps[k, mode] * line.InitialVoltage!.Value).Sum();
        ModeLines = [.. modes.Delays.Select((delay, k) => (Owner with
        {
            Model = LineModel.Lossless(1, delay),
            InitialVoltage = Held(k),
            Sources = [],
            Strand = new(bundle, k),
        }, ends[0][k], ends[1][k]))];
    }

    public Bundle Bundle { get; }

    public Line[] Conductors { get; }

    /// <summary>A part with the bundle's name, for messages and the energy account.</summary>
    public Line Owner { get; }

    /// <summary>False if it is so short that its loss is lumped parts, half at each end.</summary>
    public bool IsOnGrid { get; }

    public bool NeedsCells => Conductors.Any(Mesh.NeedsCells);

    /// <summary>The lines that stand for it. The strand of each says which mode it is.</summary>
    public (Line Line, Pair Near, Pair Far)[] ModeLines { get; }

    /// <summary>A conductor's voltage or current, as a sum over the state. Between the ends it is a straight line.</summary>
    public (int Slot, double Weight)[] At(int conductor, double fraction, Signal signal) => signal == Signal.Voltage
        ? [.. ports[0][conductor].Volts.Times(1 - fraction), .. ports[1][conductor].Volts.Times(fraction)]
        : [.. ports[0][conductor].Amps.Times(1 - fraction), .. ports[1][conductor].Amps.Times(-fraction)];

    private Pair[] Nodes() => [.. Conductors.Select(_ => new Pair(wiring.Node()))];

    // Returns the nodes that lie behind half of the line's loss and sources.
    private Pair[] LumpLoss(Pair[] outer, bool isFar, Grid grid)
    {
        (CoupledModel model, Pair[] inner) = (Bundle.Model, Nodes());
        double half = model.Length / 2;
        Pair[] series = [.. outer.Zip(inner, (first, second) => new Pair(first.Plus, second.Plus))];
        List<(double[] Pattern, Pair Nodes)> drops = [], leaks = [];
        Pair Add(List<(double[], Pair)> list, double[] pattern)
        {
            list.Add((pattern, new(wiring.Node())));
            return list[^1].Item2;
        }
        foreach ((double[] pattern, Relaxation[] terms) in ModalLoss.Patterns(model, isSeries: true, half, grid, jumps: false))
        {
            wiring.Element(Add(drops, pattern), terms
                .Select(term => new Resistor(term.Weight) | new Inductor(term.Weight / term.Pole))
                .Aggregate((Impedance)new Resistor(terms.Length == 0 ? 1 : 0), (sum, next) => sum + next));
        }
        foreach ((double[] pattern, Relaxation[] terms) in ModalLoss.Patterns(model, isSeries: false, half, grid, jumps: false))
        {
            wiring.Element(Add(leaks, pattern), terms
                .Select(term => new Resistor(1 / term.Weight) + new Capacitor(term.Weight / term.Pole))
                .Aggregate(terms.Length == 0 ? new Resistor(1) : Impedance.Open, (sum, next) => sum | next));
        }
        foreach ((int k, DistributedSource source) in Conductors.SelectMany((line, k) => line.Sources.Select(each => (k, each))))
        {
            if (source.Overlap(isFar ? (half, 2 * half) : (0, half)) is not ( > 0 and var metres, var middle))
                continue;
            Pair value = wiring.Input(source.WaveformAt(middle));
            if (source.Kind == DistributedKind.Emf)
                wiring.VoltageSource(Add(drops, model.Modes.Amps.Row(k).ToArray()), value, isFar ? metres : -metres);
            else
                wiring.CurrentSource(Add(leaks, model.Modes.Volts.Row(k).ToArray()), value, -metres);
        }

        wiring.Transformer([.. drops.Select(drop => drop.Nodes)], series,
            Matrix<double>.Build.Dense(series.Length, drops.Count, (mode, k) => drops[k].Pattern[mode]));
        wiring.Transformer(outer, [.. leaks.Select(leak => leak.Nodes)],
            Matrix<double>.Build.Dense(leaks.Count, outer.Length, (k, mode) => leaks[k].Pattern[mode]));
        return inner;
    }
}
