using TlTransient.Analysis;
using TlTransient.Solver;

namespace TlTransient.Reporting;

/// <summary>A search for a termination on one page: what to fit, the designs in their order, and before and after.</summary>
internal static class TerminationPage
{
    public static Page Of(Termination search, string? title, IEnumerable<string> warnings)
    {
        (TerminatedDesign best, (SimulationResult before, SimulationResult after)) = (search.Designs[0], search.Results);
        Page page = new Page(title ?? "Termination").Verdict(search.Passed, string.Join(' ', TerminationOutput.Verdict(search)));
        foreach (string warning in warnings)
            page.Warning(warning);
        page.Figure("schematic", SchematicFigure.Draw(after.Case.Circuit, after.Case.Probes).Svg).List(search.Notes);
        page.Section("The designs, best first").Table(TerminationOutput.Designs(search)).Note(TerminationOutput.Legend(search));

        page.Section("Before and after");
        if (TerminationOutput.BeforeAndAfter(search) is { Rows.Count: > 0 } limits)
            page.Table(limits).Note($"{FigureRows.Mark} marks a broken limit.");
        (string Name, TerminatedDesign Design, SimulationResult Result)[] runs =
            before == after ? [("as it is", best, after)] : [("before", search.AsItIs, before), ("after", best, after)];
        foreach ((string name, TerminatedDesign design, _) in runs.Where(run => run.Design.Budget is not null))
        {
            page.Figure(
                OverlaidTraces.FileName($"budget {name}"), BudgetOutput.Bars(design.Budget!), $"Where the watts go, {name}.",
                BudgetOutput.Bars(design.Budget!, Page.PhoneWidth));
        }
        OverlaidTraces.Write(page, "terminate",
            [.. runs.Select(run => new OverlaidRun(
                run.Name, run.Result == after ? new(Palette.Forward, 2.2) : new(Palette.Muted, 1.4), run.Result.Traces)
            {
                Marked = Measurements.Of(run.Result),
            })],
            [.. runs.Select(run => Measurements.Of(run.Result))]);
        return page;
    }
}
