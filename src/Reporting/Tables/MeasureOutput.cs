using System.Text.Json.Nodes;
using TlTransient.Analysis;

namespace TlTransient.Reporting;

/// <summary>What a netlist's <c>.meas</c> cards find. Their values are in SI units.</summary>
internal static class MeasureOutput
{
    public static JsonObject Summary(IEnumerable<MeasureResult> results) =>
        new(results.Select(result => KeyValuePair.Create(result.Name, (JsonNode?)result.Value)));

    public static IEnumerable<string> Warnings(IEnumerable<MeasureResult> results) =>
        results.Where(result => result.Reason is not null).Select(result =>
            $"The measure {result.Name} has no value: {result.Reason}.");

    public static TextTable Table(IEnumerable<MeasureResult> results) =>
        new(["measure", "value"], [.. results.Select(result => new[] { result.Name, Show(result) })]);

    public static TextTable Table(IReadOnlyList<(string Step, MeasureResult[] Results)> steps) => new(
        ["step", .. steps[0].Results.Select(result => result.Name)],
        [.. steps.Select(string[] (step) => [step.Step, .. step.Results.Select(Show)])]);

    private static string Show(MeasureResult result) => result.Value is { } value ? Si.Plain(value, 5) : TextTable.None;
}
