using System.Text.Json.Nodes;
using TlTransient.Formats;

namespace TlTransient.Lab;

/// <summary>What the page can show before anything has run: the title, the sliders and the lesson.</summary>
internal static class Setup
{
    public static Reply Of(Experiment experiment) => new("setup")
    {
        ["title"] = experiment.Case.Title,
        ["params"] = Json.Array(experiment.File.Parameters, parameter => new JsonObject
        {
            ["name"] = parameter.Name,
            ["text"] = parameter.Text,
            ["value"] = Json.Number(parameter.Value),
            ["unit"] = parameter.Unit,
            ["range"] = experiment.Lesson?.Sliders.GetValueOrDefault(parameter.Name) is { } range
                ? new JsonObject { ["from"] = range.From, ["to"] = range.To, ["unit"] = range.Unit }
                : null,
        }),
        ["lesson"] = experiment.Lesson is not { } lesson ? null : new JsonObject
        {
            ["text"] = lesson.Text,
            ["question"] = lesson.Question,
            ["choices"] = Json.Array(lesson.Choices),
            ["answer"] = lesson.Answer,
            ["explanation"] = lesson.Explanation,
            ["pause"] = lesson.Pause,
            ["tdr"] = lesson.IsTdr,
            ["readings"] = Json.Array(lesson.Readings.Select(reading => reading.Label)),
            ["trials"] = Json.Array(lesson.Trials, trial => new JsonObject
            {
                ["label"] = trial.Label,
                ["settings"] = Json.Object(trial.Settings, setting => setting.Key, setting => setting.Value),
            }),
        },
    };
}
