using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TlTransient.Solver;

internal static unsafe class Pinned
{
    /// <summary>Zeros that never move, so that the pointer holds for as long as the array is kept.</summary>
    public static double[] Doubles(int count, out double* start)
    {
        double[] values = GC.AllocateArray<double>(count, pinned: true);
        start = (double*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values));
        return values;
    }

    /// <summary>The same, from the start of a line of the cache.</summary>
    public static double[] Aligned(int count, out double* start)
    {
        double[] values = Doubles(checked(count + Kernel.Grain), out start);
        start = (double*)(((nuint)(start + Kernel.Grain) - 1) / 64 * 64);
        return values;
    }
}
