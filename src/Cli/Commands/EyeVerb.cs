using System.CommandLine;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Cli;

internal sealed class EyeVerb() : Verb(
    "eye", "Draw the eye of a bit stream, and give its height, width, jitter and worst case.", "eye cases/eye.yaml --bits 1e6")
{
    private readonly CaseOptions input = new(judges: true);
    private readonly Option<string> bits = new("--bits")
    {
        Description = "How many bits. Default: the whole pattern, up to 131072, or 511 if they must be run.",
        HelpName = "count",
    };

    private readonly Option<string> folder = CaseOptions.Folder("-eye");
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [input.File, bits, folder, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        CaseFile file = input.Load(parsed, terminal, usesStop: false);
        long? count = parsed.GetValue(bits) is not { } typed ? null
            : Quantity.Read(typed, [Dimension.Number])?.Value is > 0 and < 1e18 and { } number
            && double.IsInteger(number) ? (long)number
            : throw new InputException($"--bits takes a whole number, such as 1000 or 1e6, and not {Faults.Quote(typed)}.");
        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(file.Paths[0], "-eye");
        using var output = new OutputFiles(destination, "eye", file.Paths);
        EyeStudy study = terminal.WithProgress("Sending bits", progress =>
            EyeStudy.Of(file.Case, count, input.RunOptions(parsed) with { Progress = progress }, terminal.Cancellation));
        if (study.Eyes.Count == 0)
            throw new InputException(string.Join(' ',
                [.. study.Notes, "Probe a node that the bits reach.", .. MeasuredParts.Describe(file.Case.Circuit)]));
        terminal.Warn(study.Warnings);

        var masks = Measurements.OfMasks(file.Case, study);
        string[] warnings = [.. file.CircuitWarnings, .. study.Warnings];
        JsonObject summary = EyeOutput.Summary(file.Case, study, masks, warnings);
        output.Add("eye.json", summary.ToText() + "\n");
        output.Add("eye.html", EyeOutput.Alone(file.Case, study, masks, warnings));
        terminal.Cancellation.ThrowIfCancellationRequested();
        output.Commit();
        if (parsed.GetValue(json))
        {
            terminal.Say(summary);
        }
        else
        {
            if (file.Case.Title is { } title)
                terminal.Say($"{title}\n");
            terminal.Say($"{string.Join(' ', EyeOutput.Findings(study))}\n");
            terminal.Say(EyeOutput.Table(study));
            if (masks.Limits.Count > 0)
                terminal.Say(RunTables.Limits(masks));
            foreach (string note in RunTables.Unknowns(masks).Concat(EyeOutput.Notes(study))
                .Concat(MeasuredParts.Describe(file.Case.Circuit)))
                terminal.Say(note);
            if (masks.Limits.Count < file.Case.Limits.Count)
                terminal.Say("Only masks are judged here. The run command judges the other limits too.");
            terminal.Say($"Wrote {Path.Combine(destination, "eye.html")}");
        }
        return masks.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
