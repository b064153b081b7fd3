using System.CommandLine;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Cli;

internal sealed class CompareVerb() : Verb(
    "compare", "Compare a case as it is, source-matched, load-matched and both; or compare several cases.",
    "compare cases/first.yaml")
{
    private readonly CaseOptions input = new(judges: true);
    private readonly Argument<string[]> paths = new("case")
    {
        Description = "One or more case files or SPICE netlists.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> folder = CaseOptions.Folder("-compare");
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [paths, folder, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string[] named = CaseOptions.Paths(parsed, paths);
        if (named.Distinct().Count() < named.Length)
            throw new InputException("A case is named twice. To run one at several values of a param, use tltransient sweep.");
        CaseFile[] files = [.. named.Select(path => input.Load(parsed, terminal, path))];
        string[] names = [.. named.Select(path => Path.GetFileNameWithoutExtension(path))];
        names = names.Distinct().Count() < names.Length ? named : names;

        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(named[0], "-compare");
        using var output = new OutputFiles(destination, "compare", files.SelectMany(file => file.Paths));
        Stream csv = output.Create("compare.csv");
        Comparison comparison = terminal.WithProgress("Comparing", progress =>
        {
            RunOptions options = input.RunOptions(parsed) with { Progress = progress };
            return files is [var only]
                ? Comparison.OfMatching(only.Case, options, terminal.Cancellation)
                : Comparison.Of(names.Zip(files.Select(file => file.Case)), options, terminal.Cancellation);
        });
        terminal.Warn(ComparisonOutput.Warnings(comparison));

        string? title = files.Length == 1 ? files[0].Case.Title : string.Join(" against ", names);
        string[] warnings = [.. files.SelectMany(file => file.Warnings), .. ComparisonOutput.Warnings(comparison)];
        JsonObject summary = ComparisonOutput.Summary(comparison, title, warnings);
        ComparisonOutput.WriteCsv(comparison, csv);
        output.Add("compare.json", summary.ToText() + "\n");
        output.Add("compare.html", ComparisonPage.Of(comparison, title, warnings));
        terminal.Cancellation.ThrowIfCancellationRequested();
        output.Commit();

        if (parsed.GetValue(json))
            terminal.Say(summary);
        else
            Print(terminal, comparison, title, Path.Combine(destination, "compare.html"));
        return comparison.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static void Print(Terminal terminal, Comparison comparison, string? title, string path)
    {
        if (title is not null)
            terminal.Say($"{title}\n");
        if (comparison.Notes.Count > 0)
            terminal.Say($"{string.Join('\n', comparison.Notes)}\n");
        if (ComparisonOutput.Resistors(comparison) is { Rows.Count: > 0 } resistors)
            terminal.Say(resistors);
        foreach (TextTable figures in ComparisonOutput.Figures(comparison))
            terminal.Say(figures);
        if (ComparisonOutput.Legend(comparison) is { } legend)
            terminal.Say($"{legend}\n");
        terminal.Say(ComparisonOutput.Costs(comparison));
        if (ComparisonOutput.Verdict(comparison) is { } verdict)
            terminal.Say(verdict);
        terminal.Say($"Wrote {path}");
    }
}
