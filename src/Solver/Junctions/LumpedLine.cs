using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>
/// A line as a ladder of pi sections. One section stands for a line shorter than the step, which would otherwise force
/// a tiny step on everything; many stand for a line with no L or no C, which has no wave for cells to follow.
/// </summary>
internal sealed class LumpedLine
{
    private readonly LadderMesh mesh;
    private readonly Pair[] volts;

    /// <summary>Into the near end, through each section, and out of the far end.</summary>
    private readonly (Pair Value, double Scale)[] amps;

    /// <param name="edge">The seconds of the circuit's shortest edge.</param>
    public LumpedLine(Netlist netlist, Line line, Pair near, Pair far, Grid grid, double edge)
    {
        LineModel model = line.Model;
        var wiring = new Wiring(netlist, line);
        mesh = new(line, grid, edge);
        int sections = mesh.Count;
        Relaxation[] skin = Relaxation.Fit(model.Conductor is { } metal ? metal.Excess : null, grid);
        Relaxation[] debye = Relaxation.Fit(model.Dielectric is { } filler ? filler.Excess : null, grid);

        void Shunt(Pair at, (double From, double To) span)
        {
            Rlgc total = model.Total(span.From, span.To);
            wiring.Element(at, new Resistor(1 / total.G) | new Capacitor(total.C) { InitialVoltage = line.InitialVoltage });
            foreach (Relaxation term in debye)
                wiring.Element(at, new Resistor(1 / (total.C * term.Weight)) + new Capacitor(total.C * term.Weight / term.Pole));
            foreach ((Pair value, double metres) in Inputs(DistributedKind.Inject, span))
                wiring.CurrentSource(at, value, -metres);
        }

        (Pair Value, double Scale) Series(Pair at, (double From, double To) span)
        {
            foreach ((Pair value, double metres) in Inputs(DistributedKind.Emf, span))
            {
                int inner = wiring.Node();
                wiring.VoltageSource(at with { Minus = inner }, value, -metres);
                at = at with { Plus = inner };
            }
            Rlgc total = model.Total(span.From, span.To);
            double length = span.To - span.From;
            foreach (Relaxation term in skin)
                at = wiring.InSeries(at, new Resistor(length * term.Weight) | new Inductor(length * term.Weight / term.Pole));
            if (total.L > 0)
                return (
                    wiring.Inductor(wiring.InSeries(at, total.R), new(total.L) { InitialCurrent = line.InitialCurrent }).Level,
                    1);
            if (total.R == 0)
                return (wiring.Short(at), 1);
            wiring.Element(at, total.R);
            return (at, 1 / total.R);
        }

        IEnumerable<(Pair Value, double Metres)> Inputs(DistributedKind kind, (double From, double To) span) =>
            from source in line.Sources
            let overlap = source.Overlap(span)
            where source.Kind == kind && overlap.Metres > 0
            select (wiring.Input(source.WaveformAt(overlap.Middle)), overlap.Metres);

        double Place(double k) => model.Length * mesh.Place(k);
        (Pair first, Pair entering) = wiring.Ammeter(near);
        volts = [first, .. Enumerable.Range(0, sections).Select(_ => near with { Plus = wiring.Node() })];
        for (int k = 0; k <= sections; k++)
            Shunt(volts[k], (Place(k - 0.5), Place(k + 0.5)));
        (Pair last, Pair leaving) = wiring.Ammeter(volts[^1]);
        amps =
        [
            (entering, 1),
            .. Enumerable.Range(0, sections).Select(k => Series(new(volts[k].Plus, volts[k + 1].Plus), (Place(k), Place(k + 1)))),
            (leaving, 1),
        ];
        wiring.Isolate(last, far);
        if (line.InitialVoltage is { } held)
            netlist.Holds.AddRange(volts.Select(at => (at, held)));
    }

    /// <summary>The voltage or the current at a fraction of the length, as a sum over the state.</summary>
    public (int Slot, double Weight)[] At(double fraction, Signal signal)
    {
        (int sections, (int section, double way)) = (mesh.Count, mesh.Find(fraction));
        (int, double)[] Through(int k, double weight) => amps[k].Value.Times(weight * amps[k].Scale);
        (int, double)[] AtNode(int k, double weight) => signal == Signal.Voltage ? volts[k].Times(weight)
            : k == 0 ? Through(0, weight)
            : k == sections ? Through(k + 1, weight)
            : [.. Through(k, weight / 2), .. Through(k + 1, weight / 2)];
        if (sections < 3)
            return [.. AtNode(section, 1 - way), .. AtNode(section + 1, way)];

        // Lagrange's parabola through the three nearest nodes. A straight line would err by more than the sections do.
        int[] near = [.. Enumerable.Range(Math.Clamp((int)Math.Round(section + way) - 1, 0, sections - 2), 3)];
        double Weight(int k) => near.Where(other => other != k)
            .Aggregate(1.0, (all, other) => all * (fraction - mesh.Place(other)) / (mesh.Place(k) - mesh.Place(other)));
        return [.. near.SelectMany(k => AtNode(k, Weight(k)))];
    }
}
