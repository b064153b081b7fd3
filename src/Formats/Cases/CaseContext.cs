namespace TlTransient.Formats;

/// <summary>What the readers of one case share.</summary>
internal sealed class CaseContext(ParameterSet parameters, NearbyFiles files)
{
    private readonly List<string> warnings = [];

    public ParameterSet Parameters { get; } = parameters;

    public NearbyFiles Files { get; } = files;

    /// <summary>The hertz under the case's own <c>frequency</c> key.</summary>
    public double? StatedFrequency { get; set; }

    /// <summary>The stated frequency, or else the one that all its sines share.</summary>
    public double? Frequency { get; set; }

    /// <summary>The hertz of each sine that has been read.</summary>
    public List<double> SineFrequencies { get; } = [];

    /// <summary>The hertz up to which each line's model holds, and what happens there.</summary>
    public List<(InputLocation At, double Highest, string Reason)> Ranges { get; } = [];

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    public void Warn(InputLocation at, string note) => warnings.Add($"{at}: {note}");

    public double NeedFrequency(InputLocation at, string what) =>
        Frequency
            ?? throw at.Fault($"{what} needs a frequency. Add a line such as 'frequency: 100 MHz' at the top of the case.");
}
