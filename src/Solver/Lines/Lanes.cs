using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TlTransient.Solver;

/// <summary>
/// Some doubles side by side. The kernel is written once against this, and compiled once for each width.
/// There is no fused multiply-add, so every width and every processor rounds alike.
/// </summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T All(double value);

    static abstract T Load(double* from);

    static abstract void Store(double* to, T lanes);
}

internal readonly unsafe struct Lanes64(double value) : ILanes<Lanes64>
{
    private readonly double value = value;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)]
    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.value + right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => new(left.value - right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.value * right.value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 All(double value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 Load(double* from) => new(*from);
    [MethodImpl(AggressiveInlining)] public static void Store(double* to, Lanes64 lanes) => *to = lanes.value;
}

internal readonly unsafe struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> value = value;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.value + right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.value - right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.value * right.value);
    [MethodImpl(AggressiveInlining)] public static Lanes128 All(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(double* from) => new(Vector128.Load(from));
    [MethodImpl(AggressiveInlining)] public static void Store(double* to, Lanes128 lanes) => lanes.value.Store(to);
}

internal readonly unsafe struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> value = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.value + right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.value - right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.value * right.value);
    [MethodImpl(AggressiveInlining)] public static Lanes256 All(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(double* from) => new(Vector256.Load(from));
    [MethodImpl(AggressiveInlining)] public static void Store(double* to, Lanes256 lanes) => lanes.value.Store(to);
}

internal readonly unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.value + right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.value - right.value);
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.value * right.value);
    [MethodImpl(AggressiveInlining)] public static Lanes512 All(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(double* from) => new(Vector512.Load(from));
    [MethodImpl(AggressiveInlining)] public static void Store(double* to, Lanes512 lanes) => lanes.value.Store(to);
}
