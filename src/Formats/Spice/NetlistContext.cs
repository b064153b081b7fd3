namespace TlTransient.Formats.Spice;

/// <summary>What the readers of one netlist share.</summary>
internal sealed class NetlistContext(string name, NearbyFiles files, InputLimits limits)
{
    /// <summary>In degrees Celsius: the temperature of SPICE's defaults.</summary>
    public const double Room = 27;

    private const int MostListed = 12;

    private readonly OrderedDictionary<string, InputLocation> passedOver = [];
    private readonly List<string> warnings = [];

    public InputLocation Start { get; } = new(name, 1, 1);

    public NearbyFiles Files { get; } = files;

    public InputLimits Limits { get; } = limits;

    public Settings Settings { get; } = new();

    public HashSet<string> GlobalNodes { get; } = [];

    public List<Word> MissingLibraries { get; } = [];

    public TranCard Tran { get; set; } = new();

    public double Temperature { get; set; } = Room;

    /// <summary>The temperature at which the parts have their stated values.</summary>
    public double Nominal { get; set; } = Room;

    /// <summary>How deep the evaluation of expressions is now, and how many terms it has taken in all.</summary>
    public (int Depth, long Terms) Effort { get; set; }

    /// <summary>The last is the one note on all that was passed over.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct(), .. passedOver.Count > 0 ? [PassedOver()] : (string[])[]];

    public void Warn(InputLocation at, string note) => warnings.Add($"{at}: {note}");

    /// <summary>Records something that cannot change the answer.</summary>
    public void PassOver(string what, InputLocation at) => passedOver.TryAdd(what, at);

    private string PassedOver()
    {
        var listed = passedOver.OrderBy(entry => entry.Value.File != Start.File).ThenBy(entry => entry.Value.Line).ToList();
        string Place(InputLocation at) => at.File == Start.File ? $"line {at.Line}" : $"{at.File}:{at.Line}";
        return $"{listed[0].Value}: Passed over, with no effect on the waveforms: "
            + string.Join(", ", listed.Take(MostListed).Select(entry => $"{entry.Key} ({Place(entry.Value)})"))
            + (listed.Count > MostListed ? $" and {listed.Count - MostListed} more." : ".");
    }
}
