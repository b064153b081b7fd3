using System.Numerics;

namespace TlTransient.Theory;

/// <summary>A two-port's Z or Y matrix, with both currents flowing in. Z is in ohms and Y in siemens.</summary>
public sealed record PortMatrix(Complex M11, Complex M12, Complex M21, Complex M22);

/// <summary>Series, shunt and series ohms, from port 1 to port 2.</summary>
public sealed record TeeNetwork(Complex InputSeries, Complex Shunt, Complex OutputSeries);

/// <summary>Shunt, series and shunt ohms, from port 1 to port 2. A shunt that is not there is infinite.</summary>
public sealed record PiNetwork(Complex InputShunt, Complex Series, Complex OutputShunt);

/// <summary>The ohms that each port shows when the other is closed by its own.</summary>
/// <param name="Transfer">g: the nepers and radians of the passage between them.</param>
public sealed record ImageParameters(Complex InputImpedance, Complex OutputImpedance, Complex Transfer);
