using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Solver;

/// <summary>
/// A line as a ladder of pi sections. One section stands for a line shorter than the step, which would otherwise force
/// a tiny step on everything; many stand for a line with no L or no C, which has no wave for cells to follow.
/// </summary>
internal sealed class LumpedLine
{
    private const int MostSections = 120;

    private readonly Pair[] volts;
    private readonly Pair[] amps;

    public LumpedLine(Netlist netlist, Line line, Pair near, Pair far, Grid grid)
    {
        LineModel model = line.Model;
        var wiring = new Wiring(netlist, line);
        // At the frequency of the step, a signal should change little from one section to the next.
        var (series, shunt) = model.Laplace(model.Length / 2, 1 / grid.Step);
        double nepers = Math.Sqrt((series * shunt).Magnitude) * model.Length;
        int sections = (int)Math.Clamp(Math.Ceiling(nepers * (model.CarriesWaves ? 0.99 : 4)), model.At(0) is { R: > 0, G: > 0, L: 0 } ? 60 : 1, MostSections);
        Relaxation[] skin = Relaxation.Fit(model.Conductor is { } metal ? metal.Excess : null, grid.Step, grid.Stop);
        Relaxation[] debye = Relaxation.Fit(model.Dielectric is { } filler ? filler.Excess : null, grid.Step, grid.Stop);

        void Shunt(Pair at, (double From, double To) span)
        {
            Rlgc total = model.Total(span.From, span.To);
            wiring.Element(at, new Resistor(1 / total.G) | new Capacitor(total.C) { InitialVoltage = line.InitialVoltage });
            foreach (Relaxation term in debye)
                wiring.Element(at, new Resistor(1 / (total.C * term.Weight)) + new Capacitor(total.C * term.Weight / term.Pole));
            foreach ((Pair value, double metres) in Inputs(DistributedKind.Inject, span))
                wiring.CurrentSource(at, value, -metres);
        }

        void Series(Pair at, (double From, double To) span)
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
            wiring.Element(total.L == 0 ? at : wiring.InSeries(at, total.R), total.L == 0 ? total.R : new Inductor(total.L) { InitialCurrent = line.InitialCurrent });
        }

        IEnumerable<(Pair Value, double Metres)> Inputs(DistributedKind kind, (double From, double To) span) =>
            from source in line.Sources
            let overlap = source.Overlap(span)
            where source.Kind == kind && overlap.Metres > 0
            select (wiring.Input(source.WaveformAt(overlap.Middle)), overlap.Metres);

        (volts, amps) = (new Pair[sections + 1], new Pair[sections + 1]);
        (volts[0], amps[0]) = wiring.Ammeter(near);
        for (int k = 0; k < sections; k++)
        {
            double from = model.Length * k / sections, to = model.Length * (k + 1) / sections, middle = (from + to) / 2;
            Pair next = near with { Plus = wiring.Node() };
            Shunt(volts[k], (from, middle));
            Series(new(volts[k].Plus, next.Plus), (from, to));
            Shunt(next, (middle, to));
            (volts[k + 1], amps[k + 1]) = wiring.Ammeter(next);
        }
        wiring.Isolate(volts[^1], far);
        if (line.InitialVoltage is { } held)
            netlist.Holds.AddRange(volts.Select(at => (at, held)));
    }

    public double Read(double[] state, double fraction, Signal signal)
    {
        Pair[] values = signal == Signal.Voltage ? volts : amps;
        int section = Math.Min((int)(fraction * (values.Length - 1)), values.Length - 2);
        return double.Lerp(values[section].Read(state), values[section + 1].Read(state), (fraction * (values.Length - 1)) - section);
    }
}
