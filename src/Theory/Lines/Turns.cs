namespace TlTransient.Theory;

internal static class Turns
{
    /// <summary>An angle in radians as a share of a turn, from 0 to below 1. Within rounding of a whole turn it is 0.</summary>
    public static double Fraction(double radians)
    {
        double turns = radians / Math.Tau;
        return Math.Abs(turns - Math.Round(turns)) < 1e-12 ? 0 : turns - Math.Floor(turns);
    }
}
