using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>The watts that a settled sine puts into a circuit's loads, from their simulated voltages and currents.</summary>
internal static class SteadyPower
{
    public const string Unsettled =
        "The sine did not settle within the limit on work, so no steady power is given. --raise-limits lets it run longer.";

    /// <summary>The share of a check's work that it may take, since a sweep asks at every point.</summary>
    private const double Effort = 0.05;

    /// <summary>Whether the circuit is linear, has a load, and is moved only by lasting sines of one frequency.</summary>
    public static bool Applies(Circuit circuit) => Frequency(circuit) is not null;

    /// <summary>Null where it does not apply, or the sine does not settle. Any DC is left out.</summary>
    public static double? Of(Case study, RunOptions options, CancellationToken cancellation)
    {
        if (Frequency(study.Circuit) is not { } hertz)
            return null;
        Probe[] meters = [.. Loads(study.Circuit).Index().SelectMany(load => new[]
        {
            Probe.Voltage(load.Item.Nodes.Plus, load.Item.Nodes.Minus) with { Label = $"volts {load.Index}" },
            Probe.Current(load.Item.Name),
        })];
        try
        {
            CheckResult check = SteadyState.Check(study with { Probes = meters, Limits = [] }, hertz,
                options: options with { Effort = Effort * options.Effort, Progress = null }, cancellation: cancellation);
            Complex Read(Probe meter) => check.Figures.Last(figure => figure.Name == meter.Label).Simulated;
            return check.Status == CheckStatus.Compared
                ? meters.Chunk(2).Sum(pair => Watts(Read(pair[0]), Read(pair[1])))
                : null;
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            // The run's own figures still stand.
            return null;
        }
    }

    // P = Re(V I*) / 2 for peak phasors. A pure reactance leaves only the noise of the fit.
    private static double Watts(Complex volts, Complex amps) =>
        volts * Complex.Conjugate(amps) / 2 is var power && Math.Abs(power.Real) > 1e-6 * power.Magnitude ? power.Real : 0;

    private static IEnumerable<Lumped> Loads(Circuit circuit) =>
        circuit.Parts.OfType<Lumped>().Where(part => part.Role == PartRole.Load);

    private static double? Frequency(Circuit circuit)
    {
        Waveform[] moving = [.. circuit.Waveforms().Where(waveform => waveform is not Dc)];
        return moving is [Sine { Frequency: var hertz }, ..]
            && moving.All(waveform => waveform is Sine { Damping: 0 } sine && sine.Frequency == hertz)
            && circuit.Lines.All(line => line.Sources.All(source => source.Field is null))
            && circuit.IsLinear() && Loads(circuit).Any()
            ? hertz
            : null;
    }
}
