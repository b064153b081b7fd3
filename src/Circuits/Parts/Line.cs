using TlTransient.Sources;

namespace TlTransient.Circuits;

/// <summary>
/// A transmission line, or one conductor of a <see cref="CoupledModel"/>. Each end is a port of its own, so either return may
/// float or be swapped.
/// </summary>
public sealed record Line(string Name, Terminals Near, Terminals Far, LineModel Model) : Part(Name)
{
    /// <summary>The volts at which it is held until t = 0; null to start from the circuit's DC state.</summary>
    public double? InitialVoltage { get; init; }

    public IReadOnlyList<DistributedSource> Sources { get; init; } = [];

    /// <summary>The amperes that flow towards the far end while it is held at <see cref="InitialVoltage"/>.</summary>
    internal double InitialCurrent { get; init; }

    /// <summary>Null unless it is a conductor of a coupled line.</summary>
    internal Strand? Strand { get; init; }

    /// <summary>Whether other conductors act on it, so that its <see cref="Model"/> does not tell how it behaves.</summary>
    internal bool IsCoupled => Strand is { Bundle.Model.IsCoupled: true };

    internal override IEnumerable<Terminals> Ports => [Near, Far];

    internal override Part Rewire(Func<Terminals, Terminals> map) => this with { Near = map(Near), Far = map(Far) };
}
