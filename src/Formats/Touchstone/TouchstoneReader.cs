using System.Globalization;
using System.Text.RegularExpressions;
using TlTransient.Analysis;

namespace TlTransient.Formats;

/// <summary>Reads Touchstone 1 and 2 as S-parameters. Bad input throws <see cref="InputException"/>.</summary>
public static partial class TouchstoneReader
{
    /// <param name="raiseLimits">Multiplies the limit on the size of the file.</param>
    public static NetworkData Load(string path, double raiseLimits = 1) =>
        Read(TextFile.Read(path, new InputLimits(raiseLimits).TableBytes), path);

    /// <param name="name">What messages call it. An ending such as .s2p gives the number of ports; else the data do.</param>
    public static NetworkData Parse(string text, string name = "network") => Read(TextFile.Tidy(text, name), name);

    internal static bool IsTouchstone(string name) => Ending().IsMatch(name);

    internal static NetworkData Read(string text, string name)
    {
        var header = new TouchstoneHeader();
        (List<TouchstoneLine> network, List<TouchstoneLine> noise) = Sort(TouchstoneLine.Split(text, name), header);
        if (network.Count == 0)
            throw new InputLocation(name, text.TrimEnd().Count('\n') + 1)
                .Fault("The file holds no network data. Export it again.");
        var table = new TouchstoneTable(header, Ports(header, network, name));
        table.ReadNetwork(network);
        table.ReadNoise(noise);
        NetworkData data = table.Finish();
        string?[] warnings = [header.Warning, .. data.Warnings, .. OwnImpedances(text, name, data)];
        return new(data.Points) { Noise = data.Noise, Warnings = [.. warnings.OfType<string>()] };
    }

    // Keywords go to the header, and numbers to the block that they stand in.
    private static (List<TouchstoneLine> Network, List<TouchstoneLine> Noise) Sort(
        IEnumerable<TouchstoneLine> lines, TouchstoneHeader header)
    {
        List<TouchstoneLine> network = [], noise = [];
        string? block = null;
        foreach (TouchstoneLine line in lines)
        {
            if (block == "begininformation" && line.Keyword != "endinformation")
                continue;
            if (block == "end")
                throw line.Head.At.Fault("Only comments may follow [End]. Remove this, or move [End] below it.");
            if (line.Keyword is not null)
            {
                header.Add(line);
                block = line.Keyword == "#" && network.Count > 0 ? block : line.Keyword;
            }
            else if (header["#"] is null)
            {
                throw line.Head.At.Fault("An option line, such as '# MHz S RI R 50', must come before the data. "
                    + "Add it, or put ! before this line if it is a comment.");
            }
            else if (block == "reference")
                header.ContinueReferences(line);
            else if (block == "noisedata")
                noise.Add(line);
            else if (block == "networkdata" || !header.IsVersion2)
                network.Add(line);
            else
                throw line.Head.At.Fault("Put [Network Data] before the data.");
        }
        return (network, noise);
    }

    private static int Ports(TouchstoneHeader header, List<TouchstoneLine> network, string name)
    {
        if (header["version"] is { } version)
            return header.Count("numberofports") ?? throw version.Head.At.Fault("Touchstone 2 needs [Number of Ports]. Add it.");
        if (Ending().Match(name).Groups[1] is { Success: true } digits)
            return int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
        // Only a line that starts with a frequency has an odd count.
        int count = network[0].Words.Length + network.Skip(1).TakeWhile(line => line.Words.Length % 2 == 0)
            .Sum(line => line.Words.Length);
        return Math.Sqrt((count - 1) / 2.0) is >= 1 and var ports && double.IsInteger(ports)
            ? (int)ports
            : throw network[0].Head.At.Fault($"The first point has {count} numbers, which fits no number of ports. Check it.");
    }

    // Field solvers may leave the data against each port's own impedance, and say so only in comments.
    private static IEnumerable<string> OwnImpedances(string text, string name, NetworkData data) => PortImpedance().Matches(text)
        .Where(match => double.TryParse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out double ohms)
            && Math.Abs(ohms - data.References[0]) > 1e-3 * data.References[0])
        .Take(1)
        .Select(match =>
            $"{new InputLocation(name, text.AsSpan(0, match.Index).Count('\n') + 1)}: A comment gives a port impedance of "
            + $"{match.Groups[1].Value} ohm, but the data are read against {Si.Plain(data.References[0])} ohm. "
            + "If they were not renormalised, export them again with that done.");

    [GeneratedRegex(@"\.(?:[syzhg]([1-9][0-9]{0,3})p|snp|ts)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Ending();

    [GeneratedRegex(@"! ?Port Impedance[ \t]*([0-9][0-9.eE+-]*)")]
    private static partial Regex PortImpedance();
}
