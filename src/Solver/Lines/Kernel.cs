using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TlTransient.Solver;

/// <summary>
/// The leapfrog update. Both telegrapher equations have one form,
/// <code>
///     L di/dt + R i = -dv/dx + emf        C dv/dt + G v = -di/dx + inject
/// </code>
/// so one loop advances either field y from the other field x, with the loss averaged over the step:
/// <code>
///     y[k] = keep[k] y[k] + gain[k] (x[k] - x[k+1] + drive[k] - share[k] sum(drag[m] (y[k] - memory[m][k])))
///     memory[m][k] += rate[m] (y[k] - memory[m][k])
/// </code>
/// <see cref="Field"/> gives keep and gain, and <see cref="Relaxation"/> gives drag and rate.
/// </summary>
internal abstract unsafe class Kernel
{
    /// <summary>Every range starts and ends on a multiple of this many cells, the widest vector, so no loop has a tail.</summary>
    public const int Grain = 8;

    // Constants to the compiler, which drops the code that a kind of line does not need.
    private interface IOption
    {
        static abstract bool On { get; }
    }

    /// <summary>The widest vector, in bits, that this processor runs well.</summary>
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 64;

    /// <param name="bits">The vector's width; 64 is scalar.</param>
    public static Kernel For(Field field, int bits) => bits switch
    {
        512 => For<Lanes512>(field),
        256 => For<Lanes256>(field),
        128 => For<Lanes128>(field),
        _ => For<Lanes64>(field),
    };

    /// <summary>Takes a range of the field one step on.</summary>
    public abstract void Advance(nint from, nint to);

    private static Kernel For<T>(Field field)
        where T : struct, ILanes<T> => (field.Varies, field.HasExtras) switch
        {
            (false, false) => new Loop<T, No, No>(field),
            (true, false) => new Loop<T, Yes, No>(field),
            (false, true) => new Loop<T, No, Yes>(field),
            (true, true) => new Loop<T, Yes, Yes>(field),
        };

    private readonly struct Yes : IOption
    {
        public static bool On => true;
    }

    private readonly struct No : IOption
    {
        public static bool On => false;
    }

    private sealed class Loop<T, TVaries, TExtras>(Field field) : Kernel
        where T : struct, ILanes<T>
        where TVaries : struct, IOption
        where TExtras : struct, IOption
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(nint from, nint to)
        {
            double* y = field.Values, x = field.Other, keeps = field.Keep, gains = field.Gain;
            T keep = T.All(*keeps), gain = T.All(*gains);
            for (nint k = from; k < to; k += T.Count)
            {
                Update(k, y, x, TVaries.On ? T.Load(keeps + k) : keep, TVaries.On ? T.Load(gains + k) : gain);
                // A grain holds two of the narrower vectors, and the compiler does not unroll.
                if (T.Count < Grain)
                {
                    k += T.Count;
                    Update(k, y, x, TVaries.On ? T.Load(keeps + k) : keep, TVaries.On ? T.Load(gains + k) : gain);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Update(nint k, double* y, double* x, T keep, T gain)
        {
            T old = T.Load(y + k);
            T push = T.Load(x + k) - T.Load(x + k + 1);
            if (TExtras.On)
                push += Extras(k, old);
            T.Store(y + k, (keep * old) + (gain * push));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T Extras(nint k, T y)
        {
            T sum = T.All(0);
            double* memory = field.Memory + k;
            nint stride = field.Stride;
            foreach (ref readonly Relaxation term in field.Terms.AsSpan())
            {
                T held = T.Load(memory), lead = y - held;
                sum -= T.All(term.Drag) * lead;
                T.Store(memory, held + (T.All(term.Rate) * lead));
                memory += stride;
            }
            sum *= TVaries.On ? T.Load(field.Share + k) : T.All(*field.Share);
            return field.Drive == null ? sum : sum + T.Load(field.Drive + k);
        }
    }
}
