namespace TlTransient.Circuits;

/// <summary>
/// A one-port of any law: its current is <see cref="Current"/> plus the rate of change of its <see cref="Charge"/>.
/// Both must depend on their arguments alone, since the solver tries several voltages at each step.
/// </summary>
public interface INonlinearDevice
{
    /// <summary>The current through it, and dI/dV, at a voltage across it and a time in seconds.</summary>
    (double Amps, double Siemens) Current(double volts, double time);

    /// <summary>The charge that it holds, and dQ/dV. None by default.</summary>
    (double Coulombs, double Farads) Charge(double volts) => (0, 0);

    /// <summary>How far Newton's method may move from <paramref name="last"/>; a steep law holds it back.</summary>
    double Limit(double proposed, double last) => proposed;
}

/// <summary>Puts a device of the user's own into a circuit.</summary>
public sealed record CustomOnePort(INonlinearDevice Device) : OnePort
{
    public override string ToString() => Device.GetType().Name;
}
