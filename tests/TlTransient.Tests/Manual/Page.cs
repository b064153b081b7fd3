using System.Text.RegularExpressions;
using TlTransient.Tests.Cli;

namespace TlTransient.Tests.Manual;

/// <summary>The README and the pages of docs/.</summary>
internal static partial class Page
{
    public static IEnumerable<string> All => Directory.GetFiles(Path.Combine(Sandbox.Repository, "docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}").Order().Prepend("README.md");

    public static string Text(string page) => File.ReadAllText(Path.Combine(Sandbox.Repository, page)).ReplaceLineEndings("\n");

    public static IEnumerable<(string Language, string Code)> Blocks(string page) =>
        Fence().Matches(Text(page)).Select(block => (block.Groups[1].Value, block.Groups[2].Value));

    /// <summary>A command's words, as a shell would split them.</summary>
    public static string[] Words(string line) =>
        [.. Word().Matches(line).TakeWhile(word => word.Value is not ("#" or ">")).Select(word => word.Value.Trim('"', '\''))];

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex("""
        "[^"]*"|'[^']*'|\S+
        """)]
    private static partial Regex Word();
}
