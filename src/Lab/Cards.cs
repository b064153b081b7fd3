using System.Numerics;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;

namespace TlTransient.Lab;

/// <summary>The measurements that take runs of their own: a sine's steady state, and the reflectometer.</summary>
internal static class Cards
{
    private const int MostLines = 6, MostPoints = 20_000;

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
            ["table"] = Reply.Table(new(["", "simulated", "theory"], [.. Rows.Select(row => Row(line, row))])),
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
        Plot plot = TdrPlots.Impedance(result) with { Height = 280 };
        return new("tdr")
        {
            ["heading"] = string.Join(' ', [TdrTables.Heading(result), .. result.Warnings]),
            ["table"] = result.Faults.Count > 0 ? Reply.Table(TdrTables.Faults(result)) : null,
            ["plot"] = PlotData.Of([plot], MostPoints)[0],
        };
    }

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
