using System.Runtime.CompilerServices;

namespace TlTransient.Solver;

/// <summary>
/// The update of a coupled line's cells. It is the leapfrog written in waves, since modes of different speeds cannot share the
/// rows of one grid. A cell is two stretches of ideal line with its loss between them, where a forward wave f meets a backward b:
/// <code>
///     i + e/2 = f - b         e = R i + the relaxation terms - emf
///     v + j/2 = f + b         j = G v + the relaxation terms - inject
///     f becomes v + i - f     b becomes v - i - b
/// </code>
/// Each is a vector over the modes. The waves stay where the ends wrote them, and each cell changes them as they pass.
/// The lanes of a vector are cells.
/// </summary>
[SkipLocalsInit]
internal abstract unsafe class CoupledKernel
{
    /// <summary>The cells of the longest piece. The rows are padded to a multiple of it.</summary>
    public const int LongestPiece = 4 * Kernel.Grain;

    /// <summary>So many cells, four vectors, take a whole block together while their memories are in the cache.</summary>
    public abstract int Piece { get; }

    public static CoupledKernel For(BundleCells cells, int bits) => bits switch
    {
        512 => new Of<Lanes512>(cells),
        256 => new Of<Lanes256>(cells),
        128 => new Of<Lanes128>(cells),
        _ => new Of<Lanes64>(cells),
    };

    /// <summary>Takes a piece of the cells through one step.</summary>
    public abstract void Advance(int from, long step);

