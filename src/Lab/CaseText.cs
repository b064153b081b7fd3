using System.Text.RegularExpressions;
using TlTransient.Formats;
using TlTransient.Formats.Spice;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace TlTransient.Lab;

/// <summary>
/// Writes the sliders' values and the clicked probes into a case's text, and leaves its layout and comments alone.
/// </summary>
internal static partial class CaseText
{
    private sealed record Edit(long From, long To, string Text);

    public static string Of(Experiment experiment)
    {
        if (experiment.Settings.Count == 0 && experiment.Added.Count == 0)
            return experiment.Text;
        string text = TextFile.Tidy(experiment.Text, experiment.Name).TrimEnd() + "\n";
        CaseParameter[] changed = [.. experiment.File.Parameters
            .Where(parameter => experiment.Settings.Keys.Contains(parameter.Name, StringComparer.OrdinalIgnoreCase))];
        bool isNetlist = Deck.IsNetlist(experiment.Name, text);
        try
        {
            string written = isNetlist ? NetlistText.WithParameters(text, changed) : InYaml(text, changed, experiment);
            CaseFile again = experiment.Parse(written);
            if (again.Parameters.Zip(experiment.File.Parameters).All(pair => IsSame(pair.First, pair.Second)))
                (text, changed) = (written, []);
            else
                again = experiment.File;
            return text + Remarks(changed, experiment.Added.Select(probe => probe.Label)
                .Except(again.Case.Probes.Select(probe => probe.Label)), isNetlist);
        }
        catch (Exception fault) when (fault is InputException or YamlException)
        {
            return text + Remarks(changed, experiment.Added.Select(probe => probe.Label), isNetlist);
        }
    }

    private static bool IsSame(CaseParameter one, CaseParameter other) =>
        one.Text == other.Text || (one.Value is not null && (one.Value, one.Unit) == (other.Value, other.Unit));

    // What the text cannot hold, as a netlist cannot hold a place on a line, is at least not lost.
    private static string Remarks(CaseParameter[] settings, IEnumerable<string> probes, bool isNetlist) => string.Concat(
        settings.Select(parameter => $"In the lab, {parameter.Name} was {parameter.Text}.")
            .Concat(probes.Select(label => $"In the lab, there was a probe {label}."))
            .Select(remark => $"{(isNetlist ? '*' : '#')} {remark.ReplaceLineEndings(" ")}\n"));

    private static string InYaml(string text, CaseParameter[] changed, Experiment experiment)
    {
        Dictionary<string, List<ParsingEvent>> top = TopLevel(text);
        List<Edit> edits = [];
        foreach (ParsingEvent[] pair in (top.GetValueOrDefault("params") ?? []).Skip(1).Chunk(2))
        {
            if (pair is [Scalar key, var value]
                && changed.FirstOrDefault(parameter => parameter.Name == key.Value) is { } setting)
                edits.Add(new(value.Start.Index, value.End.Index, Quoted(setting.Text)));
        }
        string[] added = [.. experiment.Added.Select(probe => Quoted(probe.Label))];
        string all = $"[{string.Join(", ", experiment.Case.Probes.Select(probe => Quoted(probe.Label)))}]";
        if (added.Length > 0)
        {
            edits.Add(top.GetValueOrDefault("probes") switch
            {
                [SequenceStart { Style: SequenceStyle.Flow }, .., Scalar end, _] =>
                    new(end.End.Index, end.End.Index, string.Concat(added.Select(label => $", {label}"))),
                [SequenceStart, .., Scalar end, _] => new(end.End.Index, end.End.Index, string.Concat(added.Select(
                    label => $"\n{text.Split('\n')[end.Start.Line - 1][..(int)(end.Start.Column - 1)]}{label}"))),
                [Scalar only] => new(only.Start.Index, only.End.Index, only.Value.Length == 0 ? $" {all}" : all),
                _ => new(text.Length, text.Length, $"probes: {all}\n"),
            });
        }
        return edits.OrderByDescending(edit => edit.From)
            .Aggregate(text, (whole, edit) => whole[..(int)edit.From] + edit.Text + whole[(int)edit.To..]);
    }

    /// <summary>The events that make up the value of each top-level key.</summary>
    private static Dictionary<string, List<ParsingEvent>> TopLevel(string text)
    {
        var parser = new Parser(new StringReader(text));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        parser.Consume<MappingStart>();
        Dictionary<string, List<ParsingEvent>> values = new(StringComparer.OrdinalIgnoreCase);
        while (parser.TryConsume<Scalar>(out var key))
        {
            List<ParsingEvent> events = values[key.Value] = [];
            for (int depth = 0; events.Count == 0 || depth > 0; depth += events[^1].NestingIncrease)
                events.Add(parser.Consume<ParsingEvent>());
        }
        return values;
    }

    private static string Quoted(string value) => Plain().IsMatch(value) ? value : $"'{value.Replace("'", "''")}'";

    [GeneratedRegex(@"^(\w|-\d)[\w .+|/%()@-]*$")]
    private static partial Regex Plain();
}
