using System.Numerics;
using TlTransient.Circuits;

namespace TlTransient.Theory;

/// <summary>What a tuner became, and the ohms that it found before and after it.</summary>
public sealed record TunerDesign(string Name, LNetwork Network, Complex SourceImpedance, Complex LoadImpedance);

/// <summary>A circuit whose tuners are real parts, and their designs in the circuit's order.</summary>
public sealed record TunedCircuit(Circuit Circuit, IReadOnlyList<TunerDesign> Designs);

/// <summary>Turns each <see cref="Tuner"/> into an L network.</summary>
public static class Tuners
{
    private const double ProbeOhms = 50;
    private const int MostRounds = 5000;

    /// <summary>
    /// Gives every tuner a conjugate match at a frequency in hertz. Its parts are named <c>NAME.series</c> and
    /// <c>NAME.shunt</c>; its own name goes to a short at its input, so <c>i(NAME)</c> is the current into it.
    /// </summary>
    /// <exception cref="InputException">A side has no resistance, a loop bridges a tuner, or a part is not linear.</exception>
    public static TunedCircuit Design(Circuit circuit, double frequency)
    {
        Tuner[] tuners = [.. circuit.Parts.OfType<Tuner>()];
        if (tuners.Length == 0)
            return new(circuit, []);
        Require.Positive(frequency, "frequency", "Hz");

        // Each is tuned in turn, from the load back, until none has anything new to match.
        Dictionary<string, TunerDesign> designs = [];
        for (int round = 0; round < MostRounds; round++)
        {
            bool settled = true;
            foreach (Tuner tuner in tuners.Reverse())
            {
                (Complex source, Complex load) = Sides(circuit, tuner, designs, frequency);
                if (designs.TryGetValue(tuner.Name, out var last) && Near(last.SourceImpedance, source)
                    && Near(last.LoadImpedance, load))
                    continue;
                if (round > 0 && !(TakesPower(source) && TakesPower(load)))
                    throw Conflict(tuners);
                RequireResistance(tuner, source, load);
                designs[tuner.Name] = new(tuner.Name, LNetwork.Design(source, load, frequency)[0], source, load);
                settled = false;
            }
            if (settled)
                return new(Replace(circuit, tuner => Parts(tuner, designs)), [.. tuners.Select(tuner => designs[tuner.Name])]);
        }
        throw Conflict(tuners);
    }

    private static bool Near(Complex last, Complex next) => (last - next).Magnitude <= 1e-8 * last.Real;

    // The share of a probe's power that it takes must stand clear of rounding.
    private static bool TakesPower(Complex ohms) => 4 * ProbeOhms * ohms.Real / Math.Pow((ohms + ProbeOhms).Magnitude, 2) > 1e-11;

    private static InputException Conflict(Tuner[] tuners) => tuners[^1].Fault(
        $"{string.Join(" and ", tuners.Select(tuner => tuner.Name))} cannot all be matched at once: "
        + "each detunes another. Keep one.", "tuner");

    private static void RequireResistance(Tuner tuner, Complex source, Complex load)
    {
        if (!TakesPower(load))
            throw tuner.Fault($"What follows {tuner.Name} has no resistance, so it cannot be matched. Add a load.", "tuner");
        if (!TakesPower(source))
            throw tuner.Fault($"What lies before {tuner.Name} has no resistance to match. Give the source a z.", "tuner");
    }

    // Takes the tuner out and measures both ways. Ports read an open or a short as safely as any other load.
    private static (Complex Source, Complex Load) Sides(
        Circuit circuit, Tuner tuner, Dictionary<string, TunerDesign> designs, double frequency)
    {
        Lumped[] ports =
        [
            new($"{tuner.Name}.series", new(tuner.Nodes.Plus), ProbeOhms),
            new($"{tuner.Name}.shunt", new(tuner.Nodes.Minus), ProbeOhms),
        ];
        Circuit opened = Replace(circuit, other => other.Name == tuner.Name ? ports : Parts(other, designs));
        ScatteringMatrix s = Phasors.Scattering(opened, frequency, ports);
        if (s[1, 2].Magnitude + s[2, 1].Magnitude > 1e-9)
            throw tuner.Fault(
                $"A loop bridges {tuner.Name}, so it has no source side and load side. Move it out of the loop.", "tuner");
        return (ProbeOhms * (1 + s[1, 1]) / (1 - s[1, 1]), ProbeOhms * (1 + s[2, 2]) / (1 - s[2, 2]));
    }

    private static Circuit Replace(Circuit circuit, Func<Tuner, IEnumerable<Part>> parts) =>
        circuit with { Parts = [.. circuit.Parts.SelectMany(part => part is Tuner tuner ? parts(tuner) : [part])] };

    // A tuner that has no design yet is a plain wire.
    private static IEnumerable<Part> Parts(Tuner tuner, Dictionary<string, TunerDesign> designs)
    {
        LNetwork? network = designs.GetValueOrDefault(tuner.Name)?.Network;
        string output = tuner.Nodes.Minus, input = network?.Series is null ? output : $"{Circuit.UnnamedMark}{tuner.Name}.input";
        Lumped Make(string suffix, Terminals nodes, Impedance element) =>
            new(tuner.Name + suffix, nodes, element) { Location = tuner.Location };

        yield return Make("", new(tuner.Nodes.Plus, input), Impedance.Short);
        if (network is { Shunt: { } before, ShuntSide: ShuntSide.Source })
            yield return Make(".shunt", new(input), before);
        if (network?.Series is { } series)
            yield return Make(".series", new(input, output), series);
        if (network is { Shunt: { } after, ShuntSide: ShuntSide.Load })
            yield return Make(".shunt", new(output), after);
    }
}
