using System.CommandLine;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Cli;

internal sealed class SwrVerb() : Verb(
    "swr", "Sweep SWR, impedance and delivered watts across a band, at the transmitter and the antenna.",
    "swr cases/shack.yaml --from 13MHz --to 15.5MHz")
{
    private readonly CaseOptions input = new(usualTolerance: "0.015%");
    private readonly FrequencyOptions band =
        new(takesZero: false, " Default: a tenth each side of the case's frequency, within what was measured.");

    private readonly Option<string> folder = CaseOptions.Folder("-swr");
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [input.File, .. band.Symbols, folder, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        CaseFile file = input.Load(parsed, terminal, usesStop: false);
        double[] frequencies = band.Read(parsed, input.RaiseLimits(parsed), SwrSweep.UsualBand(file.Case));
        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(file.Paths[0], "-swr");
        using var output = new OutputFiles(destination, "swr", file.Paths);
        Stream csv = output.Create("swr.csv");
        SwrSweep sweep = terminal.WithProgress("Sweeping", _ =>
            SwrSweep.Of(file.Case, frequencies, input.RunOptions(parsed), terminal.Cancellation));
        terminal.Warn(sweep.Warnings);

        string[] warnings = [.. file.CircuitWarnings, .. sweep.Warnings];
        JsonObject summary = SwrOutput.Summary(sweep, warnings);
        SwrOutput.WriteCsv(sweep, csv);
        output.Add("swr.json", summary.ToText() + "\n");
        output.Add("swr.html", SwrPage.Of(sweep, warnings));
        terminal.Cancellation.ThrowIfCancellationRequested();
        output.Commit();
        if (parsed.GetValue(json))
        {
            terminal.Say(summary);
            return ExitCode.Done;
        }
        if (file.Case.Title is { } title)
            terminal.Say($"{title}\n");
        terminal.Say($"{string.Join('\n', SwrOutput.Findings(sweep))}\n");
        terminal.Say(SwrOutput.Table(sweep));
        terminal.Say(SwrOutput.Agreement(sweep));
        terminal.Say($"Wrote {Path.Combine(destination, "swr.html")}");
        return ExitCode.Done;
    }
}
