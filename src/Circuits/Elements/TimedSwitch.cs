namespace TlTransient.Circuits;

/// <summary>
/// An ideal switch. It starts in the state that its first move leaves: open if it closes first. Times are in seconds.
/// </summary>
public sealed record TimedSwitch : OnePort
{
    /// <summary>Both times are in seconds, and either may be absent.</summary>
    public TimedSwitch(double? closes = null, double? opens = null)
    {
        Closes = Require.NotNegative(closes, "closes", "s");
        Opens = Require.NotNegative(opens, "opens", "s");
        if (closes == opens)
            throw Require.Fault("switch", "A switch needs a time for closes, for opens, or a different time for each.");
    }

    public double? Closes { get; }

    public double? Opens { get; }

    internal IEnumerable<double> Moves => new[] { Closes, Opens }.OfType<double>();

    /// <summary>Its state at a time; at a move, the state after it.</summary>
    public bool IsClosedAt(double time) => Opens < Closes
        ? time < Opens || time >= Closes
        : !(time < Closes) && !(time >= Opens);

    public override string ToString() => "switch";

    /// <summary>The seconds at which the timed switches among some parts move, in the parts' order.</summary>
    internal static IEnumerable<double> MovesIn(IEnumerable<Part> parts) =>
        parts.OfType<Lumped>().Select(part => part.Element).OfType<TimedSwitch>().SelectMany(timed => timed.Moves);
}
