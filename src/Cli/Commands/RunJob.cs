using System.Globalization;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Cli;

/// <summary>What a run has to say once its files are in place.</summary>
/// <param name="MainTable">The file to point at when there is no report.</param>
internal sealed record RunOutcome(JsonObject Summary, Action Print, string MainTable, bool Passed = true);

/// <summary>The work of the run command: one case, or each step of a netlist.</summary>
internal sealed record RunJob(OutputFiles Output, Terminal Terminal, RunOptions Options, bool Reports, bool Raw)
{
    private CancellationToken Cancellation => Terminal.Cancellation;

    public RunOutcome Single(CaseFile file, Overlay[] overlays, Probe? along)
    {
        Terminal.Warn(file.Warnings);
        var files = new RunFiles(Output, Raw);
        AcResponse? response = file.Ac is null ? null
            : Terminal.WithProgress("Solving", progress => files.Ac(file, Options with { Progress = progress }, Cancellation));
        if (!file.AsksForTransient)
            return AcAlone(file.Case.Title, [("", response!)], file.Warnings, AcOutput.Summary(response!), "ac.csv");

        RunOptions options = Simulation.ForDrawing(Options, Reports);
        SimulationResult result = Terminal.WithProgress("Simulating", progress =>
            files.Transient(file, options with { Progress = progress }, Cancellation));
        string[] misses = [.. OverlayOptions.Misses(overlays, result.Stop)];
        var measured = Measurements.Of(result, Cancellation);
        MeasureResult[] asked = file.Measures.Of(result, Options, Cancellation);
        misses = [.. misses, .. MeasureOutput.Warnings(asked),
            .. measured.Limits.Where(limit => limit is { Passed: false, Limit.IsAdvice: true })
            .Select(limit =>
                $"{limit.Limit.Probe} fails its receiver's thresholds. For that to fail the run, give the "
                    + "receiver logic: true.")];
        Terminal.Warn([.. misses, .. result.Warnings]);
        JsonObject summary = RunSummary.Of(result, measured, [.. file.Warnings, .. misses, .. result.Warnings]);
        summary["measurements"] = MeasureOutput.Summary(asked);
        if (response is not null)
            summary["ac"] = AcOutput.Summary(response);
        if (Reports)
        {
            ReportOptions extras =
                new()
                {
                    Warnings = [.. file.Warnings, .. misses],
                    Overlays = overlays,
                    Response = response,
                    Along = along,
                    Measures = asked
                };
            var report = Report.Of(result, measured, extras, Cancellation);
            Output.Add("report.html", report.Html);
            foreach ((string name, string svg) in report.Figures)
                Output.Add(name, svg);
        }
        return new(summary, () => Print(result, measured, asked, response), "waveforms.csv",
            measured.Limits.All(limit => limit.Passed || limit.Limit.IsAdvice));
    }

