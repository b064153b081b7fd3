using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TlTransient.Solver;

/// <summary>
/// The currents of a line's cells, or the voltages of the nodes between them, with their coefficients.
/// For currents "inertia" is L dx/dt, which is the cell's impedance, and "loss" is R dx; for voltages, C dx/dt and G dx.
/// </summary>
internal sealed unsafe class Field
{
    /// <summary>Smaller values are flushed to zero before they become denormal numbers, which some processors crawl on.</summary>
    public const double Negligible = 1e-100;

    private const int Page = 4096 / sizeof(double);

    // Pinned, so that the pointers below hold for as long as this does.
    private readonly double[] storage;
    private readonly double instant;

    /// <param name="padded">How many values the kernel sweeps.</param>
    /// <param name="skew">Where in a page the arrays start, so that the two fields of a line do not share cache sets.</param>
    public Field(int padded, bool varies, Relaxation[] terms, bool driven, int skew)
    {
        (Varies, Terms, instant) = (varies, terms, terms.Sum(term => term.Instant));
        HasExtras = driven || terms.Length > 0;
        Arrays = 1 + (varies ? (HasExtras ? 3 : 2) : 0) + (driven ? 1 : 0) + terms.Length;
        bool isLong = padded >= Page;
        Stride = isLong ? (((padded / Page) + 1) * Page) + (9 * Kernel.Grain) : padded + Kernel.Grain;
        int alignment = isLong ? Page : Kernel.Grain;
        storage = GC.AllocateArray<double>(checked((Arrays * Stride) + (2 * alignment) + Kernel.Grain), pinned: true);

        nuint address = (nuint)Unsafe.AsPointer(ref storage[Kernel.Grain]), bytes = (nuint)alignment * sizeof(double);
        Values = (double*)((address + bytes - 1) / bytes * bytes) + (isLong ? skew : 0);
        double* next = Values + Stride;
        double* Take() => (next += Stride) - Stride;
        // A uniform field keeps one of each coefficient, in the margin before its values.
        Keep = varies ? Take() : Values - 2;
        Gain = varies ? Take() : Values - 3;
        Share = varies && HasExtras ? Take() : Values - 4;
        Drive = driven ? Take() : null;
        Memory = next;
    }

    public bool Varies { get; }

    public bool HasExtras { get; }

    /// <summary>How many arrays a sweep touches.</summary>
    public int Arrays { get; }

    public int Stride { get; }

    public Relaxation[] Terms { get; }

    public double* Values { get; }

    /// <summary>The other field, placed so that entries k and k + 1 lie on either side of this one's entry k.</summary>
    public double* Other { get; set; }

    public double* Keep { get; }

    public double* Gain { get; }

    /// <summary>What the relaxation terms are multiplied by: metres of conductor, or farads of dielectric.</summary>
    public double* Share { get; }

    public double* Drive { get; }

    /// <summary>One array for each relaxation term, <see cref="Stride"/> apart.</summary>
    public double* Memory { get; }

    public void Define(int k, double inertia, double loss, double share)
    {
        k = Varies ? k : 0;
        Gain[k] = 1 / (inertia + ((loss + (share * instant)) / 2));
        Keep[k] = 1 - (loss * Gain[k]);
        if (HasExtras)
            Share[k] = share;
    }

    public double Loss(int k) => Varies ? (1 - Keep[k]) / Gain[k] : (1 - *Keep) / *Gain;

    public double Inertia(int k) => (1 / Gain[Varies ? k : 0]) - ((Loss(k) + (ShareOf(k) * instant)) / 2);

    /// <summary>Sets a value that has held for ever.</summary>
    public void Rest(int k, double value)
    {
        Values[k] = value;
        for (int m = 0; m < Terms.Length; m++)
            Memory[(m * Stride) + k] = value;
    }

    /// <summary>The value after the next step, which is not taken.</summary>
    public double Peek(int k)
    {
        double push = Other[k] - Other[k + 1] + (Drive == null ? 0 : Drive[k]);
        for (int m = 0; m < Terms.Length; m++)
            push -= ShareOf(k) * Terms[m].Drag * Lead(m, k);
        return (Keep[Varies ? k : 0] * Values[k]) + (Gain[Varies ? k : 0] * push);
    }

    /// <summary>Joules in the relaxation terms at one place.</summary>
    public double Remembered(int k)
    {
        double joules = 0;
        for (int m = 0; m < Terms.Length; m++)
        {
            double inner = Memory[(m * Stride) + k] + (Terms[m].Rate * Lead(m, k) / 2);
            joules += ShareOf(k) * Terms[m].Weight / Terms[m].Pole * inner * inner / 2;
        }
        return joules;
    }

    /// <summary>Watts turning to heat in a range, now.</summary>
    [SkipLocalsInit]
    public double Heat(int from, int to)
    {
        double watts = 0;
        Span<double> scratch = stackalloc double[Page], lead = stackalloc double[Page];
        for (; from < to; from += Page)
        {
            int count = Math.Min(Page, to - from);
            ReadOnlySpan<double> Part(double* array) => new(array + from, count);
            ReadOnlySpan<double> y = Part(Values);
            scratch = scratch[..count];
            lead = lead[..count];
            if (Varies)
            {
                TensorPrimitives.Subtract(1, Part(Keep), scratch);
                TensorPrimitives.Divide(scratch, Part(Gain), scratch);
            }
            watts += Varies ? WeightedSquares(y, scratch, scratch) : Loss(0) * TensorPrimitives.SumOfSquares(y);
            for (int m = 0; m < Terms.Length; m++)
            {
                TensorPrimitives.Subtract(y, Part(Memory + (m * Stride)), lead);
                watts += Terms[m].Drag * (Varies
                    ? WeightedSquares(lead, Part(Share), scratch)
                    : *Share * TensorPrimitives.SumOfSquares<double>(lead));
            }
        }
        return watts;
    }

    public void Flush()
    {
        Flush(new Span<double>(Values, Stride));
        Flush(new Span<double>(Memory, Terms.Length * Stride));
    }

    /// <summary>Adding and taking away a small number rounds all that is negligible to zero, and leaves the rest alone.</summary>
    public static void Flush(Span<double> values)
    {
        const double Absorber = Negligible * 1e16;
        for (int from = 0; from < values.Length; from += Page)
        {
            Span<double> part = values.Slice(from, Math.Min(Page, values.Length - from));
            TensorPrimitives.Add(part, Absorber, part);
            TensorPrimitives.Subtract(part, Absorber, part);
        }
    }

    private static double WeightedSquares(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Span<double> scratch)
    {
        TensorPrimitives.Multiply(values, weights, scratch);
        return TensorPrimitives.Dot(values, scratch);
    }

    private double ShareOf(int k) => HasExtras ? Share[Varies ? k : 0] : 0;

    private double Lead(int m, int k) => Values[k] - Memory[(m * Stride) + k];
}
