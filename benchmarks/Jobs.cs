using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Benchmarks;

/// <summary>Cases of a known size.</summary>
internal static class Jobs
{
    public const double Step = 1e-12;

    /// <summary>A line whose R, L, G and C differ in every cell.</summary>
    public static LineModel PerCell(int cells) =>
        LineModel.Taper(40, 60, TaperShape.Linear, 1).WithDelay(cells * Step).WithResistance(0.5).WithConductance(1e-4);

    /// <summary>So many lines in cascade, driven by a clock.</summary>
    public static Case Driven(LineModel line, long steps, int lines = 1)
    {
        CircuitBuilder circuit = new CircuitBuilder()
            .Source(new Pulse(1, 400 * Step) { Rise = 100 * Step, Period = 1000 * Step }, 30).Node("in");
        for (int k = 0; k < lines; k++)
            circuit.Line(line).Shunt(new Capacitor(1e-13));
        return new(circuit.Node("out").Load(100).Build()) { Step = Step, Stop = steps * Step };
    }
}