    private sealed class Of<T> : CoupledKernel
        where T : struct, ILanes<T>
    {
        private readonly BundleCells cells;
        private readonly double[] scratch;

        // Each has a row of one piece for each mode, or for each pattern.
        private readonly double* forward, backward, arriving, pushes, solved, levels;

        public Of(BundleCells cells)
        {
            this.cells = cells;
            int size = cells.Modes.Length * Piece;
            int patterns = Math.Max(cells.Series.TermCounts.Length, cells.Shunt.TermCounts.Length);
            scratch = Pinned.Doubles((5 * size) + (patterns * Piece) + Kernel.Grain, out double* start);
            forward = (double*)(((nuint)(start + Kernel.Grain) - 1) / 64 * 64);
            backward = forward + size;
            arriving = backward + size;
            pushes = arriving + size;
            solved = pushes + size;
            levels = solved + size;
        }

        public override int Piece => 4 * T.Count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Advance(int from, long step)
        {
            int count = Math.Min(Piece, cells.Count - from), modes = cells.Modes.Length;
            for (int mode = 0; mode < modes; mode++)
            {
                double* f = forward + (mode * Piece), b = backward + (mode * Piece);
                double* going = cells.Modes[mode].Forward[step], coming = cells.Modes[mode].Backward[step - cells.Wholes[mode]];
                ReadOnlySpan<int> places = cells.Places[mode].AsSpan(from, count);
                for (int k = 0; k < places.Length; k++)
                    (f[k], b[k]) = (going[-places[k]], coming[places[k]]);
                for (int k = count; k < Piece; k++)
                    f[k] = b[k] = 0;
            }

            Solve(cells.Series, T.All(-1), from, step);
            Solve(cells.Shunt, T.All(1), from, step);

            T absorber = T.All(Denormals.Absorber);
            for (int mode = 0; mode < modes; mode++)
            {
                double* f = forward + (mode * Piece), b = backward + (mode * Piece);
                nint row = ((nint)mode * cells.Series.Stride) + from;
                for (int k = 0; k < Piece; k += T.Count)
                {
                    T v = T.Load(cells.Shunt.Values + row + k), i = T.Load(cells.Series.Values + row + k);
                    T.Store(f + k, v + i - T.Load(f + k) + absorber - absorber);
                    T.Store(b + k, v - i - T.Load(b + k) + absorber - absorber);
                }
                double* going = cells.Modes[mode].Forward[step], coming = cells.Modes[mode].Backward[step - cells.Wholes[mode]];
                ReadOnlySpan<int> places = cells.Places[mode].AsSpan(from, count);
                for (int k = 0; k < places.Length; k++)
                    (going[-places[k]], coming[places[k]]) = (f[k], b[k]);
            }
        }

        // The four vectors share each weight, and their sums do not wait for each other.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Multiply(SparseRows matrix, double* x, nint stride, double* to)
        {
            foreach ((int Column, double Weight)[] row in matrix.Rows)
            {
                T a = T.All(0), b = a, c = a, d = a;
                foreach ((int column, double value) in row)
                {
                    T weight = T.All(value);
                    double* at = x + (column * stride);
                    a += weight * T.Load(at);
                    b += weight * T.Load(at + T.Count);
                    c += weight * T.Load(at + (2 * T.Count));
                    d += weight * T.Load(at + (3 * T.Count));
                }
                Store(to, a, b, c, d);
                to += 4 * T.Count;
            }
        }

        // Takes each pattern's memories on from its last level, and leaves in place of that what they give back.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Relax(ModalLoss loss, double* memory, double* level)
        {
            double* rates = loss.Rates;
            nint stride = loss.Stride;
            foreach (int terms in loss.TermCounts)
            {
                T a = T.All(0), b = a, c = a, d = a;
                for (double* end = rates + (2 * terms); rates < end; rates += 2, memory += stride)
                {
                    T decay = T.All(rates[0]), feed = T.All(rates[1]);
                    a += Relax(memory, level, 0, decay, feed);
                    b += Relax(memory, level, T.Count, decay, feed);
                    c += Relax(memory, level, 2 * T.Count, decay, feed);
                    d += Relax(memory, level, 3 * T.Count, decay, feed);
                }
                Store(level, a, b, c, d);
                level += 4 * T.Count;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Relax(double* memory, double* level, int offset, T decay, T feed)
        {
            T held = (decay * T.Load(memory + offset)) + (feed * T.Load(level + offset));
            T.Store(memory + offset, held);
            return held;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store(double* to, T a, T b, T c, T d)
        {
            T.Store(to, a);
            T.Store(to + T.Count, b);
            T.Store(to + (2 * T.Count), c);
            T.Store(to + (3 * T.Count), d);
        }

        /// <param name="sign">That of the backward wave in what arrives.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Solve(ModalLoss loss, T sign, int from, long step)
        {
            (int modes, nint stride) = (cells.Modes.Length, loss.Stride);
            Multiply(loss.Gathering, loss.Values + from, stride, levels);
            Relax(loss, loss.Memory + from, levels);
            Multiply(loss.Spreading, levels, Piece, pushes);
            for (int k = 0; k < modes * Piece; k += T.Count)
            {
                T known = T.Load(forward + k) + (sign * T.Load(backward + k));
                T.Store(arriving + k, known);
                T.Store(pushes + k, T.Load(pushes + k) + known);
            }
            double* drive = loss.IsDriven ? loss.DriveAt(step) + from : null, lastDrive = loss.DriveAt(step - 1) + from;
            for (int mode = 0; drive != null && mode < modes; mode++)
            {
                for (int k = 0, at = mode * Piece; k < Piece; k += T.Count, at += T.Count)
                    T.Store(pushes + at, T.Load(pushes + at) + (T.All(0.5) * T.Load(drive + (mode * stride) + k)));
            }
            Multiply(loss.Gain, pushes, Piece, solved);

            double* values = loss.Values + from, drops = loss.Drops + from;
            for (int k = 0; k < Piece; k += T.Count)
            {
                T work = T.Load(loss.Work + from + k), supply = T.Load(loss.Supply + from + k);
                for (nint at = k, row = k; at < modes * Piece; at += Piece, row += stride)
                {
                    // The energy is counted from the means over the step, since that product is the one that is conserved.
                    T y = T.Load(solved + at), drop = T.Load(arriving + at) - y, both = y + T.Load(values + row);
                    work += both * (drop + T.Load(drops + row));
                    if (drive != null)
                        supply += both * (T.Load(drive + row) + T.Load(lastDrive + row));
                    T.Store(values + row, y);
                    T.Store(drops + row, drop);
                }
                T.Store(loss.Work + from + k, work);
                T.Store(loss.Supply + from + k, supply);
            }
        }
    }
}
