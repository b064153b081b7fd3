using System.Text;
using System.Text.RegularExpressions;
using TlTransient.Formats;
using Capture = TlTransient.Formats.Capture;

namespace TlTransient.Tests.Formats;

public partial class MutationTests
{
    private static readonly string[] Scraps =
    [
        .. "{}[](),:;-+|$@%#&*!?\"'“\\\t\n .0j/".Select(letter => $"{letter}"),
        "1e59", "1e-59", "1e400", "---\n", "&a ", "*a", ": ", "- ", "||", "\uD800", "😀", "null", "lambda", "x", "Start", "\"\\U",
    ];

    [Fact]
    public void A_damaged_case_gives_a_result_or_a_placed_error()
    {
        foreach (string path in Directory.GetFiles(Sample.CasesFolder, "*.yaml"))
        {
            string text = string.Join('\n', File.ReadLines(path).Where(line => !line.StartsWith('#')));
            Damage(text, 120,
                damaged => CaseFile.Parse(damaged, readFile: name => File.ReadAllBytes(Path.Combine(Sample.CasesFolder, name))));
        }
    }

    [Fact]
    public void A_damaged_profile_gives_a_result_or_a_placed_error() =>
        Damage(File.ReadAllText(Path.Combine(Sample.CasesFolder, "crushed-cable.csv")), 600,
            table => Sample.Of("line: {profile: p}", table: table));

    [Theory]
    [MemberData(nameof(TableTests.Captures), MemberType = typeof(TableTests))]
    public void A_damaged_capture_gives_a_result_or_a_placed_error(string text) =>
        Damage(text, 150, table => _ = Capture.Read(table, "scope.csv").Channels.Sum(channel => channel.Values.Count));

    internal static void Damage(string text, int trials, Action<string> read)
    {
        var random = new Random(text.Length);
        for (int trial = 0; trial < trials; trial++)
        {
            var damaged = new StringBuilder(text);
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(damaged.Length);
                damaged.Remove(at, Math.Min(random.Next(5), damaged.Length - at))
                    .Insert(at, random.Next(4) == 0 ? "" : Scraps[random.Next(Scraps.Length)]);
            }
            Survive(damaged.ToString(), read);
        }

        // Random damage seldom makes a number exactly 0, which is what ends no loop and divides nothing.
        Match[] numbers = [.. Number().Matches(text).Cast<Match>()];
        random.Shuffle(numbers);
        foreach (Match number in numbers.Take(trials / 4))
            Survive($"{text[..number.Index]}0{text[(number.Index + number.Length)..]}", read);
    }

    private static void Survive(string damaged, Action<string> read)
    {
        Exception? error = Record.Exception(() => read(damaged));
        Assert.True(error is null or InputException { Location.Line: > 0 }, $"{damaged}\n{error}");
    }

    [GeneratedRegex(@"(?<![\w.])[\d.]+")]
    private static partial Regex Number();
}
