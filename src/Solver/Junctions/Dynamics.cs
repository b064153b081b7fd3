using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace TlTransient.Solver;

/// <summary>How fast a junction's capacitors and inductors are, with each line seen as its impedance.</summary>
internal static class Dynamics
{
    private const int MostForEigenvalues = 150;

    /// <summary>
    /// The weight of the new flow in each store's step. A half is the trapezoidal rule, which loses no energy but rings
    /// on a time constant under half a step. For those, 1 - tau/step makes the transient die in one step.
    /// </summary>
    public static Func<Store, double> Thetas(Junction junction, Topology topology, double step)
    {
        if (junction.Stores.Count == 0)
            return _ => 0.5;
        double s = 2 / step;
        const double Nudge = 1.01;
        Junction.Response here = junction.RespondOrRefuse(s, _ => 1), higher = junction.RespondOrRefuse(s * Nudge, _ => 1);
        int[] drives = [.. junction.Inputs.Except(junction.Stores.Select(store => store.History))];

        // Two measures of s tau/(1 + s tau). Either alone can slander a slow part: the first, a small capacitor beside
        // a large one; the second, a resonator fed through a tiny capacitor. So a part is fast only if both agree.
        double Own(Store store) => s * here.ChargeOf(store, store.History);
        double Slope(Store store) => drives
            .Where(input => here.ChargeOf(store, input) != 0)
            .Select(input => Math.Log(Math.Abs(here.ChargeOf(store, input) / higher.ChargeOf(store, input))) / Math.Log(Nudge))
            .DefaultIfEmpty(0).Min();
        double Theta(Store store)
        {
            // The states of a fitted model are passive only together, so they must all keep one rule.
            if (!store.IsPhysical)
                return 0.5;
            double slowness = Math.Clamp(Own(store), 0, 0.5);
            slowness = slowness < 0.5 ? Math.Clamp(Slope(store), slowness, 0.5) : slowness;
            return topology.Forced.Contains(store.Row) ? 1 : 1 - (slowness / (1 - slowness) / 2);
        }
        Dictionary<int, double> thetas = junction.Stores.ToDictionary(store => store.Row, Theta);
        return store => thetas[store.Row];
    }

    /// <summary>The natural frequencies, in rad/s, that are neither zero nor infinite beside a typical time.</summary>
    public static IEnumerable<Complex> Poles(Junction junction, double typicalTime)
    {
        int count = junction.Stores.Count;
        if (count == 0)
            return [];
        // From histories to charges the junction is s/(s - A), whose eigenvalues are s/(s - pole).
        double s = 1 / typicalTime;
        Junction.Response response = junction.RespondOrRefuse(s, _ => 1);
        double Gain(Store to, Store from) => s * response.ChargeOf(to, from.History) * Math.Sqrt(from.Size / to.Size);
        Complex[] values = (count is > 1 and <= MostForEigenvalues ? Eigenvalues(junction.Stores, Gain) : null)
            ?? [.. junction.Stores.Select(store => new Complex(Gain(store, store), 0))];
        return values.Where(value => value.Magnitude > 1e-9 && (value - 1).Magnitude > 1e-9)
            .Select(value => s * (1 - (1 / value)));
    }

    private static Complex[]? Eigenvalues(List<Store> stores, Func<Store, Store, double> gain)
    {
        double[] matrix = [.. stores.SelectMany(from => stores.Select(to => gain(to, from)))];
        var values = new Complex[stores.Count];
        try
        {
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(
                false, stores.Count, matrix, new double[matrix.Length], values, new double[matrix.Length]);
            return values;
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
