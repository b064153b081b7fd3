using MathNet.Numerics.LinearAlgebra;

namespace TlTransient.Tests.Coupled;

/// <summary>Seeded matrices that real conductors could have.</summary>
internal static class RandomBundles
{
    [Flags]
    public enum Loss
    {
        None = 0,
        Resistance = 1,
        Conductance = 2,
        Skin = 4,
        Dielectric = 8,
    }

    public static string[] Nodes(string prefix, int count) => [.. Enumerable.Range(1, count).Select(k => $"{prefix}{k}")];

    /// <summary>L is that of the conductors in air, and each has its own share of dielectric.</summary>
    public static CoupledModel Model(Random random, int count, double length, Loss loss = Loss.None)
    {
        Matrix<double> air = 30e-12 * Maxwell(random, count), board = 60e-12 * Maxwell(random, count);
        Matrix<double> l = air.Inverse() / (Physics.LightSpeed * Physics.LightSpeed);
        CoupledModel model = CoupledModel.Lossless(l.ToArray(), (air + board).ToArray(), length);
        double[,] Metal(double size) => (size * Maxwell(random, count).Inverse()).ToArray();
        model = loss.HasFlag(Loss.Resistance) ? model.WithResistance(Metal(15 / length)) : model;
        model = loss.HasFlag(Loss.Conductance) ? model.WithConductance((2e-3 / length * Maxwell(random, count)).ToArray())
            : model;
        model = loss.HasFlag(Loss.Skin) ? model.WithSkinEffect(Metal(3e-4 / length)) : model;
        return loss.HasFlag(Loss.Dielectric) ? model.WithDielectricLoss(0.02) : model;
    }

    private static Matrix<double> Maxwell(Random random, int count)
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseDiagonal(count, count, _ => 0.7 + (0.6 * random.NextDouble()));
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column < row; column++)
            {
                double mutual = 0.3 * random.NextDouble() / Math.Pow(row - column, 2);
                (matrix[row, column], matrix[column, row]) = (-mutual, -mutual);
                (matrix[row, row], matrix[column, column]) = (matrix[row, row] + mutual, matrix[column, column] + mutual);
            }
        }
        return matrix;
    }
}
