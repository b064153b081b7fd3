using System.Numerics;
using TlTransient.Circuits;
using TlTransient.Sources;
using TlTransient.Theory;

namespace TlTransient.Analysis;

/// <summary>A transmitter and the loads that it feeds, and the meters that tell where its watts go.</summary>
/// <param name="Output">The transmitter's terminals.</param>
/// <param name="Own">Its impedance.</param>
/// <param name="Loads">The parts that are marked as loads; or else those at the far ends of the lines.</param>
internal sealed record Station(Source Source, Terminals Output, Impedance Own, Lumped[] Loads)
{
    /// <summary>Starts the label of a probe that is not the user's.</summary>
    public const string MeterMark = "#meter ";

    private const int MostNamed = 6;

    public Probe OutputMeter => Probe.Voltage(Output.Plus, Output.Minus) with { Label = MeterMark };

    /// <summary>Null unless one source drives the circuit, from behind an impedance.</summary>
    public static Station? Of(Circuit circuit)
    {
        if (circuit.Sources.Where(source => source.Waveform is not Dc).ToArray() is not [var source]
            || circuit.Lines.Any(line => line.Sources.Any(along => along.Waveform is not Dc)))
            return null;
        Part[] beside = [.. circuit.Parts.Where(part => part.Name != source.Name
            && part.Ports.Any(port => port.Plus == source.Nodes.Plus || port.Minus == source.Nodes.Plus))];

        // A netlist's source, or a port's generator, has its resistor as a part of its own.
        Lumped? resistor = source.Impedance is not null ? null
            : source.Signal == Signal.Voltage ? beside is [Lumped { Element: Resistor } only] ? only : null
            : beside.OfType<Lumped>().FirstOrDefault(part => part.Element is Resistor && part.Nodes == source.Nodes);
        Terminals output = source.Signal == Signal.Current || resistor is null ? source.Nodes
            : source.Nodes with { Plus = resistor.Nodes.Plus == source.Nodes.Plus ? resistor.Nodes.Minus : resistor.Nodes.Plus };
        if ((source.Impedance ?? resistor?.Element as Impedance) is not { } own || output.Plus == output.Minus
            || own is Resistor { Ohms: 0 or double.PositiveInfinity })
            return null;
        IEnumerable<Lumped> marked = circuit.Parts.OfType<Lumped>().Where(part => part.Role != PartRole.None && part != resistor);
        return new(source, output, own, [.. marked.Any() ? marked : AtEnds(circuit).Where(part => part != resistor)]);
    }

    public static Probe[] Meters(Lumped part) =>
    [
        Probe.Voltage(part.Nodes.Plus, part.Nodes.Minus) with { Label = $"{MeterMark}v {part.Name}" },
        Probe.Current(part.Name) with { Label = $"{MeterMark}i {part.Name}" },
    ];

    /// <summary>Which parts count as the loads, unless that is plain.</summary>
    public IEnumerable<string> Notes() => Loads switch
    {
        [] => ["No part is a load, so nothing counts as delivered."],
        [_] => [],
        _ => [$"What is delivered is the sum over {string.Join(", ", Loads.Take(MostNamed).Select(load => load.Name))}"
            + $"{(Loads.Length > MostNamed ? $" and {Loads.Length - MostNamed} more" : "")}, with any heat in them."],
    };

    public bool HasResistance(double frequency) => Own.At(frequency).Real is > 0 and < double.PositiveInfinity;

    /// <param name="drive">The peak phasor of the source's waveform.</param>
    /// <param name="volts">That at its terminals.</param>
    public TransmitterReading Read(Complex drive, Complex volts, double frequency)
    {
        Complex own = Own.At(frequency), emf = Source.Signal == Signal.Current ? drive * own : drive, amps = (emf - volts) / own;

        // The reflection of a power wave, (Z - Zs*) / (Z + Zs), is zero at a conjugate match.
        return new(Waves.AvailablePower(emf.Magnitude, own), 1 - (2 * own.Real * amps / emf),
            (amps * own).Magnitude > 1e-9 * emf.Magnitude ? volts / amps : double.PositiveInfinity);
    }

    private static IEnumerable<Lumped> AtEnds(Circuit circuit) =>
        DrivenNet.Find(circuit)?.Ends.SelectMany(site => site.Parts).OfType<Lumped>().Distinct() ?? [];
}

/// <summary>What a transmitter sees at one frequency.</summary>
/// <param name="Available">In watts.</param>
internal readonly record struct TransmitterReading(double Available, Complex Gamma, Complex Impedance);
