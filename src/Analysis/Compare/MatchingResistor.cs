namespace TlTransient.Analysis;

/// <summary>How a matching resistor is wired.</summary>
public enum ResistorPlacement
{
    /// <summary>Between the end of the line and what was on it.</summary>
    Series,

    /// <summary>Across the end of the line.</summary>
    Parallel,
}

/// <summary>A resistor that matches one end of a line.</summary>
/// <param name="Name">Of its part in the matched circuit.</param>
/// <param name="Place">The node, or the end of a line, in words.</param>
/// <param name="Ohms">The exact value, which is what is simulated.</param>
/// <param name="Z0">The ohms that it matches to: those of all the lines that meet there, in parallel.</param>
public sealed record MatchingResistor(string Name, string Place, ResistorPlacement Placement, double Ohms, double Z0)
{
    /// <summary>The nearest ohms in the E24 series.</summary>
    public double E24 => PreferredValues.Nearest(Ohms);

    /// <summary>The ohms that the part had, where the case's own series resistor was changed; null for a new part.</summary>
    public double? Replaces { get; init; }

    /// <summary>The size of the end's reflection coefficient as the case has it.</summary>
    public double ReflectionBefore { get; init; }

    /// <summary>The size of the end's reflection coefficient with the <see cref="E24"/> value.</summary>
    public double ReflectionWithE24 { get; init; }
}
