using System.CommandLine;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Cli;

internal sealed class CheckVerb() : Verb("check", "Drive a case with a sine, and compare its steady state with theory.",
    "check cases/first.yaml --frequency 130MHz")
{
    private readonly CaseOptions input = new(takesTolerance: false);
    private readonly QuantityOption frequency =
        new("--frequency", Dimension.Frequency, "The sine's frequency. Default: the case's.");
    private readonly QuantityOption tolerance =
        new("--tolerance", Dimension.Tolerance, "The largest error that passes. Default: 0.1%.") { HelpName = "0.1%" };
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [input.File, frequency, tolerance, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        CaseFile file = input.Load(parsed, terminal, usesStop: false);
        CheckResult check = terminal.WithProgress("Settling", _ =>
            SteadyState.Check(file.Case, frequency.Read(parsed), tolerance.Read(parsed) ?? SteadyState.DefaultTolerance,
                input.RunOptions(parsed), terminal.Cancellation));
        string[] warnings = [.. MeasuredParts.WarnAt(file.Case.Circuit, check.Frequency > 0 ? [check.Frequency] : [])];
        terminal.Warn(warnings);
        if (parsed.GetValue(json))
            terminal.Say(CheckSummary.Of(check, [.. file.CircuitWarnings, .. warnings]));
        else
            Print(terminal, check);
        return check.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static void Print(Terminal terminal, CheckResult check)
    {
        if (check.Budget is { } budget)
            terminal.Say(BudgetOutput.Table(budget));
        if (BudgetOutput.TunerParts(check.Tuners, check.Budget) is { Rows.Count: > 0 } parts)
            terminal.Say(parts);
        if (check.Figures.Count > 0)
            terminal.Say(CheckTables.Figures(check));
        if (check.Power is { } power)
        {
            terminal.Say($"{CheckTables.Heading(power)}\n");
            terminal.Say(CheckTables.Series(power));
            terminal.Say(CheckTables.Losses(power));
            terminal.Say(CheckTables.Delivered(power));
        }
        foreach (string line in check.Tuners.Select(BudgetOutput.Describe).Concat(check.Notes))
            terminal.Say(line);
        terminal.Say(CheckTables.Verdict(check));
    }
}
