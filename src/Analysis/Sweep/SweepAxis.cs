namespace TlTransient.Analysis;

/// <summary>A param and the values that it takes, as text such as <c>33 ohm</c>.</summary>
public sealed record SweepAxis(string Name, IReadOnlyList<string> Values)
{
    /// <summary>The unit in which the case reads the param, where that is known.</summary>
    internal string Unit { get; init; } = "";

    /// <summary>So many evenly spaced values, with both ends among them.</summary>
    /// <param name="unit">Written after each number, such as <c>ohm</c> or <c>mm</c>.</param>
    public static SweepAxis Linear(string name, double from, double to, int count, string unit = "") =>
        Of(name, Spacing.Even(from, to, count), unit);

    /// <summary>So many values in a constant ratio, with both ends among them.</summary>
    /// <param name="unit">Written after each number, such as <c>ohm</c> or <c>pF</c>.</param>
    public static SweepAxis Logarithmic(string name, double from, double to, int count, string unit = "") =>
        Of(name, Spacing.Geometric(from, to, count), unit);

    private static SweepAxis Of(string name, double[] numbers, string unit) =>
        new(name, [.. numbers.Select(number => $"{Si.Plain(number, Spacing.Digits)} {unit}".TrimEnd())]);
}

/// <summary>The grid that some axes make. The last moves fastest.</summary>
internal static class SweepGrid
{
    /// <summary>Which of each axis's values a point has.</summary>
    public static int[] Places(this IReadOnlyList<SweepAxis> axes, int index)
    {
        int[] places = new int[axes.Count];
        for (int k = axes.Count - 1; k >= 0; k--)
            (index, places[k]) = Math.DivRem(index, axes[k].Values.Count);
        return places;
    }

    /// <summary>Such as "rs=33, length=150 mm".</summary>
    public static string Label(this IReadOnlyList<SweepAxis> axes, int index) =>
        string.Join(", ", axes.Zip(axes.Places(index), (axis, place) => $"{axis.Name}={axis.Values[place]}"));
}