    /// <summary>Each step's rows go to files of its own, numbered from 1, and the report is the sweep's.</summary>
    public RunOutcome Stepped(CaseSweep job)
    {
        Terminal.Warn(job.Heading.Warnings);
        Sweep sweep = job.Sweep;
        List<SweepPoint> points = [];
        List<(string Label, AcResponse Response)> drawn = [];
        List<(string Step, MeasureResult[] Results)> asked = [];
        JsonArray responses = [];
        void RunStep(int index)
        {
            CaseFile file = job.FileAt(sweep.Settings(index));
            var files = new RunFiles(Output, Raw, string.Create(CultureInfo.InvariantCulture, $"-{index + 1}"));
            if (files.Ac(file, Options, Cancellation) is { } response)
            {
                JsonObject figures = AcOutput.Summary(response);
                figures.Insert(0, "step", sweep.Axes.Label(index));
                responses.Add((JsonNode)figures);
                drawn.AddRange(SweepTraces.IsKept(sweep.Axes, index) ? [(sweep.Axes.Label(index), response)] : []);
            }
            if (!file.AsksForTransient)
                return;
            SimulationResult result = files.Transient(file, Options, Cancellation);
            points.Add(sweep.PointOf(index, result, Options, Cancellation));
            if (file.Measures.Of(result, Options, Cancellation) is [_, ..] found)
                asked.Add((sweep.Axes.Label(index), found));
        }
        Terminal.WithProgress("Stepping", progress =>
        {
            for (int index = 0; index < sweep.Count; index++)
            {
                Naming(sweep, index, RunStep);
                progress?.Report((index + 1.0) / sweep.Count);
            }
            return sweep.Count;
        });
        if (points.Count == 0)
            return AcAlone(job.Heading.Title, drawn, job.Heading.Warnings, responses, "ac-1.csv");

        var results = new SweepResults(job.Heading, points);
        Terminal.Warn(results.Warnings.Except(job.Heading.Warnings));
        SweepOutput.WriteCsv(results, Output.Create("sweep.csv"));
        JsonObject summary = SweepOutput.Summary(results);
        if (drawn.Count > 0)
            summary["ac"] = responses;
        Terminal.Warn(MeasureOutput.Warnings(asked.SelectMany(step => step.Results)).Distinct());
        if (asked.Count > 0)
            summary["measurements"] =
                Json.Object(asked.DistinctBy(step => step.Step), step => step.Step, step => MeasureOutput.Summary(step.Results));
        if (Reports)
        {
            Page page = SweepPage.Of(results);
            if (asked.Count > 0)
                page.Section("Measures").Table(MeasureOutput.Table(asked));
            if (drawn.Count > 0)
                ResponseSection.Write(page, drawn);
            Output.Add("report.html", page);
        }
        TextTable[] tables = [SweepOutput.Table(results), .. drawn.Count > 0 ? [AcOutput.Table(drawn)] : (TextTable[])[]];
        if (SweepOutput.Power(results) is { Rows.Count: > 0 } power)
            tables = [.. tables, power];
        if (asked.Count > 0)
            tables = [.. tables, MeasureOutput.Table(asked)];
        return new(summary, () => Array.ForEach(tables, Terminal.Say), "sweep.csv", results.Passed);
    }

    private static void Naming(Sweep sweep, int index, Action<int> run)
    {
        try
        {
            run(index);
        }
        catch (InputException fault)
        {
            throw new InputException(sweep.Naming(index, fault)) { Location = fault.Location };
        }
        catch (SimulationException fault)
        {
            throw new SimulationException(sweep.Naming(index, fault));
        }
    }

    private RunOutcome AcAlone(
        string? title, IReadOnlyList<(string, AcResponse)> responses, IReadOnlyList<string> warnings,
        JsonNode figures, string table)
    {
        if (Reports)
            Output.Add("report.html", ResponseSection.Alone(title, responses, warnings));
        JsonObject summary =
            new() { ["title"] = title, ["passed"] = true, ["ac"] = figures, ["warnings"] = Json.Array(warnings) };
        return new(summary, () => Terminal.Say(AcOutput.Table(responses)), table);
    }

    private void Print(SimulationResult result, Measurements measured, MeasureResult[] asked, AcResponse? response)
    {
        Terminal.Say(RunTables.Figures(measured));
        if (RunTables.Logic(measured) is { Rows.Count: > 0 } logic)
            Terminal.Say(logic);
        foreach (TextTable table in CouplingOutput.Tables(measured))
            Terminal.Say(table);
        if (measured.Eyes is { IsValueCreated: true, Value.Study: { Eyes.Count: > 0 } eyes })
        {
            Terminal.Warn(eyes.Warnings.Except(result.Warnings));
            Terminal.Say($"{string.Join(' ', EyeOutput.Findings(eyes))}\n");
        }
        if (asked.Length > 0)
            Terminal.Say(MeasureOutput.Table(asked));
        if (measured.Limits.Count > 0)
            Terminal.Say(RunTables.Limits(measured));
        foreach (string remark in RunTables.Remarks(measured))
            Terminal.Say(remark);
        if (response is not null)
            Terminal.Say(AcOutput.Table([("", response)]));
        foreach (string fit in MeasuredParts.Describe(result.Case.Circuit))
            Terminal.Say(fit);
        Terminal.Say(RunTables.Energy(result.Energy));
        Terminal.Say(RunTables.Grid(result));
    }
}
