using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Theory;
using static TlTransient.Reporting.Captions;

namespace TlTransient.Reporting;

/// <summary>
/// One student's bounce diagram, and its key. The key is worked out by the lattice, and held against a simulation.
/// </summary>
internal sealed class Exercise
{
    /// <summary>Shares of the largest wave. One that is left out cannot show in the four digits of the key.</summary>
    public const double Faintest = 2e-5, Allowed = 2e-3;

    private const int Attempts = 12;

    private readonly Lattice lattice;
    private readonly SimulationResult result;
    private readonly BounceWave[] waves;
    private readonly double until;

    /// <exception cref="InputException">It has no lattice that can be filled in.</exception>
    /// <exception cref="SimulationException">The simulation does not bear the key out.</exception>
    public Exercise(Case study, RunOptions options, CancellationToken cancellation)
    {
        if (study.Circuit.Bundles.Count > 0)
            throw new InputException("A worksheet is for single lines. bounce --blank draws a pair's even and odd waves.");
        lattice = BounceStudy.LatticeOf(study, 1e-7, options, cancellation);
        result = BounceStudy.Simulate(study, lattice, Signal.Voltage, options, cancellation);
        LatticeFigure key = BounceDiagram.Exercise(result, lattice, Signal.Voltage, Faintest, null, isBlank: false);
        (Key, until) = (key.Svg, key.Time.Until);
        Blank = BounceDiagram.Exercise(result, lattice, Signal.Voltage, Faintest, null, isBlank: true).Svg;
        waves = [.. lattice.Waves.Where(wave =>
            wave.Departs < until * (1 - 1e-9) && Math.Abs(wave.Volts) >= Faintest * lattice.Largest * (1 - 1e-9))];
        Error = result.Traces.Max(trace =>
            Stretches(trace.Probe).Max(at => Math.Abs(trace.At(at.Flat) - lattice.At(trace.Probe, at.Flat)))) / lattice.Largest;
        if (!(Error <= Allowed))
            throw new SimulationException(
                $"The simulation is {Percent(Error)} from the key, so no sheet is made. Try a smaller tolerance.");
    }

    public string Blank { get; }

    public string Key { get; }

    /// <summary>The largest difference of a level from the simulation, over the largest wave.</summary>
    public double Error { get; }

    public Circuit Circuit => lattice.Circuit;

    public IReadOnlyList<BounceWave> Waves => waves;

    public string Schematic => SchematicFigure.Draw(Circuit, result.Case.Probes).Svg;

    public string[] Tasks =>
    [
        "Find the reflection and transmission coefficients, Γ and τ, at each end of each line.",
        $"Write each wave's voltage on its arrow, and each region's total in its box, up to {Value(until, "s")}.",
        $"Draw {Findings.List(result.Traces.Take(4).Select(trace => trace.Probe.Label))} against time.",
    ];

    public string Proof => $"A simulation of this circuit agrees with every level {Within(Error)}.";

    public static string Within(double error) =>
        error < 1e-9 ? "to rounding" : $"within {TextTable.Percent(error, 1)} of the largest wave";

