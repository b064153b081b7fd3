namespace TlTransient.Solver;

/// <summary>A list of assignments, each a weighted sum of slots of the state, carried out in order.</summary>
internal sealed unsafe class SparseMap
{
    private readonly Term[] terms;

    public SparseMap(IEnumerable<(int Target, IEnumerable<(int Slot, double Weight)> Sum)> rows)
    {
        List<Term> all = [];
        foreach ((int target, IEnumerable<(int Slot, double Weight)> sum) in rows)
        {
            // Far along a ladder an input's pull falls below any rounding, and dropping it keeps the map sparse.
            (int Slot, double Weight)[] row = [.. sum.Where(term => term.Slot != 0)];
            double floor = row.Length == 0 ? 0 : 1e-24 * row.Max(term => Math.Abs(term.Weight));
            all.AddRange(row.Where(term => Math.Abs(term.Weight) > floor).DefaultIfEmpty()
                .Select(term => new Term(term.Weight, term.Slot, 0)));
            all[^1] = all[^1] with { Target = target };
        }
        terms = [.. all];
    }

    public void Apply(double[] state)
    {
        fixed (double* values = state)
        {
            double sum = 0;
            foreach (ref readonly Term term in terms.AsSpan())
            {
                sum += term.Weight * values[term.Slot];
                if (term.Target != 0)
                {
                    values[term.Target] = sum;
                    sum = 0;
                }
            }
        }
    }

    /// <param name="Target">Where the sum goes, on its last term; 0 on the others.</param>
    private readonly record struct Term(double Weight, int Slot, int Target);
}
