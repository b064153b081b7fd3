namespace TlTransient.Circuits;

/// <summary>A logic input reads low under <paramref name="Low"/> (VIL), and high over <paramref name="High"/> (VIH).</summary>
public sealed record LogicLevels(double Low, double High)
{
    public double Low { get; } = Require.Finite(Low, "low");

    public double High { get; } =
        Require.Finite(High, "high") > Low ? High : throw Require.Fault("high", "high must be above low.");

    /// <summary>
    /// The thresholds in volts of common families, at their nominal supplies. The names are in any letter case.
    /// </summary>
    public static IReadOnlyDictionary<string, LogicLevels> Families { get; } =
        new OrderedDictionary<string, LogicLevels>(StringComparer.OrdinalIgnoreCase)
        {
            ["TTL"] = new(0.8, 2),
            ["LVTTL"] = new(0.8, 2),
            ["CMOS5"] = new(1.5, 3.5),
            ["LVCMOS33"] = new(0.8, 2),
            ["LVCMOS25"] = new(0.7, 1.7),
            ["LVCMOS18"] = new(0.63, 1.17),
            ["LVCMOS15"] = new(0.525, 0.975),
            ["LVCMOS12"] = new(0.42, 0.78),
            ["SSTL2"] = new(0.94, 1.56),
            ["SSTL18"] = new(0.65, 1.15),
            ["SSTL15"] = new(0.575, 0.925),
            ["HSTL"] = new(0.55, 0.95),
            ["LVDS"] = new(-0.1, 0.1),
        };
}