    /// <summary>With values of its own, which follow from the seed and its number alone.</summary>
    /// <param name="make">
    /// Gives the case for one draw. It is asked again if that is too crowded, or is one that was had before.
    /// </param>
    public static Exercise Draw(int seed, int number, Func<Random, Case> make, ISet<string> had, RunOptions options,
        CancellationToken cancellation)
    {
        Random random = new(unchecked((seed * 1_000_003) + (number * 7919)));
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                Case study = make(random);
                if (had.Add(SchematicFigure.Draw(study.Circuit, []).Svg) || attempt == Attempts)
                    return new(study, options, cancellation);
            }
            catch (InputException) when (attempt < Attempts)
            {
                // Other values may leave fewer waves.
            }
        }
    }

    /// <summary>The working: the coefficients, each wave, and the waveforms.</summary>
    public TextTable[] Working() =>
    [
        new(["end", "it meets R", "Γ = (R − Z₀)/(R + Z₀)", "1 + Γ"], [.. Coefficients()]),
        new(["wave", "on", "leaves at", "working", "voltage"], [.. waves.Select((wave, k) => new[]
        {
            $"{k + 1}", $"{wave.Line.Name} {(wave.Direction == WaveDirection.Forward ? "→" : "←")}", Value(wave.Departs, "s", 4),
            Origin(wave), Value(wave.Volts, "V", 4),
        })])
        { LabelColumns = 2 },
        .. result.Traces.Take(4).Select(trace => new TextTable(["from", trace.Probe.Label], [.. Stretches(trace.Probe)
            .Select(at => new[] { Value(at.From, "s", 4),
                Value(Math.Round(lattice.At(trace.Probe, at.Flat) / lattice.Largest, 9) * lattice.Largest, "V", 4) })])),
    ];

    private static string Plain(double value) => Value(Math.Round(value, 9), "", 4);

    private static string Factor(string text) => text[0] == '−' ? $"({text})" : text;

    // Each time at which a probe has moved to another level, and one at which it stands there.
    private IEnumerable<(double From, double Flat)> Stretches(Probe probe)
    {
        double Share(Line line) => Circuit.Resolve(probe) is LineProbe along && along.Line == line.Name ? along.Fraction : 0;
        double[] times = [.. lattice.Waves.SelectMany(wave => new[] { wave.Departs, wave.Arrives, wave.Passes(Share(wave.Line)) })
            .Select(time => Spacing.Round(time, 9)).Where(time => time < until * (1 - 1e-6)).Append(0).Distinct().Order()];
        double last = double.NaN;
        foreach ((double from, double to) in times.Zip(times.Skip(1).Append(until)))
        {
            double flat = double.Lerp(from, to, 0.9), level = lattice.At(probe, flat);
            if (!(Math.Abs(level - last) < Faintest * lattice.Largest / 2))
                yield return (from, flat);
            last = level;
        }
    }

    private (Scatterer Junction, int Row) Meeting(Line line, bool isFar) => lattice.Junctions
        .SelectMany(junction => junction.Sides.Index().Where(side => side.Item.Key == new LineSide(line, isFar).Key),
            (junction, side) => (junction, side.Index))
        .First();

    private IEnumerable<string[]> Coefficients()
    {
        foreach ((Line line, bool isFar) in Circuit.Lines.SelectMany(line => new[] { (line, false), (line, true) }))
        {
            ((Scatterer junction, int row), double z0) = (Meeting(line, isFar), line.Model.At(0).Z0);
            foreach (double from in junction.Moves.Where(time => time > 0 && time < until).Prepend(0))
            {
                double gamma = Math.Round(junction.Gains(from * (1 + 1e-9))[row, row], 12), ohms = z0 * (1 + gamma) / (1 - gamma);
                yield return
                [
                    $"{(isFar ? "end" : "start")} of {line.Name}{(from > 0 ? $", from {Value(from, "s")}" : "")}", gamma == 1
                        ? "open" : Value(ohms, "Ω", 4),
                    gamma == 1 ? "1" : $"({Plain(ohms)} − {Plain(z0)})/({Plain(ohms)} + {Plain(z0)}) = {Plain(gamma)}",
                        Plain(1 + gamma),
                ];
            }
        }
    }

    // A wave is its share of each that arrives as it leaves. What is left over was launched there.
    private string Origin(BounceWave wave)
    {
        (Scatterer junction, int row) = Meeting(wave.Line, wave.Direction == WaveDirection.Backward);
        double[,] gains = junction.Gains(wave.Departs * (1 + 1e-9));
        (double Gain, double Volts)[] shares =
            [.. lattice.Waves.Where(other => Math.Abs(other.Arrives - wave.Departs) <= 1e-9 * wave.Departs)
            .Select(other => (Met: Meeting(other.Line, other.Direction == WaveDirection.Forward), other.Volts))
            .Where(other => other.Met.Junction == junction && Math.Abs(gains[row, other.Met.Row]) > 1e-12)
            .Select(other => (gains[row, other.Met.Row], other.Volts))];
        (double launched, double z0) = (wave.Volts - shares.Sum(share => share.Gain * share.Volts), wave.Line.Model.At(0).Z0);
        string[] own = Math.Abs(launched) < Faintest * lattice.Largest ? []
            : junction is { Sides.Count: 1, Parts: [Source { Signal: Signal.Voltage, Impedance: Resistor { Ohms: var ohms } }] }
                ? [$"{Value(launched * (ohms + z0) / z0, "V", 4)} × {Plain(z0)}/({Plain(ohms)} + {Plain(z0)})"]
            : junction is { Moves.Count: 0, Sources.Count: 1 } && wave.Line.InitialVoltage is null
            && gains[row, junction.Sides.Count] is not 0 and var part
                ? [$"{Factor(Plain(part))} of the source’s {Value(launched / part, "V", 4)}"]
            : [$"{Value(launched, "V", 4)}, the jump in voltage there"];
        return string.Join(" + ",
            shares.Where(share => Math.Abs(share.Volts) >= Faintest * lattice.Largest)
                .Select(share => $"{Factor(Plain(share.Gain))} × {Factor(Value(share.Volts, "V", 4))}").Concat(own));
    }
}
