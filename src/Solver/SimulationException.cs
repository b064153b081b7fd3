namespace TlTransient.Solver;

/// <summary>A run that began could not be finished. The message names the part and the time.</summary>
public sealed class SimulationException(string message) : Exception(message);
