using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Theory;

/// <summary>
/// Modified nodal analysis at one complex frequency. The unknowns are the nodes' voltages, the two waves that enter
/// each line, and the currents that no voltage gives. Each has one equation, a form that must be zero.
/// </summary>
internal sealed class CircuitEquations
{
    private readonly Circuit circuit;
    private readonly Complex s;
    private readonly List<LinearForm> equations = [];
    private readonly Dictionary<string, int> nodes = [];
    private readonly Dictionary<string, int> branches = [];
    private readonly Dictionary<string, LinearForm> currents = [];
    private readonly Dictionary<string, (LineWaves Waves, int Near, int Far)> lines = [];
    private readonly LinearSystem system;

    public CircuitEquations(Circuit circuit, Complex s, Func<Source, Complex> drive, Func<DistributedSource, Complex> distributed)
    {
        (this.circuit, this.s) = (circuit, s);
        TwoTerminalPart[] parts = [.. circuit.Parts.OfType<TwoTerminalPart>()];
        var ohms = parts.ToDictionary(part => part.Name, part => PartLaws.Ohms(part, s));
        var drives = circuit.Sources.ToDictionary(source => source.Name, drive);
        var mutuals = PartLaws.Mutuals(circuit);
        var islands = new Islands(circuit, part => !Complex.IsInfinity(ohms.GetValueOrDefault(part.Name) ?? 0));
        islands.RefuseStrandedCurrent(circuit.Sources.Select(source => (source, Push(source, drives[source.Name]))));
        foreach (string node in islands.Nodes.Where(node => islands.ReturnOf(node) != node))
            nodes[node] = NewUnknown();

        foreach (Line line in circuit.Lines)
            AddLine(line, distributed);
        foreach (TwoTerminalPart part in parts)
        {
            Complex phasor = drives.GetValueOrDefault(part.Name);
            // A small impedance would swamp the other admittances at its nodes, and a short has none.
            currents[part.Name] = ohms[part.Name] is { Magnitude: >= 1 } z && !mutuals.Contains(part.Name)
                ? ((Complex.IsInfinity(z) ? 0 : 1 / z) * (Across(part.Nodes) - Emf(part, phasor))) - Push(part, phasor)
                : LinearForm.Of(branches[part.Name] = NewUnknown());
            Flow(part.Nodes, currents[part.Name]);
        }
        // Last, since these laws may speak of any other current.
        foreach (TwoTerminalPart part in parts.Where(part => branches.ContainsKey(part.Name)))
        {
            equations[branches[part.Name]] = part is ControlledSource controlled
                ? ControlledLaw(controlled)
                : BranchLaw(part, ohms[part.Name] ?? 0, drives.GetValueOrDefault(part.Name), mutuals[part.Name]);
        }
        foreach (FaintTie tie in FaintTie.In(circuit))
        {
            int rounding = NewUnknown();
            Flow(new(tie.Node), LinearForm.Of(rounding));
            foreach ((Terminals across, double share) in tie.Resistors)
                equations[rounding] += share * Across(across);
        }
        system = new(equations);
    }

    /// <summary>The response to the circuit's own sources.</summary>
    public PhasorSolution Solve() => new(this, Solve(equations.Select(equation => equation.Constant)));

    /// <summary>The response to one ampere pushed into a pair of nodes, in a circuit whose own sources are dead.</summary>
    public PhasorSolution Inject(Terminals port)
    {
        var constants = new Complex[equations.Count];
        foreach ((int node, Complex sign) in Across(port).Terms)
            constants[node] -= sign;
        return new(this, Solve(constants));
    }

    public LinearForm Read(Probe probe) => circuit.Resolve(probe) switch
    {
        NodeProbe node => Across(node.Nodes),
        PartProbe part => currents[part.Part],
        LineProbe { Signal: Signal.Voltage } along => Along(along.Line, along.Fraction).Voltage,
        LineProbe along => Along(along.Line, along.Fraction).Current,
        _ => throw new ArgumentOutOfRangeException(nameof(probe)),
    };

    public (LinearForm Voltage, LinearForm Current) Along(string line, double fraction)
    {
        if (!lines.TryGetValue(line, out var entry) || fraction is not (>= 0 and <= 1))
            circuit.Resolve(Probe.VoltageAlong(line, fraction)); // It throws, with the reason.
        return entry.Waves.At(fraction, LinearForm.Of(entry.Near), LinearForm.Of(entry.Far));
    }

    private static Complex Emf(Part part, Complex phasor) => part is Source { Signal: Signal.Voltage } ? phasor : 0;

    private static Complex Push(Part part, Complex phasor) => part is Source { Signal: Signal.Current } ? phasor : 0;

    private Complex[] Solve(IEnumerable<Complex> constants) => system.Solve(constants)
        ?? throw new InputException($"The circuit has no steady state at {Si.Format(Math.Abs(s.Imaginary) / Math.Tau, "Hz")}: "
            + "a source drives a resonance that has no loss, or an ideal source is shorted. Add some resistance.");

    private int NewUnknown()
    {
        equations.Add(LinearForm.Zero);
        return equations.Count - 1;
    }

    private LinearForm Voltage(string node) =>
        nodes.TryGetValue(node, out int unknown) ? LinearForm.Of(unknown) : LinearForm.Zero;

    private LinearForm Across(Terminals port) =>
        port.Plus == port.Minus ? LinearForm.Zero : Voltage(port.Plus) - Voltage(port.Minus);

    // A node's equation is the sum of the currents that leave it.
    private void Flow(Terminals port, LinearForm current)
    {
        foreach ((int node, Complex sign) in Across(port).Terms)
            equations[node] += sign * current;
    }

    private void AddLine(Line line, Func<DistributedSource, Complex> distributed)
    {
        (_, int near, int far) = lines[line.Name] = (new LineWaves(line, s, distributed), NewUnknown(), NewUnknown());
        var (start, end) = (Along(line.Name, 0), Along(line.Name, 1));
        equations[near] = Across(line.Near) - start.Voltage;
        equations[far] = Across(line.Far) - end.Voltage;
        Flow(line.Near, start.Current);
        Flow(line.Far, -1 * end.Current);
    }

    // V = emf + Z (I + push) + the sum of s M I over the coupled inductors.
    private LinearForm BranchLaw(
        TwoTerminalPart part, Complex ohms, Complex phasor, IEnumerable<(string Other, double Henries)> mutuals) =>
        mutuals.Aggregate(
            Across(part.Nodes) - (ohms * (currents[part.Name] + Push(part, phasor))) - Emf(part, phasor),
            (law, mutual) => law - (s * mutual.Henries * currents[mutual.Other]));

    private LinearForm ControlledLaw(ControlledSource source) =>
        (source.Output == Signal.Voltage ? Across(source.Nodes) : currents[source.Name]) - (source.Gain * Read(source.Control));
}
