using System.CommandLine;
using TlTransient.Analysis;
using TlTransient.Formats;

namespace TlTransient.Cli;

internal sealed class SparamsVerb() : Verb(
    "sparams", "Write the S-parameters between a case's ports as Touchstone.",
    "sparams cases/two-port.yaml --from 100MHz --to 4GHz --points 40 --out results/two-port.s2p")
{
    private const int MostPoints = 100_000;

    private readonly CaseOptions input = new(usualTolerance: "0.015%");
    private readonly QuantityOption from =
        new("--from", Dimension.Frequency, "The first frequency.") { Required = true, IsPositive = false };
    private readonly QuantityOption to = new("--to", Dimension.Frequency, "The last frequency.") { Required = true };
    private readonly Option<int> points =
        new("--points") { Description = "How many frequencies, evenly spaced.", DefaultValueFactory = _ => 201 };
    private readonly Option<string> method = new Option<string>("--method")
    {
        Description = "One pulse run for each port, or the phasor solution.",
        DefaultValueFactory = _ => "transient",
    }.AcceptOnlyFromAmong("transient", "phasor");

    private readonly QuantityOption reference = new("--reference", Dimension.Resistance,
        "Refer all ports to this. Default: their own; 50 ohm if they differ, except in a .ts file.");
    private readonly Option<string> file =
        new("--out") { Description = "A .sNp file, or .ts for Touchstone 2. Default: print it.", HelpName = "file" };

    protected override IEnumerable<Symbol> Symbols => [input.File, from, to, points, method, reference, file, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        double[] frequencies = Frequencies(parsed);
        CaseFile read = input.Load(parsed, terminal, usesStop: false);
        if (parsed.GetValue(method) == "phasor")
            input.RefuseTolerance(parsed, "the phasor method");
        Circuits.Case study = read.Case;
        string? path = parsed.GetValue(file);
        bool version2 = path is not null && study.Circuit.PortParts().Length is > 0 and var ports
            && file.Reading(() => TouchstoneWriter.IsVersion2(path, ports));
        NetworkData data = terminal.WithProgress("Measuring", _ => parsed.GetValue(method) == "phasor"
            ? SParameters.FromPhasors(study, frequencies, terminal.Cancellation)
            : SParameters.FromTransient(study, frequencies, input.RunOptions(parsed), terminal.Cancellation));
        terminal.Warn([.. data.Warnings, .. MeasuredParts.WarnAt(study.Circuit, frequencies)]);

        List<string> comments =
            [$"TlTransient, {parsed.GetValue(method)} method{(study.Title is null ? "" : $": {study.Title}")}"];
        if ((reference.Read(parsed) ?? (version2 || data.References.Distinct().Count() == 1 ? null : 50)) is { } ohms)
        {
            comments.Add($"The ports, of {string.Join(", ", data.References.Select(own => Si.Plain(own, 9)))} ohm, "
                + $"are all referred to {Si.Plain(ohms, 9)} ohm.");
            terminal.Warn(reference.Read(parsed) is null ? [$"{comments[^1]} Write a .ts file to keep each port's own."] : []);
            data = data.Renormalize(ohms);
        }

        string text = TouchstoneWriter.Write(data, comments, version2);
        if (path is not null)
            OutputFiles.Write(path, text, read.Paths);
        terminal.Say(path is null ? text.TrimEnd() : $"Wrote {path}");
        return ExitCode.Done;
    }

    private double[] Frequencies(ParseResult parsed)
    {
        (double first, double last, int count) = (from.Read(parsed)!.Value, to.Read(parsed)!.Value, parsed.GetValue(points));
        if (count < 1 || count > MostPoints * input.RaiseLimits(parsed))
            throw new InputException($"--points must be from 1 to the limit of {MostPoints}, which --raise-limits raises.");
        return first >= 0 && (count == 1 ? first == last : first < last)
            ? [.. Enumerable.Range(0, count).Select(k => first + ((last - first) * k / Math.Max(1, count - 1)))]
            : throw new InputException("--from must be from zero to below --to; or the two may be equal, with --points 1.");
    }
}
