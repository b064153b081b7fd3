using System.CommandLine;
using System.Text.Json.Nodes;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Cli;

internal sealed class WorksheetVerb() : Verb(
    "worksheet", "Make bounce diagrams for a class to fill in, each with its own values, and their key.",
        "worksheet cases/first.yaml --count 3")
{
    private const int MostSheets = 200;

    private readonly CaseOptions input = new();
    private readonly Option<int?> count = new("--count") { Description = "How many sheets. Default: 10.", HelpName = "n" };
    private readonly Option<int?> seed =
        new("--seed") { Description = "The same seed gives the same sheets. Default: 1.", HelpName = "n" };
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "Draw only this param, from these values; repeat it for several. Default: every value, near its own.",
        HelpName = "name=values",
    };

    private readonly Option<string> folder = CaseOptions.Folder("-worksheet");
    private readonly Option<bool> json = CaseOptions.Json();

    protected override IEnumerable<Symbol> Symbols => [input.File, count, seed, vary, folder, json, .. input.Options];

    protected override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        (int sheets, int set, double scale) =
            (parsed.GetValue(count) ?? 10, parsed.GetValue(seed) ?? 1, input.RaiseLimits(parsed));
        if (sheets < 1 || sheets > MostSheets * scale)
            throw new InputException($"--count is from 1 to {MostSheets}. For more, pass --raise-limits FACTOR.");
        CaseFile file = input.Load(parsed, terminal, usesStop: false);
        CaseSweep? grid = parsed.GetValue(vary) is [_, ..] axes
            ? new(file.Paths[0], axes, input.Settings(parsed), [], scale, terminal.Cancellation) : null;
        string destination = parsed.GetValue(folder) ?? CaseOptions.DefaultFolder(file.Paths[0], "-worksheet");
        using var output = new OutputFiles(destination, "worksheet", file.Paths);

        // The user's values are dealt as from a shuffled pack, so that each is used before any comes again.
        (int[] pack, int dealt) = ([.. Enumerable.Range(0, grid?.Sweep.Count ?? 0)], 0);
        new Random(set).Shuffle(pack);
        Case Make(Random random) =>
            grid?.FileAt(grid.Sweep.Settings(pack[dealt++ % pack.Length])).Case ?? new Variation(random).Of(file.Case);
        HashSet<string> had = [];
        Exercise[] exercises = terminal.WithProgress("Drawing sheets", progress => Enumerable.Range(1, sheets).Select(number =>
        {
            progress?.Report((number - 1.0) / sheets);
            return Exercise.Draw(set, number, Make, grid is null ? had : [], input.RunOptions(parsed), terminal.Cancellation);
        }).ToArray());
        int distinct = exercises.DistinctBy(exercise => exercise.Key).Count();
        string[] warnings = distinct < sheets ? [$"Only {distinct} of the {sheets} sheets differ. Give --vary more values."] : [];
        terminal.Warn(warnings);

        string title = file.Case.Title ?? "A bounce diagram";
        output.Add("sheets.html", WorksheetPages.Sheets(title, set, exercises).ToHtml());
        output.Add("key.html", WorksheetPages.Keys(title, set, exercises).ToHtml());
        output.Commit();
        if (parsed.GetValue(json))
        {
            terminal.Say(new JsonObject
            {
                ["seed"] = set,
                ["sheets"] = Json.Array(exercises, exercise => new JsonObject
                {
                    ["error"] = exercise.Error,
                    ["waves"] = Json.Array(exercise.Waves, LatticeOutput.Summary),
                }),
                ["warnings"] = Json.Array(file.CircuitWarnings.Concat(warnings)),
            });
            return ExitCode.Done;
        }
        terminal.Say($"{sheets} sheet{(sheets == 1 ? "" : "s")} of set {set}. Each key agrees with a simulation "
            + $"{Exercise.Within(exercises.Max(exercise => exercise.Error))}.");
        terminal.Say($"Wrote {Path.Combine(destination, "sheets.html")} and key.html");
        return ExitCode.Done;
    }
}
