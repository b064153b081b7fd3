using MathNet.Numerics.LinearAlgebra;

namespace TlTransient.Circuits;

/// <summary>
/// The patterns that travel along lossless coupled conductors without changing, the fastest first. Each is scaled to a line of
/// one ohm. The conductors have v = Volts v' and i = Amps i', and since Amps is the inverse of the transpose of Volts,
/// the modes carry the same power as they do.
/// </summary>
internal sealed class Modes
{
    public Modes(Matrix<double> inductance, Matrix<double> capacitance, double length)
    {
        // With C = B B', the inverse of L is B D B', where D holds the squares of the speeds.
        (Matrix<double> columns, double[] squares) = SymmetricMatrix.Together(capacitance, inductance.Inverse());
        int[] order = [.. Enumerable.Range(0, squares.Length).OrderByDescending(k => squares[k])];
        Amps = Matrix<double>.Build.DenseOfColumnVectors(order.Select(k => columns.Column(k) * Math.Pow(squares[k], 0.25)));
        Volts = Amps.Inverse().Transpose();
        Delays = [.. order.Select(k => length / Math.Sqrt(squares[k]))];
    }

    /// <summary>By conductor and then by mode.</summary>
    public Matrix<double> Volts { get; }

    /// <summary>By conductor and then by mode.</summary>
    public Matrix<double> Amps { get; }

    /// <summary>In seconds, from end to end.</summary>
    public double[] Delays { get; }

    /// <summary>In ohms: the network that ends the conductors with no reflection.</summary>
    public Matrix<double> Impedance => Volts * Volts.Transpose();
}
