using System.Numerics;

namespace TlTransient.Theory;

internal static class Matchable
{
    /// <summary>Refuses an impedance that takes no power, since nothing lossless can match it.</summary>
    public static Complex Check(Complex ohms, string key) => Complex.IsFinite(ohms) && ohms.Real > 0
        ? ohms
        : throw Require.Fault(key, $"The {key} cannot be matched: it needs a resistance that is finite and greater than zero.");
}
