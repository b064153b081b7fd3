using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace TlTransient.Theory;

/// <summary>
/// Square equations, factored once. Where they leave something free, such as the current round a loop of shorts,
/// the solution is the smallest one.
/// </summary>
internal sealed class LinearSystem
{
    // Once rows and columns are scaled to 1, a pivot this small is rounding, such as sin(pi).
    private const double Negligible = 1e-12;

    private readonly double[] rowSizes;
    private readonly double[] columnSizes;
    private readonly LU<Complex>? regular;
    private readonly Svd<Complex>? singular;

    public LinearSystem(IReadOnlyList<LinearForm> equations)
    {
        int count = equations.Count;
        rowSizes = [.. equations.Select(row => SizeOrOne(row.Terms.Sum(term => term.Weight.Magnitude)))];
        columnSizes = new double[count];
        if (count == 0)
            return;
        var matrix = Matrix<Complex>.Build.Dense(count, count);
        for (int row = 0; row < count; row++)
        {
            foreach ((int column, Complex weight) in equations[row].Terms)
                columnSizes[column] = Math.Max(columnSizes[column], weight.Magnitude / rowSizes[row]);
        }
        columnSizes = Array.ConvertAll(columnSizes, SizeOrOne);
        for (int row = 0; row < count; row++)
        {
            foreach ((int column, Complex weight) in equations[row].Terms)
                matrix[row, column] += weight / rowSizes[row] / columnSizes[column];
        }
        if (!double.IsFinite(rowSizes.Sum()))
            throw new InputException("A value in the circuit is too large to work with at this frequency. Check the units.");
        regular = matrix.LU();
        if (regular.U.Diagonal().Any(pivot => !(pivot.Magnitude > Negligible)))
            singular = matrix.Svd();
    }

    /// <summary>The unknowns that make every equation zero, given these constant terms; null if there are none.</summary>
    public Complex[]? Solve(IEnumerable<Complex> constants)
    {
        if (regular is null)
            return [];
        var right = Column.Build.DenseOfEnumerable(constants.Select((constant, row) => -constant / rowSizes[row]));
        Column? scaled = singular is null ? regular.Solve(right) : Smallest(singular, right);
        return scaled is not null && scaled.All(Complex.IsFinite)
            ? [.. scaled.Select((value, k) => value / columnSizes[k])]
            : null;
    }

    private static double SizeOrOne(double size) => size == 0 ? 1 : size;

    private static Column? Smallest(Svd<Complex> svd, Column right)
    {
        Column modes = svd.U.ConjugateTransposeThisAndMultiply(right);
        double noise = 1e-9 * right.L2Norm();
        for (int k = 0; k < modes.Count; k++)
        {
            bool isFree = svd.S[k].Real <= Negligible;
            if (isFree && modes[k].Magnitude > noise)
                return null;
            modes[k] = isFree ? 0 : modes[k] / svd.S[k];
        }
        return svd.VT.ConjugateTransposeThisAndMultiply(modes);
    }
}
