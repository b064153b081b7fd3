using System.Globalization;
using System.Text;

namespace TlTransient.Reporting;

/// <summary>Text and numbers as they go into SVG and HTML.</summary>
internal static class Markup
{
    /// <summary>Safe as content and inside a quoted attribute. What XML forbids altogether becomes a space.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (Rune letter in text.EnumerateRunes())
        {
            safe.Append(letter.Value switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\'' => "&#39;",
                < ' ' or 0xfffe or 0xffff => " ",
                _ => letter.ToString(),
            });
        }
        return safe.ToString();
    }

    /// <summary>A coordinate, to a tenth of a pixel.</summary>
    public static string Px(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>A style sheet or a script that is embedded in this assembly, by its file name.</summary>
    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
