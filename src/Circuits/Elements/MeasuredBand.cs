namespace TlTransient.Circuits;

/// <summary>
/// The hertz over which a one-port was measured, and how far the reflection of its model is from the data there.
/// </summary>
internal sealed record MeasuredBand(double Lowest, double Highest, double RmsError, double WorstError)
{
    public bool Holds(double frequency) => frequency >= Lowest * (1 - 1e-9) && frequency <= Highest * (1 + 1e-9);

    /// <summary>Whether it starts low enough, beside its end, to say what the part does at DC.</summary>
    public bool ReachesDc => Lowest <= Highest / 20;

    public override string ToString() => $"{Si.Format(Lowest, "Hz")} to {Si.Format(Highest, "Hz")}";
}
