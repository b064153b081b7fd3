using System.CommandLine;
using TlTransient.Formats;

namespace TlTransient.Cli;

/// <summary>The options that give evenly spaced frequencies.</summary>
/// <param name="usual">Where the range comes from if it is left out, in words; null if it must be given.</param>
internal sealed class FrequencyOptions(bool takesZero, string? usual = null)
{
    private const int MostPoints = 100_000;

    private readonly QuantityOption from = new("--from", Dimension.Frequency, $"The first frequency.{usual}")
    {
        Required = usual is null,
        IsPositive = !takesZero,
    };

    private readonly QuantityOption to = new("--to", Dimension.Frequency, "The last frequency.") { Required = usual is null };
    private readonly Option<int> points =
        new("--points") { Description = "How many frequencies, evenly spaced.", DefaultValueFactory = _ => 201 };

    public IEnumerable<Symbol> Symbols => [from, to, points];

    /// <param name="range">Stands in for an end that is not given.</param>
    public double[] Read(ParseResult parsed, double raiseLimits, (double From, double To)? range = null)
    {
        if ((from.Read(parsed) ?? range?.From, to.Read(parsed) ?? range?.To) is not ({ } first, { } last))
            throw new InputException("The case has no frequency to sweep round. Give a band, as in --from 14MHz --to 14.35MHz.");
        int count = parsed.GetValue(points);
        if (count < 1 || count > MostPoints * raiseLimits)
            throw new InputException($"--points must be from 1 to the limit of {MostPoints}, which --raise-limits raises.");
        if (count == 1 && first != last)
            throw new InputException("--points 1 is one frequency. Give it as both --from and --to.");
        return first >= 0 && (count == 1 || first < last)
            ? [.. Enumerable.Range(0, count).Select(k => first + ((last - first) * k / Math.Max(1, count - 1)))]
            : throw new InputException(
                $"--from must be {(takesZero ? "from zero to " : "")}below --to; or the two may be equal, with --points 1.");
    }
}
