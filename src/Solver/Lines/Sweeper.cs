namespace TlTransient.Solver;

/// <summary>
/// The order in which a line's cells are advanced. A wave crosses one cell a step, so a long stretch can run a block of steps
/// ahead of the ends and the probes, drawing in by a grain on each side at each step. It goes tile by tile, each tile taking
/// all its steps while it is in the cache. The wedges that are left then catch up, in step with the junctions.
/// </summary>
internal sealed class Sweeper(Kernel currents, Kernel voltages, int padded, int arrays)
{
    /// <summary>The most steps in a block.</summary>
    public const int Depth = 64;

    private const int Grain = Kernel.Grain;
    private const int ShortestStretch = 3 * Grain * Depth;

    // 24 kB, which fits every first-level cache.
    private readonly int tile = Math.Max(8, 3072 / arrays / Grain) * Grain;

    /// <summary>The ranges of cells that run ahead, in order.</summary>
    public (int From, int To)[] Stretches { get; private set; } = [];

    /// <summary>Finds the stretches, none longer than a given count, that lie clear of the cells that are read at every step.</summary>
    public void Plan(IEnumerable<int> watchedCells, int longest)
    {
        List<(int From, int To)> found = [];
        int from = Grain;
        foreach (int cell in watchedCells.Append(padded - Grain).Order())
        {
            int to = (cell - 1) / Grain * Grain;
            if (to - from >= ShortestStretch)
            {
                int pieces = Math.Clamp(((to - from - 1) / longest) + 1, 1, (to - from) / ShortestStretch);
                int Cut(int piece) => from + (int)((long)(to - from) * piece / pieces / Grain * Grain);
                found.AddRange(Enumerable.Range(0, pieces).Select(piece => (Cut(piece), Cut(piece + 1))));
            }
            from = Math.Max(from, ((cell / Grain) + 2) * Grain);
        }
        Stretches = [.. found];
    }

    /// <summary>Takes one stretch through a whole block. Stretches share nothing, so they may run on different cores.</summary>
    public void RunAhead(int stretch, int steps)
    {
        (int first, int last) = Stretches[stretch];
        for (int left = first; left < last; left += tile)
        {
            for (int lean = 0; lean < steps * Grain; lean += Grain)
            {
                int from = left - lean, to = Math.Min(left + tile, last) - lean;
                currents.Advance(Math.Max(from, first + lean), to);
                voltages.Advance(Math.Max(from, first + lean + Grain), to);
            }
        }
    }

    /// <summary>Takes all that did not run ahead through one step of the block, counted from 0.</summary>
    public void CatchUp(int step)
    {
        int lean = step * Grain, from = 0;
        foreach ((int first, int last) in Stretches)
        {
            currents.Advance(from, first + lean);
            voltages.Advance(from, first + lean + Grain);
            from = last - lean;
        }
        currents.Advance(from, padded);
        voltages.Advance(from, padded);
    }
}
