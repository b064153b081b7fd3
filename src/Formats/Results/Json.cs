using System.Numerics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace TlTransient.Formats;

/// <summary>The pieces of every JSON result. JSON has no infinity, so a figure that is infinite or undefined is null.</summary>
internal static class Json
{
    // Made once, since it builds a table of every character.
    private static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);

    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number + 0.0) : null;

    /// <summary>[re, im].</summary>
    public static JsonNode? Complex(Complex? value) =>
        value is { } number && System.Numerics.Complex.IsFinite(number)
            ? new JsonArray(Number(number.Real), Number(number.Imaginary))
            : null;

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    public static JsonArray Array(IEnumerable<string> items) => Array(items, item => item);

    /// <summary>An object with one member for each item; where two share a name, the first stands.</summary>
    public static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonNode?> convert) =>
        new(items.DistinctBy(name).Select(item => KeyValuePair.Create(name(item), convert(item))));

    /// <summary>Safe to put inside a page too: the characters that mean something in HTML are escaped.</summary>
    public static string ToText(this JsonNode node, bool indented = true)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, new() { Indented = indented, NewLine = "\n", Encoder = Encoder }))
            node.WriteTo(writer);
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }
}
