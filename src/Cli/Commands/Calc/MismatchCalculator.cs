using System.CommandLine;
using System.Numerics;
using TlTransient.Formats;
using TlTransient.Theory;
using static TlTransient.Cli.OptionRules;

namespace TlTransient.Cli;

internal sealed class MismatchCalculator() : Calculator(
    "mismatch", "VSWR, Gamma, return loss and reflected power, from any one of them.",
    "calc mismatch --forward 120W --reflected 40W")
{
    private readonly ReadingOptions reading = new();
    private readonly Option<string> mismatchLoss = Text("--mismatch-loss", "0.5dB", "Forward over net power.");
    private readonly QuantityOption vmax = new("--vmax", Dimension.Voltage, "The standing wave's highest voltage, with --vmin.");
    private readonly QuantityOption vmin =
        new("--vmin", Dimension.Voltage, "Its lowest.") { IsPositive = false, HelpName = "1.1V" };
    private readonly Option<string> load = Text("--load", "75-j30", "The load's impedance.");
    private readonly QuantityOption z0 = new("--z0", Dimension.Resistance, "The line's impedance. Default: 50 ohm.");
    private readonly QuantityOption frequency =
        new("--frequency", Dimension.Frequency, "For a load with an inductor or a capacitor.");

    protected override IEnumerable<Option> Inputs => [.. reading.Options, mismatchLoss, vmax, vmin, load, z0, frequency];

    protected override Worksheet Work(ParseResult parsed)
    {
        Mismatch? read = reading.Read(parsed, mismatchLoss, parsed.Has(vmin) ? vmin : vmax, load);
        if (parsed.Read(load, DependsOnFrequency) != true)
            parsed.Refuse("changes nothing unless --load has an inductor or a capacitor. Remove it.", frequency);
        double line = z0.Read(parsed) ?? 50;
        Complex? ohms = parsed.Ohms(load, frequency.Read(parsed));
        Mismatch mismatch = read ?? parsed.Read(mismatchLoss, FromLoss) ?? (ohms is { } given
            ? Mismatch.FromImpedance(given, line)
            : Mismatch.FromVoltages(parsed.Need(vmax, "--vmin"), parsed.Need(vmin, "--vmax")));
        Complex? gamma = ohms is null ? reading.Reflection(parsed) : Waves.Reflection(ohms.Value, line);
        return MismatchSheets.Of(mismatch, line, gamma, reading.Forward(parsed));
    }

    private static Mismatch FromLoss(string text) =>
        Mismatch.FromPowers(1, 1 - Math.Pow(10, -Require.NotNegative(Quantity.Parse(text, Dimension.Decibels), "it") / 10));
}
