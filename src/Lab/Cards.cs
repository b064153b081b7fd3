using System.Numerics;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Lab;

/// <summary>The measurements that take runs of their own. Each is one of the commands' own.</summary>
internal static class Cards
{
    private const int MostLines = 6;

    private static readonly (string Figure, string Label)[] Rows =
    [
        ("zin", "Zin"), ("gamma_in", "Γ at the input"), ("gamma_out", "Γ at the far end"),
        ("vswr_in", "VSWR at the input"), ("vswr_out", "VSWR at the far end"),
        ("forward_in", "Forward power at the input"), ("reflected_in", "Reflected power at the input"),
        ("power_in", "Net power at the input"), ("power_out", "Net power at the far end"),
    ];

    /// <summary>The same check that a report makes. Null unless a sine drives a line.</summary>
    public static Reply? Steady(Experiment experiment, SimulationResult result)
    {
        if (SineSections.Of(result, CancellationToken.None) is not { } sections)
            return null;
        Reply reply = new("steady") { ["lines"] = new JsonArray(), ["readings"] = new JsonArray() };
        if (sections.Check is not { Status: CheckStatus.Compared } check)
        {
            reply["verdict"] = $"{sections.Excuse}{string.Join(' ', sections.Check?.Notes ?? [])}";
            return reply;
        }
        reply["verdict"] = string.Join('\n', [sections.Findings().Last(), .. check.Notes]);
        reply["findings"] = Json.Array(experiment.Lesson is not null ? []
            : Findings.BrokenLimits(Measurements.Of(result)).Concat(sections.Findings().SkipLast(1)));
        if (check.Budget is { } budget)
        {
            TextTable[] tables = [BudgetOutput.Table(budget), BudgetOutput.TunerParts(check.Tuners, budget)];
            reply["budget"] = Json.Array(tables.Where(table => table.Rows.Count > 0), Reply.Table);
            reply["match"] = MatchPath.Draw(check);
        }
        reply["lines"] = Json.Array(sections.Lines.Take(MostLines), line => new JsonObject
        {
            ["name"] = line.Line.Name,
            ["table"] = Reply.Table(new(["figure", "simulated", "theory"], [.. Rows.Select(row => Row(line, row))])),
            ["smith"] = SineSections.Smith(line),
            ["places"] = reply.Attach(line.Wave.Fractions),
            ["envelope"] = reply.Attach(line.Wave.Theory),
        });
        reply["readings"] = Json.Array(experiment.Lesson?.Readings ?? [], reading => Readings.Of(reading, check));
        return reply;
    }

    public static Reply Reflectometer(Experiment experiment, RunOptions options)
    {
        TdrResult result = Tdr.FromTransient(experiment.Case, run: options);
        return Card([TdrPlots.Impedance(result) with { Height = 280 }, TdrTables.Faults(result),
            string.Join(' ', [TdrTables.Heading(result), .. result.Warnings])]);
    }

    public static Reply Eyes(Experiment experiment, RunOptions options)
    {
        var study = EyeStudy.Of(experiment.Case, null, options);
        Reply reply = Card(
        [
            .. EyeOutput.Ranked(study).Take(2).Where((eye, k) => k == 0 || !eye.IsAtSource)
                .Select(eye => new Blocks.Picture(EyeFigure.Of(eye, EyeOutput.MaskOf(experiment.Case, eye)))),
            EyeOutput.Table(study),
                string.Join(' ', [.. EyeOutput.Findings(study), .. EyeOutput.Notes(study), .. study.Warnings]),
        ]);
        reply["readings"] = Json.Array(experiment.Lesson?.Readings ?? [], reading => Readings.Of(reading, study));
        return reply;
    }

    public static Reply Swr(Experiment experiment, RunOptions options)
    {
        (double from, double to) = SwrSweep.UsualBand(experiment.Case)
            ?? throw new InputException("SWR is swept about the frequency of a sine. Make the source one.");
        var sweep = SwrSweep.Of(experiment.Case,
            [.. Enumerable.Range(0, 21).Select(k => double.Lerp(from, to, k / 20.0))], options);
        return Card([SwrPage.Ratios(sweep), string.Join(' ', [.. SwrOutput.Findings(sweep), .. sweep.Warnings])]);
    }

    /// <summary>With the text of the case that has the best design fitted, where there is something to fit.</summary>
    public static Reply Terminations(Experiment experiment, RunOptions options)
    {
        var search = Termination.Search(experiment.Case, options: options);
        Reply reply = Card([string.Join(' ', TerminationOutput.Verdict(search)), TerminationOutput.Designs(search),
            string.Join(' ', search.Notes.Append(TerminationOutput.Legend(search)))]);
        if (search.Designs[0] is { Fittings.Length: > 0 } best && experiment.File.Outline is not null)
            reply["fitted"] = FittedYaml.Write(experiment.File, best.Case, best.Fittings, folder: null);
        return reply;
    }

    /// <summary>One sheet and its key, as the worksheet command makes its first.</summary>
    public static Reply Worksheet(Experiment experiment, int seed, RunOptions options)
    {
        var sheet = Exercise.Draw(seed, 1, random =>
            new Variation(random).Of(experiment.Case), new HashSet<string>(), options, default);
        string heading = $"{experiment.Case.Title ?? "A bounce diagram"}. {WorksheetPages.Heading(1, seed)}";
        return Card(
        [
            new Blocks.Heading(heading), WorksheetPages.NameLine, new Blocks.Picture(sheet.Schematic), .. sheet.Tasks,
                new Blocks.Picture(sheet.Blank),
            new Blocks.Heading($"{heading}: the key"), new Blocks.Picture(sheet.Key), .. sheet.Working(), sheet.Proof,
        ]);
    }

    private static Reply Card(IEnumerable<object> contents) => new("card") { ["blocks"] = Blocks.Of(contents) };

    private static string[] Row(LineFigures line, (string Figure, string Label) row)
    {
        (CheckResult check, CheckedFigure figure) = (line.Check, line[row.Figure]);
        string Show(Complex value) =>
            !Complex.IsFinite(value) ? Complex.IsInfinity(value) ? "infinite" : TextTable.None
            : figure.Unit == "ohm" ? SineSections.Ohms(value)
            : !figure.IsComplex ? Captions.Value(Readings.Tidy(value, figure, check).Real, figure.Unit)
            : value.Magnitude < 5e-4 ? "0"
            : $"{Si.Plain(Math.Round(value.Magnitude, 3))} ∠ {Scale.Typeset(Si.Plain(Degrees(value)))}°";
        return [row.Label.Replace("far end", line.Output, StringComparison.Ordinal), Show(figure.Simulated), Show(figure.Theory)];
    }

    // Rounding alone decides between 180 and -180, and the two columns should agree.
    private static double Degrees(Complex value) =>
        Math.Round(double.RadiansToDegrees(value.Phase)) is > -180 and var angle ? angle : 180;
}
