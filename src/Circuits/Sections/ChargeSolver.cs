using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace TlTransient.Circuits;

/// <summary>
/// The boundary element method, in Galerkin's form. The unknowns are the panels' charges, free and bound together, so they act
/// as in a vacuum. A metal's panel has its conductor's potential on the mean, and any other passes on all the displacement that
/// it gets. Charges are over the permittivity of a vacuum.
/// </summary>
internal sealed class ChargeSolver
{
    /// <summary>The walls recede by this share of the least size, for the slope of L.</summary>
    private const double Recession = 1e-4;

    private readonly Scene scene;
    private readonly Panel[] panels;
    private readonly DenseLu factors;

    /// <summary>The flux through each panel, for a unit of charge on each.</summary>
    private readonly double[][] fluxes;

    /// <summary>With each conductor in turn at a volt. With no plane the last is the potential far away.</summary>
    private readonly double[][] charges;

    public ChargeSolver(Scene scene, Panel[] panels, CancellationToken cancellation)
    {
        (this.scene, this.panels, int size) = (scene, panels, panels.Length + (scene.Mirror is null ? 1 : 0));
        (double[][] rows, fluxes) = (new double[size][], new double[panels.Length][]);
        Panel[] images = Images(panels, scene.Mirror);
        for (int k = 0; k < panels.Length; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            (rows[k], fluxes[k]) = (new double[size], new double[size]);
            Influences(panels[k], panels, images, rows[k], fluxes[k]);
            if (panels[k].Boundary is { Metal: null, Left: { } left, Right: { } right })
            {
                TensorPrimitives.Multiply(fluxes[k], Contrast(left.Permittivity, right.Permittivity), rows[k]);
                rows[k][k] += 0.5;
            }
            else if (scene.Mirror is null)
            {
                rows[k][^1] = 1;
            }
        }

        // With no plane to take the rest, the charges sum to nothing.
        rows[^1] ??= [.. panels.Select(_ => 1.0), 0];
        factors = new(rows, cancellation);
        charges = [.. Enumerable.Range(0, scene.Signals).Select(signal => factors.Solve([.. Enumerable.Range(0, size)
            .Select(k => k < panels.Length && panels[k].Boundary.Metal?.Signal == signal ? 1.0 : 0)]))];
        Capacitance = FreeCharges(charges, material => material.Permittivity);
    }

    public int Panels => panels.Length;

    /// <summary>Over the permittivity of a vacuum.</summary>
    public Matrix Capacitance { get; }

    /// <summary>What the capacitance gains, to first order, as each permittivity grows by its own loss tangent.</summary>
    public Matrix Lossy()
    {
        double[] Change(double[] given) => factors.Solve([.. given.Select((_, k) =>
            k < panels.Length && panels[k].Boundary is { Metal: null, Left: { } left, Right: { } right }
                ? (Math.Pow(Contrast(left.Permittivity, right.Permittivity), 2) - 1) * (left.LossTangent - right.LossTangent) / 2
                    * TensorPrimitives.Dot<double>(fluxes[k], given)
                : 0)]);
        return FreeCharges([.. charges.Select(Change)], material => material.Permittivity)
            + FreeCharges(charges, material => material.Permittivity * material.LossTangent);
    }

    /// <summary>
    /// The ohms per metre per root hertz, by Wheeler's rule: the skin loss is the reactance that the inductance gains when every
    /// wall recedes by half a skin depth. It is for conductors in air, each of some thickness.
    /// </summary>
    public Matrix Skin(double mirrorConductivity, CancellationToken cancellation)
    {
        static double Surface(double conductivity) => Math.Sqrt(Math.PI * Physics.Mu0 / conductivity);
        Body[] bodies = [.. scene.Boundaries.Select(each => each.Metal!).Distinct()];
        double scale = Recession * bodies.Min(body => Math.Min(body.Shape.Bounds.Width, body.Shape.Bounds.Height))
            / bodies.Select(body => body.Conductivity).Append(mirrorConductivity).Max(Surface);
        scale = Math.Min(scale, Recession / Capacitance.Diagonal().Maximum() * scene.Size / Surface(mirrorConductivity));
        Matrix Energy(double depth)
        {
            Panel[] moved = [.. panels.Select(panel => panel.Boundary.Metal is { } body
                ? panel.Moved(point => point + (depth * Surface(body.Conductivity) * body.Shape.Inwards(point))) : panel)];
            Panel[] images = Images(moved, scene.Mirror - (depth * Surface(mirrorConductivity)));
            double[] row = new double[charges[0].Length], unused = new double[panels.Length];
            Matrix sum = 0 * Capacitance;
            for (int k = 0; k < moved.Length; k++)
            {
                cancellation.ThrowIfCancellationRequested();
                Influences(moved[k], moved, images, row, unused);
                double[] potentials = [.. charges.Select(each => TensorPrimitives.Dot<double>(row, each))];
                sum.MapIndexedInplace((one, other, sofar) => sofar + (charges[one][k] * potentials[other]), Zeros.Include);
            }
            return sum;
        }

        // The energy is stationary in the charges, so they need not be solved for again.
        Matrix inverse = Capacitance.Inverse();
        return SymmetricMatrix.Mean(inverse * (Energy(scale) - Energy(0)) * inverse) / scale;
    }

    /// <summary>The volts anywhere outside the metal, with the conductors at some volts.</summary>
    public Func<Complex, double> Potential(double[] volts)
    {
        double[] all = [.. charges[0].Select((_, k) => volts.Zip(charges, (level, own) => level * own[k]).Sum())];
        Panel[] images = Images(panels, scene.Mirror);
        return point =>
        {
            double sum = scene.Mirror is null ? all[^1] : 0;
            for (int k = 0; k < panels.Length; k++)
                sum += all[k] * (panels[k].PotentialAt(point) - (images.Length > 0 ? images[k].PotentialAt(point) : 0));
            return sum;
        };
    }

    private static double Contrast(double left, double right) => (left - right) / (left + right);

    private static Panel[] Images(Panel[] panels, double? mirror) => mirror is not { } y ? []
        : [.. panels.Select(panel => panel.Moved(point => new(point.Real, (2 * y) - point.Imaginary)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Influences(in Panel panel, Panel[] sources, Panel[] images, double[] potentials, double[] fluxes)
    {
        for (int k = 0; k < sources.Length; k++)
        {
            (double potential, double flux) = panel.From(sources[k]);
            (double mirrored, double back) = images.Length > 0 ? panel.From(images[k]) : default;
            (potentials[k], fluxes[k]) = (potential - mirrored, flux - back);
        }
    }

    // The displacement that leaves each conductor's panels, to the left and to the right.
    private Matrix FreeCharges(double[][] given, Func<Dielectric, double> permittivity)
    {
        Matrix free = Matrix.Build.Dense(given.Length, given.Length);
        foreach ((int k, Panel panel) in panels.Index().Where(each => each.Item.Boundary.Metal?.Signal >= 0))
        {
            double left = panel.Boundary.Left is { } one ? permittivity(one) : 0;
            double right = panel.Boundary.Right is { } other ? permittivity(other) : 0;
            foreach ((int column, double[] each) in given.Index())
            {
                free[panel.Boundary.Metal!.Signal, column] +=
                    ((left + right) / 2 * each[k]) + ((left - right) * TensorPrimitives.Dot<double>(fluxes[k], each));
            }
        }
        return SymmetricMatrix.Mean(free);
    }
}
