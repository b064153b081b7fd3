using System.Text.Json.Nodes;
using TlTransient.Formats;

namespace TlTransient.Lab;

/// <summary>
/// Turns what the visitor does to the schematic into the case's new text. Page/types.d.ts describes each gesture.
/// </summary>
internal static class Pointing
{
    public static Reply Do(Experiment experiment, JsonNode gesture)
    {
        string? Word(string key) => (string?)gesture[key];
        if (Word("add") is { } what)
        {
            (Draft added, string? name) = new Additions(Draft.Of(experiment)).Add(Word("node")!, what);
            return Answer(added, name);
        }
        string part = Word("part")!;
        if (gesture["stretch"] is not null || Word("field") is not null)
        {
            (string Path, Node? Value, string Text) Aim(PartForm form) => Word("field") is { } field
                ? form.Aim(field, Word("text")!) : form.Stretch((double)gesture["stretch"]!, digits: 2);

            // A value that is a param is set as its slider would set it, so a link stays short.
            Draft shown = new(experiment, experiment.File);
            if (Aim(new(shown, part)) is (_, { } value, var text) && shown.ParameterOf(value) is { } parameter)
            {
                Dictionary<string, string> settings = new(experiment.Settings) { [parameter.Name] = text };
                Reply reply = Answer(new(experiment, experiment.Parse(experiment.Text, settings)), part, hasText: false);
                reply["settings"] = Json.Object(settings, setting => setting.Key, setting => setting.Value);
                return reply;
            }
            PartForm form = new(Draft.Of(experiment), part);
            (string path, Node? written, string words) = Aim(form);
            return Answer(form.With(path, written, words), part);
        }
        return Word("kind") is { } kind ? Answer(new PartForm(Draft.Of(experiment), part).As(kind), part)
            : Word("family") is { } family ? Answer(new PartForm(Draft.Of(experiment), part).Judged(family), part)
            : gesture["remove"] is not null && Draft.Of(experiment) is var whole
            ? Answer(new Additions(whole).Remove(whole.ItemOf(part)), null)
            : Answer(new(experiment, experiment.File), part, hasText: false);
    }

    private static Reply Answer(Draft draft, string? part, bool hasText = true) => new("edit")
    {
        ["text"] = hasText ? draft.File.Text : null,
        ["form"] = part is null ? null : new PartForm(draft, part).Describe(),
    };
}
