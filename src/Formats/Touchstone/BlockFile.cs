using TlTransient.Analysis;
using TlTransient.Circuits;

namespace TlTransient.Formats;

/// <summary>A Touchstone file as a block, with all that its reading and its fit warn of.</summary>
internal sealed record BlockFile(BlockModel Model, IReadOnlyList<string> Warnings)
{
    /// <summary>A sweep or a slider reads its case anew for each value, and should not fit the file anew.</summary>
    private static Tuple<string, string, BlockFile>[] latest = [];

    public static BlockFile Read(string text, string path)
    {
        const int Kept = 4;
        if (Array.Find(latest, each => each.Item1 == path && each.Item2 == text) is { } known)
            return known.Item3;
        NetworkData data = TouchstoneReader.Read(text, path);
        BlockModel model = new InputLocation(path).Reading("As a block", () => data.ToBlock(Path.GetFileName(path)));
        BlockFile made = new(model, [.. data.Warnings, .. model.Warnings]);
        latest = [new(path, text, made), .. latest.Take(Kept - 1)];
        return made;
    }
}
