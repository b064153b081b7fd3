using TlTransient.Formats;

namespace TlTransient.Cli;

/// <summary>The files of cases/, and the schema, which ship inside the command.</summary>
internal static class Examples
{
    public const string SchemaFile = "case.schema.json";

    private const string Folder = "cases/";

    // A build on Windows names the files in subfolders with backslashes.
    private static readonly Dictionary<string, string> Resources = typeof(Examples).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(name => name[Folder.Length..].Replace('\\', '/'));

    /// <summary>The cases and the netlists, as paths within cases/. Those in subfolders come last.</summary>
    public static IEnumerable<string> Paths => Resources.Keys.Where(path => Path.GetExtension(path) is ".yaml" or ".cir")
        .OrderBy(path => path.Contains('/')).ThenBy(path => path, StringComparer.Ordinal);

    public static byte[] Schema => Bytes(SchemaFile);

    public static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    /// <summary>Reads an example, and gathers it with the files that it names.</summary>
    public static (CaseFile File, OrderedDictionary<string, byte[]> Contents) Open(string path)
    {
        OrderedDictionary<string, byte[]> contents = [];
        byte[] Beside(string name) => contents[name] = Bytes(Resources[path[..(path.LastIndexOf('/') + 1)] + name]);
        string own = Path.GetFileName(path);
        return (CaseFile.Parse(System.Text.Encoding.UTF8.GetString(Beside(own)), own, readFile: Beside), contents);
    }

    private static byte[] Bytes(string resource)
    {
        using Stream stream = typeof(Examples).Assembly.GetManifestResourceStream(resource)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
