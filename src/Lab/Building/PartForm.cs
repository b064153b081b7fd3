using System.Text.Json.Nodes;
using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Lab;

/// <summary>The fields and the choices by which one part of a draft is changed.</summary>
internal sealed class PartForm(Draft draft, string part)
{
    private static readonly string[] Waves = ["step", "pulse", "sine", "bits"], Families = ["LVCMOS33", "LVCMOS18", "TTL"];

    /// <summary>What a bare number is, under each key.</summary>
    private static readonly Dictionary<string, Dimension> Bare = new()
    {
        ["value"] = Dimension.Resistance,
        ["z"] = Dimension.Resistance,
        ["z0"] = Dimension.Resistance,
        ["length"] = Dimension.Length,
        ["delay"] = Dimension.Time,
    };

    private readonly DrawnItem item = draft.ItemOf(part);

    private Part Own => draft.PartsOf(item)[0];

    private bool IsLumped => item.Key is "shunt" or "series" or "load";

    private MapNode? Keys => item.Value as MapNode;

    /// <summary>Each value that is written, by its keys with dots between.</summary>
    private IEnumerable<(string Path, Node Value)> Written =>
        item.Value is TextNode ? [("value", item.Value)] : Leaves("", item.Value);

    /// <summary>What is not written, but follows: a line's delay or its length, its speed and its loss.</summary>
    private IEnumerable<(string Path, string Text)> Implied =>
        Own is not Line { Model: { CarriesWaves: true } model } || Keys is null ? [] :
        new (string Path, string Text)[]
        {
            ("length", Si.Format(model.Length, "m", 4)), ("delay", Si.Format(model.Delay, "s", 3)),
            ("vf", Keys.Find("z0") is not null && Keys.Find("er") is null ? "1" : ""),
            ("loss", Keys.Find("z0") is TextNode && model.IsIdeal && Own is Line { Strand: null } ? "0 dB" : ""),
        }.Where(each => each.Text != "" && Keys.Find(each.Path) is null && Keys.Find("profile") is null);

    public JsonObject Describe() => new()
    {
        ["part"] = part,
        ["title"] = Own is Line { Strand.Bundle.Name: var bundle } ? bundle : item.Key is "driver" or "receiver"
            ? part.Split('.')[0] : Own.Name,
        ["fields"] = Json.Array(Written.Select(each => (each.Path, Text: draft.TextOf(each.Value))).Concat(Implied), each =>
        {
            Quantity? seen = Measure(each.Path, each.Text);
            return new JsonObject
            {
                ["name"] = each.Path,
                ["text"] = each.Text,
                ["value"] = Json.Number(seen?.Value),
                ["unit"] = seen?.Dimension.Unit ?? ""
            };
        }),
        ["kinds"] = Json.Array(IsLumped
            ? new Additions(draft).Elements.Select(each => each.Kind) : item.Key == "source" ? Waves : []),
        ["kind"] = Own switch
        {
            Source => Keys!.Find("prbs") is not null ? "bits" : Waves.FirstOrDefault(wave => Keys.Find(wave) is not null),
            Lumped { Element: Resistor { Ohms: var ohms } } => ohms == 0 ? "short" : double.IsInfinity(ohms)
                ? "open" : "resistor",
            Lumped { Element: var element } => element switch
            {
                Capacitor => "capacitor",
                Inductor => "coil",
                Diode => "diode",
                TimedSwitch => "switch",
                _ => null,
            },
            _ => null,
        },
        ["families"] = Json.Array(item.Key is "load" or "shunt" && item.Node[0] != Circuit.UnnamedMark ? Families : []),
        ["family"] = Families.FirstOrDefault(family => draft.File.Case.Limits.Any(limit =>
            limit.Probe == $"v({item.Node})" && limit.Thresholds == LogicLevels.Families[family])),
    };

    /// <summary>Where a new value goes, and as what. A line keeps whichever of its length and its delay is written.</summary>
    /// <returns>The value that is written there, if one is.</returns>
    public (string Path, Node? Value, string Text) Aim(string path, string text)
    {
        if (Written.FirstOrDefault(each => each.Path == path).Value is { } own)
            return (path, own, text);
        if (Own is not Line line || path is not ("length" or "delay"))
            return (path, null, text);
        double wanted = Require.Positive(Quantity.Parse(text, Bare[path]), path, Bare[path].Unit);
        return Stretch(wanted / (path == "length" ? line.Model.Length : line.Model.Delay), digits: 4);
    }

