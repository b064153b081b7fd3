using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>Facts about a circuit that change how it is solved.</summary>
internal static class CircuitTraits
{
    /// <summary>Whether something is held until t = 0 and then let go.</summary>
    public static bool IsReleased(this Circuit circuit) =>
        circuit.SkipsOperatingPoint || circuit.HeldNodes.Count > 0 || circuit.Lines.Any(line => line.InitialVoltage is not null);

    /// <summary>Whether it has only ideal lines and parts that answer at once, so that a jump stays a jump.</summary>
    public static bool HasNoMemory(this Circuit circuit) => circuit.Parts.All(part => part switch
    {
        Line line => line.Model.IsIdeal && line.Sources.Count == 0,
        Lumped lumped => HasNoMemory(lumped.Element),
        Source { Buffer: not null } or Mosfet or Block or BehaviouralSource { Pace: not null } => false,
        Source source => source.Impedance is null || HasNoMemory(source.Impedance),
        _ => true,
    });

    private static bool HasNoMemory(OnePort element) => element switch
    {
        Resistor or TimedSwitch or Capacitor { Farads: 0 } or Inductor { Henries: 0 } => true,
        SeriesImpedance series => HasNoMemory(series.First) && HasNoMemory(series.Second),
        ParallelImpedance parallel => HasNoMemory(parallel.First) && HasNoMemory(parallel.Second),
        INonlinearDevice device => device.Charge(0) == (0, 0),
        CustomOnePort custom => custom.Device.Charge(0) == (0, 0) && custom.Device.Charge(1) == (0, 0),
        _ => false,
    };
}
