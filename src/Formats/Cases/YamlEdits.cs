using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace TlTransient.Formats;

/// <summary>Changes to a document's text that leave the rest of it as it is, with its layout and its comments.</summary>
internal sealed partial class YamlEdits(string text)
{
    private readonly List<(int From, int To, string Text)> edits = [];

    public static string Quoted(string value) => Plain().IsMatch(value) ? value : $"'{value.Replace("'", "''")}'";

    /// <param name="yaml">On one line.</param>
    public YamlEdits Replace(Node value, string yaml) => Add(value.Span.From, value.Span.To, yaml);

    /// <summary>Gives a key a value, and adds the key if it is not there.</summary>
    public YamlEdits Set(MapNode map, string key, string yaml)
    {
        if (map.Entries.Index().FirstOrDefault(entry => entry.Item.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase))
            is { Item: ({ } own, var value) })
        {
            return value.Span.From == value.Span.To || value.At.Line > own.At.Line && value is not TextNode
                ? Add(own.Span.From, value.Span.From == value.Span.To
                    ? text.IndexOf(':', own.Span.To) + 1 : value.Span.To, $"{key}: {yaml}")
                : Replace(value, yaml);
        }
        return Insert(map, Spans(map), map.Entries.Count, [$"{key}: {yaml}"]);
    }

    public YamlEdits Insert(ListNode list, int index, params string[] items) => Insert(list, Spans(list), index, items);

    /// <summary>An item of a list, or an entry of a mapping.</summary>
    public YamlEdits Remove(Node owner, int index)
    {
        (int From, int To)[] spans = Spans(owner);
        (int from, int to) = spans[index];
        if (owner.IsFlow)
        {
            return index > 0 ? Add(spans[index - 1].To, to, "")
                : Add(from, Comma().Match(text, to) is { Success: true } comma ? to + comma.Length : to, "");
        }
        return Add(LineStart(from), Math.Min(text.Length, LineEnd(to) + 1), "");
    }

    /// <summary>Those at one place come out in the order in which they were made.</summary>
    public override string ToString() => edits.Index().OrderByDescending(edit => (edit.Item.From, edit.Item.To, edit.Index))
        .Aggregate(text, (whole, edit) => whole[..edit.Item.From] + edit.Item.Text + whole[edit.Item.To..]);

    private static (int From, int To)[] Spans(Node owner) => owner is MapNode map
        ? [.. map.Entries.Select(entry => (entry.Key.Span.From, Math.Max(entry.Key.Span.To, entry.Value.Span.To)))]
        : [.. ((ListNode)owner).Items.Select(item => item.Span)];

    private YamlEdits Insert(Node owner, (int From, int To)[] spans, int index, string[] items)
    {
        if (owner.IsFlow)
        {
            int at = index > 0 ? spans[index - 1].To : owner.Span.From + 1;
            return Add(at, at, index > 0
                ? $", {string.Join(", ", items)}" : string.Join(", ", items) + (spans.Length > 0 ? ", " : ""));
        }
        string lead = owner is ListNode ? $"{new string(' ', owner.At.Column - 1)}- " : new(' ', owner.At.Column - 1);
        int place = index > 0 ? LineEnd(spans[index - 1].To - 1) : LineStart(owner.Span.From);
        return Add(place, place, string.Concat(items.Select(item => index > 0 ? $"\n{lead}{item}" : $"{lead}{item}\n")));
    }

    // A comment in what is replaced moves to a line of its own, above.
    private YamlEdits Add(int from, int to, string words)
    {
        int start = LineStart(from);
        if (text.AsSpan(from, to - from).Contains('#'))
        {
            edits.AddRange(Comments().Where(at => at >= from && at < to)
                .Select(at => (start, start, $"{new string(' ', Depth(start))}{text[at..LineEnd(at)]}\n")));
        }
        edits.Add((from, to, words));
        return this;
    }

    private IEnumerable<int> Comments()
    {
        for (Scanner scanner = new(new StringReader(text), skipComments: false); scanner.MoveNext();)
        {
            if (scanner.Current is Comment comment)
                yield return (int)comment.Start.Index;
        }
    }

    private int LineStart(int at) => at == 0 ? 0 : text.LastIndexOf('\n', at - 1) + 1;

    private int LineEnd(int at) => text.IndexOf('\n', at) is >= 0 and var end ? end : text.Length;

    private int Depth(int lineStart) => text.AsSpan(lineStart).IndexOfAnyExcept(' ');

    [GeneratedRegex(@"^([\w$]|-[\d.])[\w .+|/%()@$-]*$")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\G\s*,[ ]*")]
    private static partial Regex Comma();
}
