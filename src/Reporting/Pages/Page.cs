using System.Globalization;
using System.Text;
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

    private readonly StringBuilder body = new();
    private readonly OrderedDictionary<string, string> figures = [];
    private readonly List<string> scripts = [];
    private bool inSection;

    /// <summary>Each figure as an SVG document, by its path beside the page, such as figures/voltage.svg.</summary>
    public IReadOnlyDictionary<string, string> Figures => figures;

    /// <summary>Starts a section, which runs until the next.</summary>
    public Page Section(string heading)
    {
        Raw($"{(inSection ? "</section>" : "")}<section><h2>{Escape(heading)}</h2>");
        inSection = true;
        return this;
    }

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

    /// <summary>A plot, drawn a second time for phones so that its text stays readable.</summary>
    public Page Figure(string name, Plot plot, string caption = "") =>
        Figure(name, plot.ToSvg(), caption, plot.ToSvg(PhoneWidth));

    /// <param name="name">Of its file, without folder or extension.</param>
    /// <param name="svg">From <see cref="Canvas.ToSvg"/>.</param>
    /// <param name="narrow">What phones show in its place. With none, it scrolls sideways once its text would be too
    /// small.</param>
    public Page Figure(string name, string svg, string caption = "", string? narrow = null)
    {
        string stem = string.Concat(
            name.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-'));
        for (int copy = 1; !figures.TryAdd(copy == 1 ? $"figures/{stem}.svg" : $"figures/{stem}-{copy}.svg", svg);)
            copy++;
        string picture = narrow is null ? Scrolling(svg) : $"<div class=\"wide\">{svg}</div><div class=\"narrow\">{narrow}</div>";
        return Raw($"<figure>{picture}{(caption.Length > 0 ? $"<figcaption>{Escape(caption)}</figcaption>" : "")}</figure>");
    }

    /// <summary>Runs an embedded script, by its file name, once the page has loaded.</summary>
    public Page Script(string name)
    {
        if (!scripts.Contains(name))
            scripts.Add(name);
        return this;
    }

    /// <summary>Markup that is already safe.</summary>
    public Page Raw(string markup)
    {
        body.Append(markup).Append('\n');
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
        {Resource("page.css")}</style>
        </head>
        <body><main>
        <h1>{Escape(title)}</h1>
        {body}{(inSection ? "</section>" : "")}
        </main>
        {string.Concat(scripts.Select(name => $"<script type=\"module\">\n{Resource(name)}</script>\n"))}</body>
        </html>

        """;

    private static string Scrolling(string svg)
    {
        ReadOnlySpan<char> rest = svg.AsSpan(svg.IndexOf("width=\"", StringComparison.Ordinal) + "width=\"".Length);
        double width = double.Parse(rest[..rest.IndexOf('"')], CultureInfo.InvariantCulture);
        return $"<div class=\"scroll\" tabindex=\"0\" style=\"--least: {Px(0.64 * width)}px\">{svg}</div>";
    }
}
