namespace TlTransient.Formats;

/// <summary>Plain text that goes with a case in the lab's course.</summary>
/// <param name="Answer">As written: the right choice, or an explanation.</param>
internal sealed record Lesson(string? Text, string? Question, IReadOnlyList<string> Choices, string? Answer)
{
    public static readonly string[] Keys = ["text", "question", "choices", "answer"];

    public static Lesson Read(Value block)
    {
        Fields fields = block.Fields(Keys);
        if (!fields.Has("question"))
            fields.Refuse(["choices", "answer"], "needs a question beside it.");
        string[] choices = [.. fields["choices"]?.Items().Select(choice => choice.Prose()) ?? []];
        return new(fields["text"]?.Prose(), fields["question"]?.Prose(), choices, fields["answer"]?.Prose());
    }
}
