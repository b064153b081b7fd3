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
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 64;

    /// <param name="bits">The vector's width; 64 is scalar.</param>
    public static Kernel For(Field field, int bits) => bits switch
    {
        512 => For<Lanes512>(field),
        256 => For<Lanes256>(field),
        128 => For<Lanes128>(field),
        _ => For<Lanes64>(field),
    };

    /// <summary>Takes some ranges one step on.</summary>
    public abstract void Advance(ReadOnlySpan<Swath> swaths, int lean = 0);

    private static Kernel For<T>(Field field)
        where T : struct, ILanes<T> => (field.Varies, field.HasExtras) switch
        {
            (false, false) => Loop<T, No, No>.Instance,
            (true, false) => Loop<T, Yes, No>.Instance,
            (false, true) => Loop<T, No, Yes>.Instance,
            (true, true) => Loop<T, Yes, Yes>.Instance,
        };

    private readonly struct Yes : IOption
    {
        public static bool On => true;
    }

    private readonly struct No : IOption
    {
        public static bool On => false;
    }

    private sealed class Loop<T, TVaries, TExtras> : Kernel
        where T : struct, ILanes<T>
        where TVaries : struct, IOption
        where TExtras : struct, IOption
    {
        public static readonly Loop<T, TVaries, TExtras> Instance = new();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(ReadOnlySpan<Swath> swaths, int lean)
        {
            foreach (ref readonly Swath swath in swaths)
            {
                double* y = swath.Values, x = swath.Other, keeps = swath.Keep, gains = swath.Gain;
                T keep = T.All(*keeps), gain = T.All(*gains);
                for (nint k = swath.From(lean), to = swath.To(lean); k < to; k += T.Count)
                {
                    Update(swath, k, y, x, TVaries.On ? T.Load(keeps + k) : keep, TVaries.On ? T.Load(gains + k) : gain);
                    // A grain holds two of the narrower vectors, and the compiler does not unroll.
                    if (T.Count < Grain)
                    {
                        k += T.Count;
                        Update(swath, k, y, x, TVaries.On ? T.Load(keeps + k) : keep, TVaries.On ? T.Load(gains + k) : gain);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Update(in Swath swath, nint k, double* y, double* x, T keep, T gain)
        {
            T old = T.Load(y + k);
            T push = T.Load(x + k) - T.Load(x + k + 1);
            if (TExtras.On)
                push += Extras(swath.Field, k, old);
            T.Store(y + k, (keep * old) + (gain * push));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Extras(Field field, nint k, T y)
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
