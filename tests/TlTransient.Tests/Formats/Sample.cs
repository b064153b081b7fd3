using System.Runtime.CompilerServices;
using System.Text;
using TlTransient.Formats;

namespace TlTransient.Tests.Formats;

/// <summary>Short ways to write a case in a test.</summary>
internal static class Sample
{
    public static string CasesFolder => Path.Combine(Path.GetDirectoryName(ThisFile())!, "..", "..", "..", "cases");

    /// <summary>A case of one item, with perhaps some further keys.</summary>
    public static CaseFile Of(string item, string more = "", string? table = null) =>
        CaseFile.Parse($"circuit:\n  - {item}\n{more}", readFile: table is null ? null : _ => Encoding.UTF8.GetBytes(table));

    public static T Part<T>(string item, string more = "", string? table = null) =>
        Assert.IsType<T>(Of(item, more, table).Case.Circuit.Parts[0]);

    public static void Near(double expected, double actual, double relative = 1e-12) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));

    /// <summary>The text must be refused at the place of its one ^, with some words in the message.</summary>
    public static void Refused(string marked, string words, Action<string> read)
    {
        string before = marked[..marked.IndexOf('^')];
        var fault = Assert.Throws<InputException>(() => read(marked.Replace("^", "")));
        Assert.Contains(words, fault.Message);
        Assert.Equal((before.Count('\n') + 1, before.Length - before.LastIndexOf('\n')),
            (fault.Location?.Line, fault.Location?.Column));
    }

    private static string ThisFile([CallerFilePath] string path = "") => path;
}
