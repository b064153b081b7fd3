using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;

namespace TlTransient.Lab;

/// <summary>A case as the page holds it: its text and files, what the sliders have set, and the probes that were clicked on.</summary>
internal sealed class Experiment
{
    private readonly JsonObject? files;

    /// <exception cref="InputException">The case is at fault.</exception>
    public Experiment(JsonNode state)
    {
        (Name, Text, files) = ((string)state["name"]!, (string)state["text"]!, state["files"]?.AsObject());
        Settings = (state["settings"]?.AsObject() ?? []).ToDictionary(entry => entry.Key, entry => (string)entry.Value!);
        File = Parse(Text, Settings);
        IReadOnlyList<Probe> own = File.Case.Probes;
        Added = [.. (state["probes"]?.AsArray() ?? [])
            .Select(label => ProbeText.Parse((string)label!, File.Case.Circuit))
            .ExceptBy(own.Select(probe => probe.Label), probe => probe.Label)];
        Case = File.Case with { Probes = [.. own, .. Added] };
    }

    public string Name { get; }

    public string Text { get; }

    public IReadOnlyDictionary<string, string> Settings { get; }

    public CaseFile File { get; }

    /// <summary>The probes that are not in the text.</summary>
    public IReadOnlyList<Probe> Added { get; }

    public Case Case { get; }

    /// <summary>With any tuner made into real parts.</summary>
    public Case Tuned => field ??= Case with { Circuit = Simulation.Tuned(Case).Circuit };

    /// <summary>The names of the files that the case has read.</summary>
    public Dictionary<string, byte[]> FilesRead { get; } = [];

    /// <summary>Reads any text under this case's name, with its files at hand.</summary>
    public CaseFile Parse(string text, IReadOnlyDictionary<string, string>? settings = null) =>
        CaseFile.Parse(text, Name, settings, ReadFile);

    // A browser gives the names of files without their folders.
    private byte[] ReadFile(string name) => (files?[name] ?? files?[name.Split('/', '\\')[^1]]) is { } encoded
        ? FilesRead[name] = Convert.FromBase64String((string)encoded!)
        : throw new InputException("The lab does not have this file. Choose Open, and pick it together with the case.");
}
