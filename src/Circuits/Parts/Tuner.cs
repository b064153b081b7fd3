namespace TlTransient.Circuits;

/// <summary>
/// A lossless L network between two nodes, designed at the case's frequency so that the source sees its conjugate match.
/// </summary>
public sealed record Tuner(string Name, Terminals Nodes) : TwoTerminalPart(Name, Nodes);
