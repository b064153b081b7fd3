using TlTransient.Sources;

namespace TlTransient.Circuits;

/// <summary>A transmission line. Each end is a port of its own, so either return may float or be swapped.</summary>
public sealed record Line(string Name, Terminals Near, Terminals Far, LineModel Model) : Part(Name)
{
    /// <summary>The volts at which it is held until t = 0; null to start from the circuit's DC state.</summary>
    public double? InitialVoltage { get; init; }

    public IReadOnlyList<DistributedSource> Sources { get; init; } = [];

    /// <summary>The amperes that flow towards the far end while it is held at <see cref="InitialVoltage"/>.</summary>
    internal double InitialCurrent { get; init; }

    internal override IEnumerable<Terminals> Ports => [Near, Far];

    internal override Part Rewire(Func<Terminals, Terminals> map) => this with { Near = map(Near), Far = map(Far) };
}
