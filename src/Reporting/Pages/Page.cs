using System.Globalization;
using System.Text.Json.Nodes;
using TlTransient.Formats;
using static TlTransient.Reporting.Markup;

namespace TlTransient.Reporting;

/// <summary>
/// One HTML page that needs no other file and no network, written from top to bottom. All text is escaped here.
/// </summary>
internal sealed class Page(string title)
{
    public const double PhoneWidth = 380;

    private const int MostRoomyColumns = 11;

    /// <summary>The points of all its plots, as drawn and as kept for zooming, so that the page stays under 2 MB.</summary>
    private const int PointsDrawn = 36_000, PointsKept = 44_000;

    /// <summary>In the order in which they depend on each other.</summary>
    private static readonly string[] Scripts =
        ["numbers", "axis", "curves", "elements", "saving", "tip", "readings", "plot-drawing", "plot", "animation", "page"];

    // A plot's share of the points is not known until the page is whole, so its markup is made last.
    private readonly List<Func<string>> body = [];
    private readonly OrderedDictionary<string, Lazy<string>> figures = [];
    private readonly List<Plot> plots = [];
    private JsonObject[]? plotData;
    private bool inSection;

    /// <summary>Each figure as an SVG document, by its path beside the page, such as figures/voltage.svg.</summary>
    public IReadOnlyDictionary<string, string> Figures =>
        new OrderedDictionary<string, string>(figures.Select(figure => KeyValuePair.Create(figure.Key, figure.Value.Value)));

    /// <summary>Starts a section, which runs until the next.</summary>
    public Page Section(string heading) => Open("<section>", heading);

    /// <summary>Starts a section that is printed on a sheet of its own.</summary>
    public Page Sheet(string heading) => Open("<section class=\"sheet\">", heading);

    public Page Paragraph(string text) => Raw($"<p>{Escape(text)}</p>");

    /// <summary>Small print, such as a method.</summary>
    public Page Note(string text) => Raw($"<p class=\"note\">{Escape(text)}</p>");

    public Page Warning(string text) => Raw($"<p class=\"warning\">{Escape(text)}</p>");

    public Page Verdict(bool passed, string text) => Raw($"<p class=\"verdict {(passed ? "pass" : "fail")}\">{Escape(text)}</p>");

    public Page List(IEnumerable<string> items) =>
        Raw($"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");

    public Page Table(TextTable table)
    {
        string Class(string text, int column) => column < table.LabelColumns ? " class=\"label\""
            : text is "FAIL" or [.., FigureRows.Mark] ? " class=\"fail\"" : "";
        string Cell(string text, int column, string tag) => $"<{tag}{Class(text, column)}>"
            + $"{Escape(text == TextTable.None ? "–" : column < table.LabelColumns ? text : Scale.Typeset(text))}</{tag}>";
        string Row(IEnumerable<string> cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((text, k) => Cell(text, k, tag)))}</tr>\n";
        string size = table.Header.Count > MostRoomyColumns ? " class=\"dense\"" : "";
        return Raw($"<div class=\"scroll\" tabindex=\"0\"><table{size}><thead>{Row(table.Header, "th")}</thead>"
            + $"<tbody>{string.Concat(table.Rows.Select(row => Row(row, "td")))}</tbody></table></div>");
    }

    /// <summary>Side by side, as far as there is room.</summary>
    public Page Tables(IEnumerable<TextTable> tables) =>
        tables.Aggregate(Raw("<div class=\"beside\">"), (page, table) => page.Table(table)).Raw("</div>");

    /// <summary>A plot as a picture, and the data from which the page's script draws it anew and lets it be explored.</summary>
    /// <param name="frames">For the script that animates it, if one does.</param>
    public Page Figure(string name, Plot plot, string caption = "", JsonObject? frames = null)
    {
        int index = plots.Count;
        plots.Add(plot);
        Lazy<string> svg = new(() => plot.ToSvg(Math.Clamp(
            PointsDrawn / 4 / Math.Max(1, plots.Sum(each => each.Curves.Count(curve => curve.X.Count > 300))), 20, 860)));
        return Figure(name, svg, caption, () =>
        {
            JsonObject data = (plotData ??= PlotData.Of(plots, PointsKept))[index];
            data["frames"] ??= frames;
            return $"{Scrolling(svg.Value)}<script type=\"application/json\">{data.ToText(indented: false)}</script>";
        });
    }

    /// <param name="name">Of its file, without folder or extension.</param>
    /// <param name="svg">From <see cref="Canvas.ToSvg"/>.</param>
    /// <param name="narrow">What phones show in its place. With none, it scrolls sideways once its text would be too
    /// small.</param>
    public Page Figure(string name, string svg, string caption = "", string? narrow = null) =>
        Figure(name, new(() => svg), caption, () =>
            narrow is null ? Scrolling(svg) : $"<div class=\"wide\">{svg}</div><div class=\"narrow\">{narrow}</div>");

    private Page Figure(string name, Lazy<string> svg, string caption, Func<string> picture)
    {
        string stem = string.Concat(
            name.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-'));
        for (int copy = 1; !figures.TryAdd(copy == 1 ? $"figures/{stem}.svg" : $"figures/{stem}-{copy}.svg", svg);)
            copy++;
        string words = caption.Length > 0 ? $"<figcaption>{Escape(caption)}</figcaption>" : "";
        body.Add(() => $"<figure data-name=\"{stem}\">{picture()}{words}</figure>");
        return this;
    }

    private Page Open(string tag, string heading)
    {
        Raw($"{(inSection ? "</section>" : "")}{tag}<h2>{Escape(heading)}</h2>");
        inSection = true;
        return this;
    }

    /// <summary>Markup that is already safe.</summary>
    private Page Raw(string markup)
    {
        body.Add(() => markup);
        return this;
    }

    public string ToHtml() => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <link rel="icon" href="data:,">
        <style>
        {Resource("page.css")}{Resource("plot.css")}</style>
        </head>
        <body><main>
        <h1>{Escape(title)}</h1>
        {string.Join('\n', body.Select(part => part()))}{(inSection ? "</section>" : "")}
        </main>
        <script type="module">
        {string.Join('\n', Scripts.SelectMany(name => Inlined(Resource($"{name}.js"))))}</script>
        </body>
        </html>

        """;

    // The modules become one, in which their names are shared as they stand.
    private static IEnumerable<string> Inlined(string module) => module.Split('\n')
        .Where(line => !line.StartsWith("import ", StringComparison.Ordinal))
        .Select(line => line.StartsWith("export ", StringComparison.Ordinal) ? line["export ".Length..] : line);

    private static string Scrolling(string svg)
    {
        ReadOnlySpan<char> rest = svg.AsSpan(svg.IndexOf("width=\"", StringComparison.Ordinal) + "width=\"".Length);
        double width = double.Parse(rest[..rest.IndexOf('"')], CultureInfo.InvariantCulture);
        return $"<div class=\"scroll\" tabindex=\"0\" style=\"--least: {Px(0.64 * width)}px\">{svg}</div>";
    }
}
