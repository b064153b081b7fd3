using System.CommandLine;
using System.Globalization;
using TlTransient.Analysis;
using TlTransient.Formats;

namespace TlTransient.Cli;

/// <summary>Names two ports as a differential pair. It may be given again for more.</summary>
internal sealed class PairOption : Option<string[]>
{
    public PairOption(string description)
        : base("--pair") => (Description, HelpName) = (description, "1,3");

    public PortPair[] Read(ParseResult parsed) => [.. (parsed.GetValue(this) ?? []).Select(text =>
        text.Split(',', StringSplitOptions.TrimEntries) is [var plus, var minus] && (Port(plus), Port(minus)) is ( > 0, > 0) ports
            ? new PortPair(ports.Item1, ports.Item2)
            : throw new InputException($"--pair {Faults.Quote(text)}: give two ports by their numbers, as in --pair 1,3."))];

    private static int Port(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0;
}
