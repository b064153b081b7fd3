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
/// </summary>
internal abstract class CoupledKernel
{
    /// <summary>The cells of the longest piece. The rows are padded to a multiple of it.</summary>
    public const int LongestPiece = 4 * Kernel.Grain;

    /// <summary>In a block of fewer steps, too many lanes along time would be empty.</summary>
    public const int ShortestFlatBlock = 16;

    public static CoupledKernel For(BundleCells cells, int bits) => bits switch
    {
        512 => For<Lanes512>(cells),
        256 => For<Lanes256>(cells),
        128 => For<Lanes128>(cells),
        _ => For<Lanes64>(cells),
    };

    /// <summary>Takes all the cells through a block of steps, and corrects the taps from a column of their rows on.</summary>
    public abstract void Advance(long first, int column, int count);

    private static CoupledKernel For<T>(BundleCells cells)
        where T : struct, ILanes<T> =>
        cells is { Series.IsFlat: true, Shunt.IsFlat: true, Block: >= ShortestFlatBlock }
            ? new TimeLanesKernel<T>(cells)
            : new CellLanesKernel<T>(cells);
}
