using System.Text.Json.Nodes;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Lab;

/// <summary>The contents of a card, from top to bottom: sentences, tables, plots and pictures.</summary>
internal static class Blocks
{
    private const int MostPoints = 20_000;

    public static JsonArray Of(IEnumerable<object> contents) =>
        Json.Array(contents.Where(each => each is not TextTable { Rows.Count: 0 }), each => each switch
    {
        TextTable table => new JsonObject { ["table"] = Reply.Table(table) },
        Plot plot => new JsonObject { ["plot"] = PlotData.Of([plot], MostPoints)[0] },
        Picture picture => new JsonObject { ["svg"] = picture.Svg },
        Heading heading => new JsonObject { ["heading"] = heading.Text },
        _ => new JsonObject { ["text"] = (string)each },
    });

    public sealed record Picture(string Svg);

    public sealed record Heading(string Text);
}
