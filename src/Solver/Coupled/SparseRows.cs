using MathNet.Numerics.LinearAlgebra;

namespace TlTransient.Solver;

/// <summary>A small matrix without its zeros, so that a loss which does not mix the modes is cheap.</summary>
internal sealed class SparseRows
{
    public SparseRows(Matrix<double> matrix)
    {
        double floor = 1e-14 * matrix.Enumerate().Select(Math.Abs).DefaultIfEmpty().Max();
        Rows = [.. Enumerable.Range(0, matrix.RowCount).Select(row => Enumerable.Range(0, matrix.ColumnCount)
            .Where(column => Math.Abs(matrix[row, column]) > floor).Select(column => (column, matrix[row, column])).ToArray())];
    }

    public (int Column, double Weight)[][] Rows { get; }
}
