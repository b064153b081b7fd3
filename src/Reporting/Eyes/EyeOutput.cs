using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using static TlTransient.Reporting.Captions;

namespace TlTransient.Reporting;

/// <summary>Eyes in words, in a table, in JSON and on a page.</summary>
internal static class EyeOutput
{
    private const string Glossary =
        "Height is the largest gap between the lowest one and the highest zero, and is negative if the "
        + "eye is shut. Width is for how long every bit is on its own side of the threshold, and jitter is "
        + "the rest of the interval.";

    /// <summary>The worst first. But a common mode and those at a source come last, and a pair's before single wires'.</summary>
    public static Eye[] Ranked(EyeStudy study) =>
        [.. study.Eyes.OrderBy(eye => (Kind(eye), eye.Height))];

    public static string Verdict(Eye eye) => Math.Abs(eye.Height) < 1e-6 * (eye.Fold.Most - eye.Fold.Least)
        ? $"The eye at {eye.Probe.Label} is shut: at the best time, some ones are no higher than some zeros."
        : eye.Height <= 0
        ? $"The eye at {eye.Probe.Label} is shut: at the best time, some ones are "
            + $"{Value(-eye.Height, eye.Probe.Unit)} under some zeros."
        : $"The eye at {eye.Probe.Label} is {Value(eye.Height, eye.Probe.Unit)} high" + (eye.Width > 0
            ? $" and {Value(eye.Width, "s")} wide, of an interval of {Value(eye.Interval, "s")}."
            : ", but its opening misses the level midway between the settled ones.");

    public static IEnumerable<string> Findings(EyeStudy study)
    {
        if (Ranked(study) is not [var worst, ..])
            yield break;
        int others = study.Eyes.Count(eye => eye != worst && Kind(eye) == Kind(worst));
        yield return Verdict(worst) + (others > 0 ? $" It is the lowest of {others + 1} like it." : "");
        if (worst is { Height: > 0, WorstCase: { } limit } && limit.Height < 0.99 * worst.Height)
        {
            yield return $"The worst of all patterns "
                + $"{(limit.Height > 0 ? $"leaves {Value(limit.Height, worst.Probe.Unit)}" : "shuts it")}.";
        }
    }

    public static TextTable Table(EyeStudy study) => new TextTable(
        ["probe", "height", "width", "jitter", "sampled at", "worst-case height", "bits"],
        [.. study.Eyes.Select(eye => new[]
        {
            eye.Probe.Label, TextTable.Quantity(eye.Height, eye.Probe.Unit, 3), TextTable.Quantity(eye.Width, "s", 3),
            TextTable.Quantity(eye.Jitter < 1e-4 * eye.Interval ? 0 : eye.Jitter, "s", 3),
                TextTable.Quantity(eye.SamplingTime, "s"),
            TextTable.Quantity(eye.WorstCase?.Height, eye.Probe.Unit, 3), $"{eye.Bits}",
        })]).WithoutEmptyColumns();

    public static IEnumerable<string> Notes(EyeStudy study) =>
    [
        .. Ranked(study) is [{ WorstCase: (_, { Length: > 1 } pattern, var cursor) } worst, ..]
            ? [$"The worst pattern at {worst.Probe.Label} is {pattern[..cursor]}[{pattern[cursor]}]{pattern[(cursor + 1)..]}, "
                + "where the symbol in brackets suffers."]
            : (string[])[],
        study.IsSummed ? "The circuit is linear, so the bits are added up from one simulated edge of each stream."
            : "The bits were run, since the circuit is not linear or more moves in it than streams of one rate. So "
                + "there is no worst case.",
        .. study.Notes,
    ];

    public static JsonObject Summary(Case source, EyeStudy study, Measurements masks, IEnumerable<string> warnings) => new()
    {
        ["title"] = source.Title,
        ["passed"] = masks.Passed,
        ["method"] = study.IsSummed ? "sum" : "run",
        ["eyes"] = Json.Object(study.Eyes, eye => eye.Probe.Label, eye => new JsonObject
        {
            ["unit"] = eye.Probe.Unit,
            ["height"] = Json.Number(eye.Height),
            ["width"] = Json.Number(eye.Width),
            ["jitter"] = Json.Number(eye.Jitter),
            ["interval"] = eye.Interval,
            ["sampling_time"] = Json.Number(eye.SamplingTime),
            ["thresholds"] = Json.Array(eye.Thresholds, level => Json.Number(level)),
            ["bits"] = eye.Bits,
            ["worst_case_height"] = Json.Number(eye.WorstCase?.Height),
            ["worst_pattern"] = eye.WorstCase?.Pattern,
            ["worst_pattern_cursor"] = eye.WorstCase?.Cursor,
        }),
        ["limits"] = Json.Array(masks.Limits, RunSummary.Of),
        ["notes"] = Json.Array(study.Notes),
        ["warnings"] = Json.Array(warnings),
    };

    public static Page Alone(Case source, EyeStudy study, Measurements masks, IEnumerable<string> warnings)
    {
        Page page = new Page(source.Title ?? "Eye diagram").Section("Findings").List(Findings(study));
        foreach (string warning in warnings)
            page.Warning(warning);
        if (masks.Limits.Count > 0)
            page.Verdict(masks.Passed, masks.Passed ? "Every mask fits." : "A mask does not fit.").Table(RunTables.Limits(masks));
        Write(page, source, study, mostDrawn: 8);
        return page.Section("Schematic").Figure("schematic", SchematicFigure.Draw(source.Circuit, source.Probes).Svg);
    }

    public static void Write(Page page, Case source, EyeStudy study, int mostDrawn)
    {
        page.Section(study.Eyes.Count > 1 ? "Eyes" : "Eye");
        foreach (Eye eye in Ranked(study).Take(mostDrawn))
            page.Figure($"eye-{eye.Probe.Label}".TrimEnd(')'), EyeFigure.Of(eye, MaskOf(source, eye)), Verdict(eye));
        page.Table(Table(study)).Note(string.Join(' ', Notes(study).Prepend(Glossary)));
    }

    private static (bool, bool, bool, bool) Kind(Eye eye) => (eye.Probe is PairProbe { IsCommon: true }, eye.IsAtSource,
        eye.Probe.Signal != Signal.Voltage, eye.Probe is not (NodeProbe { Nodes.Minus: not Circuit.Ground } or PairProbe));

    public static EyeMask? MaskOf(Case source, Eye eye) =>
        source.Limits.FirstOrDefault(limit => limit.Probe == eye.Probe.Label && limit.MaskSize is not null)?.MaskSize;
}
