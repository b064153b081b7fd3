namespace TlTransient;

/// <summary>Range checks that name the value by its case-file key, so that a reader can point at it.</summary>
internal static class Require
{
    public static double Finite(double value, string key) =>
        double.IsFinite(value) ? value : throw Fault(key, $"{key} must be a finite number.");

    public static double Positive(double value, string key, string unit = "") =>
        Finite(value, key) > 0 ? value : throw Fault(key, $"{key} must be greater than zero, not {Si.Format(value, unit)}.");

    public static double NotNegative(double value, string key, string unit = "") =>
        Finite(value, key) >= 0 ? value : throw Fault(key, $"{key} cannot be negative, and it is {Si.Format(value, unit)}.");

    public static double? Positive(double? value, string key, string unit = "") =>
        value is { } given ? Positive(given, key, unit) : null;

    public static double? NotNegative(double? value, string key, string unit = "") =>
        value is { } given ? NotNegative(given, key, unit) : null;

    public static InputException Fault(string key, string message) => new(message) { Key = key };
}
