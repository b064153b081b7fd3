using System.CommandLine;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Cli;

internal sealed class TerminateVerb() : Verb(
    "terminate", "Find the termination that best meets a case's limits; for a sine, the lossless match.",
    "terminate cases/receiver.yaml --set rs=0")
{
    private const string Unwritten = "The best design could not be written into a copy of the case, as where a part belongs "
        + "inside a subcircuit or an included file. Fit the parts by hand.";

    private readonly CaseOptions input = new(judges: true);
    private readonly QuantityOption partTolerance =
        new("--part-tolerance", Dimension.Fraction, "How far a fitted part may be off its value. Default: 5%.")
        {
            HelpName = "1%",
            IsPositive = false,
        };

    private readonly Option<string> folder = CaseOptions.Folder("-terminate");
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [input.File, partTolerance, folder, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        CaseFile file = input.Load(parsed, terminal);
        if (file.Steps.Count > 0 || !file.AsksForTransient)
            throw new InputException("A termination is chosen for one transient run. Add .tran, and fix what .step varies "
                + "with --set.");
        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(file.Paths[0], "-terminate");
        using var output = new OutputFiles(destination, "terminate", file.Paths);
        output.Check("terminate.html");
        RunOptions options = input.RunOptions(parsed);
        Termination search = terminal.WithProgress("Trying designs", progress => Termination.Search(
            file.Case, partTolerance.Read(parsed) ?? Termination.UsualPartTolerance, options with { Progress = progress },
            terminal.Cancellation));
        var best = BestCase.Of(file, search, input.Settings(parsed).Keys, destination, options, terminal.Cancellation);
        string[] own = [.. search.Results.Before.Warnings.Union(search.Results.After.Warnings),
            .. best is null ? [Unwritten] : (string[])[]];
        terminal.Warn(own);

        JsonObject summary = TerminationOutput.Summary(search, file.Case.Title, best?.Name, [.. file.Warnings, .. own]);
        if (best is not null)
            output.Add(best.Name, best.Text);
        output.Add("terminate.json", summary.ToText() + "\n");
        output.Add("terminate.html", TerminationPage.Of(search, file.Case.Title, [.. file.Warnings, .. own]));
        terminal.Cancellation.ThrowIfCancellationRequested();
        output.Commit();
        if (parsed.GetValue(json))
        {
            terminal.Say(summary);
        }
        else
        {
            Print(terminal, search, file.Case.Title);
            terminal.Say($"Wrote {Path.Combine(destination, "terminate.html")}{(best is null ? "" : $" and {best.Name}")}");
        }
        return search.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static void Print(Terminal terminal, Termination search, string? title)
    {
        if (title is not null)
            terminal.Say($"{title}\n");
        terminal.Say($"{string.Join('\n', search.Notes)}\n");
        terminal.Say(TerminationOutput.Designs(search));
        terminal.Say($"{TerminationOutput.Legend(search)}\n");
        if (TerminationOutput.BeforeAndAfter(search) is { Rows.Count: > 0 } limits)
            terminal.Say(limits);
        terminal.Say(string.Join('\n', TerminationOutput.Verdict(search)));
    }
}
