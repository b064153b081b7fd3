using MathNet.Numerics.LinearAlgebra;

namespace TlTransient.Circuits;

/// <summary>The two waves of a symmetric pair, without its loss. In the even wave both conductors move alike.</summary>
/// <param name="Even">What each conductor has per metre in that wave.</param>
/// <param name="Odd">What each has when they move oppositely.</param>
public sealed record PairModes(Rlgc Even, Rlgc Odd)
{
    internal PairModes(Matrix<double> l, Matrix<double> c)
        : this(new Rlgc(0, Mix(l, 1), 0, Mix(c, 1)), new Rlgc(0, Mix(l, -1), 0, Mix(c, -1)))
    {
    }

    /// <summary>The ohms between the two conductors: twice the odd impedance.</summary>
    public double Differential => 2 * Odd.Z0;

    /// <summary>The ohms from both together to the return: half of the even impedance.</summary>
    public double Common => Even.Z0 / 2;

    private static double Mix(Matrix<double> matrix, int sign) => (matrix.Trace() / 2) + (sign * matrix[0, 1]);
}
