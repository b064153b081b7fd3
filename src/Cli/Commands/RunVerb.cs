using System.CommandLine;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Cli;

internal sealed class RunVerb() : Verb(
    "run", "Simulate a case, and write its waveforms, summary and report.",
    "run cases/receiver.yaml --set rs=33 --out results/try")
{
    private readonly CaseOptions input = new(judges: true);
    private readonly OverlayOptions capture = new();
    private readonly AlongOption along = new();
    private readonly Option<string> folder = CaseOptions.Folder();
    private readonly Option<bool> noReport = new("--no-report") { Description = "Leave out report.html and its figures." };
    private readonly Option<bool> raw = new("--raw") { Description = "Write the results as SPICE rawfiles too." };
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols =>
        [input.File, folder, noReport, raw, json, along, .. capture.Symbols, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(input.File);
        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(path);
        CaseFile file = input.Read(parsed);
        if (!file.AsksForTransient)
            input.RefuseTolerance(parsed, "a netlist with only .ac");
        Overlay[] overlays = capture.Read(parsed, input.RaiseLimits(parsed));
        if (overlays.Length > 0 && (parsed.GetValue(noReport) || file.Steps.Count > 0 || !file.AsksForTransient))
        {
            throw new InputException("--overlay draws in the report of one transient run. "
                + "Leave out --no-report; in a netlist, add .tran, and fix what .step varies with --set.");
        }

        bool plotsDistance =
            !parsed.GetValue(noReport) && file is { Steps.Count: 0, AsksForTransient: true, Case.Circuit.Lines.Count: > 0 };
        Probe? target = along.Read(
            parsed, file.Case, plotsDistance ? null : "Only the report of one transient run with lines has distance plots.");
        CaseSweep? steps = file.Steps.Count == 0 ? null
            : new(path, [], input.Settings(parsed), input.Limits(parsed), input.RaiseLimits(parsed), terminal.Cancellation);
        using var output = new OutputFiles(destination, "run", [.. steps?.Paths ?? file.Paths, .. capture.Paths(parsed)]);
        output.Check("summary.json");
        if (!parsed.GetValue(noReport))
            output.Check("report.html");
        var job =
            new RunJob(output, terminal, input.RunOptions(parsed), Reports: !parsed.GetValue(noReport), parsed.GetValue(raw));
        RunOutcome outcome = steps is null ? job.Single(file, overlays, target) : job.Stepped(steps);
        output.Add("summary.json", outcome.Summary.ToText() + "\n");
        terminal.Cancellation.ThrowIfCancellationRequested();
        output.Commit();

        if (parsed.GetValue(json))
        {
            terminal.Say(outcome.Summary);
        }
        else
        {
            if (file.Case.Title is { } title)
                terminal.Say($"{title}\n");
            outcome.Print();
            terminal.Say($"Wrote {Path.Combine(destination, job.Reports ? "report.html" : outcome.MainTable)}");
        }
        return outcome.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
