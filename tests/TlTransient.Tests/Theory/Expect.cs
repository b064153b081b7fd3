using System.Numerics;

namespace TlTransient.Tests.Theory;

internal static class Expect
{
    public static readonly Complex J = Complex.ImaginaryOne;

    public static Complex Polar(double size, double degrees) =>
        Complex.FromPolarCoordinates(size, double.DegreesToRadians(degrees));

    /// <summary>Within a share of the expected size, or within that much of an expected zero.</summary>
    public static void Close(Complex expected, Complex actual, double share = 1e-10) => Assert.True(
        (expected - actual).Magnitude <= share * (expected == 0 ? 1 : expected.Magnitude),
            $"Expected {expected}, but got {actual}.");

    public static void Refused(string words, Func<object?> action) =>
        Assert.Contains(words, Assert.Throws<InputException>(action).Message, StringComparison.Ordinal);
}
