using System.CommandLine;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Theory;
using static TlTransient.Cli.OptionRules;

namespace TlTransient.Cli;

internal sealed class FeedlineCalculator() : Calculator(
    "feedline", "The VSWR and the watts at the antenna, from the readings at the transmitter.", Example)
{
    public const string Example = "calc feedline --cable RG-58 --length 20m --frequency 14.2MHz --vswr 2 --forward 100W";

    private readonly ReadingOptions reading = new();
    private readonly Option<string> loss =
        Text("--loss", "1.5dB", "The line's matched loss: in all, or as 4.5dB/100m with --length.");
    private readonly Option<string> cable = Text("--cable", "RG-58", "In place of --loss, with --length and --frequency.");
    private readonly QuantityOption length = new("--length", Dimension.Length, "The line's length.") { HelpName = "20m" };
    private readonly QuantityOption frequency = new("--frequency", Dimension.Frequency, "For the cable's loss.")
    {
        HelpName = "14.2MHz",
    };

    protected override IEnumerable<Option> Inputs => [.. reading.Options, loss, cable, length, frequency];

    protected override Worksheet Work(ParseResult parsed)
    {
        Mismatch atInput = reading.Read(parsed)!.Value;
        if (reading.Reflection(parsed) is not null)
            throw new InputException("--gamma has a sign or an angle, which is not used here. Give its size alone.");
        if (parsed.AtMostOne(loss, cable) is null)
            throw new InputException("Give the line's matched loss by --loss, or by --cable, --length and --frequency.");

        Cable? stock = parsed.GetValue(cable) is { } name ? Cable.Named(name) : null;
        double decibels = stock is null
            ? StatedLoss(parsed)
            : stock.MatchedLoss(parsed.Need(frequency, "--cable")) * parsed.Need(length, "--cable");
        Worksheet sheet = MismatchSheets.Of(FeedLine.FromInput(decibels, atInput), reading.Forward(parsed));
        sheet.Warnings.AddRange(LineOptions.RangeWarnings(stock, frequency.Read(parsed)));
        if (stock is { Z0: not 50 })
        {
            sheet.Warnings.Add($"{stock.Name} is {Si.Format(stock.Z0, "ohm")} line, and the reading is taken as against that. "
                + "A 50 ohm meter reads something else.");
        }
        return sheet;
    }

    private double StatedLoss(ParseResult parsed)
    {
        parsed.Refuse("changes nothing, since --loss is given. Remove it.", frequency);
        (double size, Dimension dimension) =
            parsed.Read(loss, text => Quantity.ParseAny(text, [Dimension.Decibels, Dimension.DecibelsPerLength]))!.Value;
        if (dimension != Dimension.Decibels)
            return size * parsed.Need(length, "A loss per length");
        parsed.Refuse(
            "changes nothing, since --loss is that of the whole line. Remove it, or write the loss like 4.5dB/100m.", length);
        return size;
    }
}