    public (string Path, Node? Value, string Text) Stretch(double factor, int digits)
    {
        (string path, Node? value) = Written.FirstOrDefault(each => each.Path is "length" or "delay");
        return value is not null && Measure(path, draft.TextOf(value)) is var (size, dimension)
            ? (path, value, dimension.Unit is "m" or "s" && size * factor is < 0.1 or >= 1000
                ? Si.Format(size * factor, dimension.Unit, digits) : $"{Si.Plain(size * factor, digits)} {dimension.Unit}")
            : throw new InputException("This line's length is not a plain value. Change it in the text.");
    }

    public Draft With(string path, Node? value, string text) => draft.After(value is null
        ? draft.Edits().Set(Keys ?? throw new InputException($"{part} has no {path}."), path, YamlEdits.Quoted(text))
        : draft.Edits().Replace(value, YamlEdits.Quoted(text)));

    /// <summary>As another kind of element, or of source. Its name stays, and a source's size and impedance.</summary>
    public Draft As(string kind)
    {
        Additions usual = new(draft);
        string Kept(params string[] keys) => string.Concat(keys.Where(key => Keys?.Find(key) is TextNode)
            .Select(key => $", {key}: {YamlEdits.Quoted(((TextNode)Keys!.Find(key)!).Text)}"));
        string yaml = IsLumped ? usual.Elements.Single(each => each.Kind == kind).Yaml : "";
        if (!IsLumped)
        {
            string size = Waves.Concat(["dc", "prbs"]).Select(Keys!.Find).OfType<TextNode>().FirstOrDefault(word =>
                !draft.TextOf(word).EndsWith('W'))?.Text ?? "10 V";
            yaml = $"{{{usual.Waveform(kind, YamlEdits.Quoted(size))}{Kept("z", "name")}}}";
        }
        else if (Kept("name", "rail") is not "" and var rest)
        {
            yaml = $"{{{(yaml[0] == '{' ? yaml[1..^1] : $"z: {yaml}")}{rest}}}";
        }
        return draft.After(draft.Edits().Replace(item.List.Items[item.Index], $"{item.Key}: {yaml}"));
    }

    /// <summary>With a logic limit on its node; or with none, for an empty family.</summary>
    public Draft Judged(string family)
    {
        (string probe, YamlEdits edits) = ($"v({item.Node})", draft.Edits());
        if (draft.Root.Find("limits") is not MapNode limits)
            return family == ""
                ? draft : draft.After(edits.Set(draft.Root, "limits", $"{{{YamlEdits.Quoted(probe)}: {{logic: {family}}}}}"));
        if (family != "")
        {
            return draft.After(limits.Find(probe) is MapNode own ? edits.Set(own, "logic", family)
                : edits.Set(limits, YamlEdits.Quoted(probe), $"{{logic: {family}}}"));
        }

        // What is left empty goes too.
        if (limits.Find(probe) is not MapNode bounds || bounds.Find("logic") is null)
            return draft;
        (MapNode owner, string key) = new[] { (bounds, "logic"), (limits, probe), (draft.Root, "limits") }
            .First(level => level.Item1.Entries.Count > 1);
        return draft.After(
            edits.Remove(owner, owner.Entries.Index().First(entry => ReferenceEquals(entry.Item.Value, owner.Find(key))).Index));
    }

    private static IEnumerable<(string Path, Node Value)> Leaves(string path, Node node) => node is MapNode map
        ? map.Entries.Where(entry => entry.Key.Text is not ("name" or "ibis" or "touchstone"))
            .SelectMany(entry => Leaves($"{path}.{entry.Key.Text.ToLowerInvariant()}".TrimStart('.'), entry.Value))
        : node is TextNode { Text: not "" } ? [(path, node)] : [];

    private static Quantity? Measure(string path, string text)
    {
        try
        {
            return Quantity.Read(text, [.. LessonReader.Slid.Prepend(Bare.GetValueOrDefault(path, Dimension.Number)).Distinct()]);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
