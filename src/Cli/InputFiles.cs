namespace TlTransient.Cli;

/// <summary>The files that a command has read, known by whichever path or link leads to them.</summary>
internal sealed class InputFiles(IEnumerable<string> paths)
{
    private readonly HashSet<string> known =
        new(paths.Select(Resolve), OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    public bool Contains(string path) => known.Contains(Resolve(path));

    private static string Resolve(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var file = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(path)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
