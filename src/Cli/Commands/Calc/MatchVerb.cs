using System.CommandLine;
using System.Globalization;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Theory;
using static TlTransient.Cli.OptionRules;

namespace TlTransient.Cli;

internal sealed class MatchVerb() : Verb(
    "match", "Design a match for a load, and print it as a case ready to run.",
    "calc match --load 120-j65 --frequency 14.2MHz --by stub --vf 0.66 > matched.yaml")
{
    private static readonly string[] Methods = ["l-network", "quarter-wave", "stub", "open-stub"];

    private readonly Option<string> load = Text("--load", "120-j65", "Any impedance, such as \"200ohm || 5pF\".");
    private readonly QuantityOption frequency = new("--frequency", Dimension.Frequency, "Where it is to be matched.");
    private readonly Option<string> method =
        Text("--by", "method", "l-network (the default), quarter-wave, stub (shorted) or open-stub.");
    private readonly QuantityOption z0 = new("--z0", Dimension.Resistance, "The feed line's impedance. Default: 50 ohm.");
    private readonly QuantityOption vf = new("--vf", Dimension.Fraction, "The lines' velocity factor. Default: 1.")
    {
        HelpName = "0.66",
    };
    private readonly Option<string> design = Text("--design", "2", "Which of the listed designs to draw. Default: 1.");
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [load, frequency, method, z0, vf, design, json];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        MatchCase match = new(
            parsed.GetValue(load) ?? throw load.Missing("A match"), z0.Read(parsed) ?? 50,
            parsed.Need(frequency, "A match"), vf.Read(parsed) ?? 1);
        // Each refuses what the case file would.
        _ = (parsed.Ohms(load, match.Frequency), Rlgc.Lossless(match.Z0, match.VelocityFactor));

        string typed = parsed.GetValue(method) ?? Methods[0];
        MatchDesign[] designs = Spelling.Match(typed, Methods) switch
        {
            "l-network" => match.LNetworks(),
            "quarter-wave" => match.QuarterWaves(),
            "stub" => match.Stubs(StubEnd.Short),
            "open-stub" => match.Stubs(StubEnd.Open),
            _ => throw new InputException($"--by: {Faults.Quote(typed)} is not a method. {Spelling.Suggest(typed, Methods)}"),
        };
        int chosen = parsed.Read(design, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= designs.Length
                ? number
                : throw new InputException(designs.Length == 0
                    ? "The load is matched already, so there are no designs."
                    : $"Give a number from 1 to {designs.Length}.")) ?? 1;

        if (parsed.GetValue(json))
            terminal.Say(match.ToJson(designs, chosen));
        else
            terminal.Say(match.ToYaml(designs, chosen));
        return ExitCode.Done;
    }
}
