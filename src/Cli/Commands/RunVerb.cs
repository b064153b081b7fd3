using System.CommandLine;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Cli;

internal sealed class RunVerb() : Verb("run", "Simulate a case, and write its waveforms, summary and report.", "run cases/receiver.yaml --set rs=33 --out results/try")
{
    private readonly CaseOptions input = new();
    private readonly Option<string> folder = new("--out") { Description = "The folder for the results. Default: results/<case>.", HelpName = "folder" };
    private readonly Option<bool> noReport = new("--no-report") { Description = "Leave out report.html and its figures." };
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [input.File, folder, noReport, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        CaseFile file = input.Load(parsed, terminal);
        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(parsed.GetRequiredValue(input.File));
        using var output = new OutputFiles(destination, "run");
        var csv = new CsvWriter(output.Create("waveforms.csv"));
        csv.WriteRow(["time", .. file.Case.Probes.Select(probe => probe.Label)]);
        RunOptions options = input.RunOptions(parsed) with { Film = parsed.GetValue(noReport) ? null : Filming.Request(file.Case.Circuit) };
        SimulationResult result = terminal.WithProgress("Simulating", progress =>
            Simulation.Run(file.Case, options with { Progress = progress, OnRow = csv.WriteRow }, terminal.Cancellation));
        terminal.Warn(result.Warnings);

        var measured = Measurements.Of(result);
        JsonObject summary = RunSummary.Of(result, measured, [.. file.Warnings, .. result.Warnings]);
        output.Add("summary.json", summary.ToText() + "\n");
        if (!parsed.GetValue(noReport))
        {
            var report = Report.Of(result, measured, new() { Warnings = file.Warnings }, terminal.Cancellation);
            output.Add("report.html", report.Html);
            foreach ((string name, string svg) in report.Figures)
                output.Add(name, svg);
        }
        terminal.Cancellation.ThrowIfCancellationRequested();
        output.Commit();

        if (parsed.GetValue(json))
            terminal.Say(summary);
        else
            Print(terminal, result, measured, Path.Combine(destination, parsed.GetValue(noReport) ? "waveforms.csv" : "report.html"));
        return measured.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static void Print(Terminal terminal, SimulationResult result, Measurements measured, string path)
    {
        if (result.Case.Title is { } title)
            terminal.Say($"{title}\n");
        terminal.Say(RunTables.Figures(measured));
        if (measured.Limits.Count > 0)
            terminal.Say(RunTables.Limits(measured));
        foreach (string fit in MeasuredParts.Describe(result.Case.Circuit))
            terminal.Say(fit);
        terminal.Say(RunTables.Energy(result.Energy));
        terminal.Say(RunTables.Grid(result));
        terminal.Say($"Wrote {path}");
    }
}
