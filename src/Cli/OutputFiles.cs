using System.Text;

namespace TlTransient.Cli;

/// <summary>
/// Files that appear together or not at all. Each is written under a passing name and takes its own only at
/// <see cref="Commit"/>, so a run that fails or is interrupted leaves earlier results whole.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly string folder;
    private readonly string? ledger;
    private readonly Dictionary<string, FileStream> staged = [];
    private readonly List<string> madeFolders = [];

    /// <param name="command">
    /// When given, the folder keeps a list of what this command wrote there, and a later run of it clears away those files
    /// that it does not write again, unless they have been changed since.
    /// </param>
    public OutputFiles(string folder, string? command = null) =>
        (this.folder, ledger) =
            (Path.GetFullPath(folder.Length == 0 ? "." : folder), command is null ? null : $".tltransient-{command}");

    /// <summary>Writes one file, whole or not at all.</summary>
    public static void Write(string path, string text)
    {
        if (Path.GetFileName(path).Length == 0)
            throw new InputException($"'{path}' does not name a file.");
        using var files = new OutputFiles(Path.GetDirectoryName(path) ?? "");
        files.Add(Path.GetFileName(path), text);
        files.Commit();
    }

    /// <param name="name">Within the folder; it may name a subfolder.</param>
    public Stream Create(string name)
    {
        string path = Path.Combine(folder, name);
        if (Directory.Exists(path))
            throw new IOException($"'{path}' is a folder.");
        MakeFolder(Path.GetDirectoryName(path)!);
        return staged[name] = new(
            $"{path}.{Path.GetRandomFileName()}.part", FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
    }

    public void Add(string name, string text) => Create(name).Write(Encoding.UTF8.GetBytes(text));

    public void Commit()
    {
        // A full disk shows itself here, before any earlier result is touched.
        foreach (FileStream stream in staged.Values)
            stream.Dispose();
        string[] earlier = ledger is not null && File.Exists(Path.Combine(folder, ledger))
            ? File.ReadAllLines(Path.Combine(folder, ledger))
            : [];
        if (ledger is not null)
        {
            Add(ledger, string.Concat(staged.Select(file => $"{Stamp(file.Value.Name)} {file.Key}\n")));
            staged[ledger].Dispose();
        }
        foreach ((string name, FileStream stream) in staged)
            File.Move(stream.Name, Path.Combine(folder, name), overwrite: true);

        foreach (string[] entry in earlier.Select(line => line.Split(' ', 2))
            .Where(entry => entry.Length == 2 && !staged.ContainsKey(entry[1])))
        {
            string path = Path.GetFullPath(Path.Combine(folder, entry[1]));
            if (path.StartsWith(Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar, StringComparison.Ordinal)
                && File.Exists(path) && Stamp(path) == entry[0])
                File.Delete(path);
        }
        staged.Clear();
        madeFolders.Clear();
    }

    public void Dispose()
    {
        foreach (FileStream stream in staged.Values)
        {
            Quietly(stream.Dispose);
            Quietly(() => File.Delete(stream.Name));
        }
        foreach (string made in Enumerable.Reverse(madeFolders))
            Quietly(() => Directory.Delete(made));
    }

    private static string Stamp(string path) =>
        new FileInfo(path) is var file ? $"{file.Length}:{file.LastWriteTimeUtc.Ticks}" : "";

    // Tidying up must not hide the fault that made it necessary.
    private static void Quietly(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
        }
    }

    private void MakeFolder(string path)
    {
        if (Directory.Exists(path))
            return;
        if (File.Exists(path))
            throw new IOException($"'{path}' is a file, not a folder.");
        MakeFolder(Path.GetDirectoryName(path) ?? throw new IOException($"There is no drive '{path}'."));
        Directory.CreateDirectory(path);
        madeFolders.Add(path);
    }
}
