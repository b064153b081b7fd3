namespace TlTransient.Cli;

/// <summary>The hidden list of what one command wrote in a folder, which tells our files from the user's.</summary>
internal sealed class Ledger(string folder, string command)
{
    private const string Prefix = ".tltransient-";

    private HashSet<string>? ours;

    public string Name => Prefix + command;

    /// <summary>The line for a file, which for now lies at <paramref name="path"/>.</summary>
    public static string Entry(string name, string path) => $"{Stamp(path)} {name}\n";

    /// <summary>Whether any command wrote it: several may share a folder, and the names of their figures.</summary>
    public bool IsOurs(string name) =>
        (ours ??= [.. Directory.GetFiles(folder, $"{Prefix}*").SelectMany(Read).Select(entry => entry.Name)]).Contains(name);

    /// <summary>The paths of the files that this command wrote last time, and that nobody has changed since.</summary>
    public IEnumerable<string> Unchanged(ICollection<string> except) =>
        from entry in Read(Path.Combine(folder, Name))
        let path = Path.GetFullPath(Path.Combine(folder, entry.Name))
        where !except.Contains(entry.Name) && IsWithin(path) && File.Exists(path) && Stamp(path) == entry.Stamp
        select path;

    private static IEnumerable<(string Stamp, string Name)> Read(string path) =>
        (File.Exists(path) ? File.ReadAllLines(path) : [])
            .Select(line => line.Split(' ', 2)).Where(words => words.Length == 2).Select(words => (words[0], words[1]));

    private static string Stamp(string path) =>
        new FileInfo(path) is var file ? $"{file.Length}:{file.LastWriteTimeUtc.Ticks}" : "";

    private bool IsWithin(string path) =>
        path.StartsWith(Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar, StringComparison.Ordinal);
}
