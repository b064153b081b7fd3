using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Lab;

/// <summary>
/// One message to the page: JSON, with its long arrays beside it as bytes. Page/types.d.ts describes each kind.
/// </summary>
internal sealed class Reply(string kind)
{
    private readonly List<byte> data = [];

    public string Kind => kind;

    public JsonObject Body { get; } = new() { ["kind"] = kind };

    public Span<byte> Data => CollectionsMarshal.AsSpan(data);

    public JsonNode? this[string name]
    {
        get => Body[name];
        set => Body[name] = value;
    }

    public static Reply File(string name, byte[] bytes)
    {
        Reply reply = new("file") { ["name"] = name };
        reply.data.AddRange(bytes);
        return reply;
    }

    public static JsonObject Table(TextTable table) => new()
    {
        ["header"] = Json.Array(table.Header),
        ["rows"] = Json.Array(table.Rows, Json.Array),
        ["labels"] = table.LabelColumns,
    };

    /// <summary>Stores numbers, and returns what stands for them in the JSON: their first byte and their count.</summary>
    public JsonObject Attach(float[] numbers)
    {
        if (Array.Exists(numbers, float.IsInfinity))
            throw new InputException("The values are too large for the lab to draw. Keep them below 1e38.");
        JsonObject place = new() { ["floats"] = new JsonArray(data.Count, numbers.Length) };
        data.AddRange(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return place;
    }

    public JsonObject Attach(IReadOnlyList<double> numbers)
    {
        double[] wide = numbers as double[] ?? [.. numbers];
        float[] narrow = new float[wide.Length];
        for (int k = 0; k < wide.Length; k++)
            narrow[k] = (float)wide[k];
        return Attach(narrow);
    }

    public string ToText() => Body.ToText(indented: false);
}
