namespace TlTransient.Solver;

/// <summary>
/// The cells of a coupled line with loss or distributed sources. They are all of one length, which each mode crosses in its
/// own time. So each mode meets a cell's loss at the step that is nearest to when it passes the cell's middle.
/// </summary>
internal sealed unsafe class BundleCells
{
    private readonly CoupledKernel kernel;
    private readonly double step;

    public BundleCells(BundleWiring wiring, IdealLine[] modes, Grid grid, int vectorBits)
    {
        (Wiring, Modes, step, WaveKind waves) = (wiring, modes, grid.Step, modes[0].Mesh.Waves);
        Wholes = [.. modes.Select(mode => (int)mode.Mesh.Steps)];

        // A cell of two steps has a step at its middle.
        double steps = grid.StepsPerCell
            ?? (wiring.Conductors.Any(line => Mesh.NeedsShortCells(line, waves)) ? 1 : Math.Max(2, grid.Cell / grid.Step));
        Count = (int)Math.Min(Math.Max(Math.Ceiling((Wholes[0] / steps) - 1e-6), grid.FewestCells), Wholes[0] - 1);
        Places = [.. modes.Select(mode => Place(mode.Mesh.Steps, Count))];
        Block = Places.Zip(Wholes, (places, whole) =>
            places.Append(whole).Zip(places.Prepend(0), (next, last) => next - last).Min()).Min();
        Series = new(wiring, isSeries: true, Count, grid, waves == WaveKind.Jumps);
        Shunt = new(wiring, isSeries: false, Count, grid, waves == WaveKind.Jumps);
        kernel = CoupledKernel.For(this, vectorBits);
    }

    public BundleWiring Wiring { get; }

    public IdealLine[] Modes { get; }

    public int Count { get; }

    /// <summary>The whole steps in each mode's delay.</summary>
    public int[] Wholes { get; }

    /// <summary>By mode and then by cell: the steps from the near end to its loss.</summary>
    public int[][] Places { get; }

    /// <summary>The fewest steps between two losses, or a loss and an end. No block may be longer.</summary>
    public int Block { get; }

    public ModalLoss Series { get; }

    public ModalLoss Shunt { get; }

    public List<BundleTap> Taps { get; } = [];

    public bool HasLoss => Wiring.Conductors.Any(line => !line.Model.IsIdeal);

    /// <summary>
    /// The modes' voltages and then their currents at each boundary of the cells, in the DC state; null to take those that the
    /// modes have all along.
    /// </summary>
    public double[][]? Settled { get; set; }

    /// <summary>Makes its state its whole past. Call it after the modes have started.</summary>
    public void Start(double[] state)
    {
        int count = Modes.Length;
        double[] even = [.. Modes.Select(mode => *mode.Forward[-1] + *mode.Backward[-1]),
            .. Modes.Select(mode => *mode.Forward[-1] - *mode.Backward[-1])];
        double[] At(int boundary) => Settled?[boundary] ?? even;
        if (Settled is null && !even.AsSpan().ContainsAnyExcept(0))
            return;
        for (int cell = 0; cell < Count; cell++)
        {
            double[] means = [.. At(cell).Zip(At(cell + 1), (left, right) => (left + right) / 2)];
            double[] falls = [.. At(cell).Zip(At(cell + 1), (left, right) => left - right)];
            Series.Start(cell, means[count..], falls[..count]);
            Shunt.Start(cell, means[..count], falls[count..]);
        }
        foreach ((int k, IdealLine mode) in Modes.Index())
        {
            double Wave(int boundary, int sign) => (At(boundary)[k] + (sign * At(boundary)[count + k])) / 2;
            mode.Forward.Fill(age => Wave(Passed(k, age), 1));
            mode.Backward.Fill(age => Wave(Passed(k, Wholes[k] - age - 1), -1));
            mode.Near.Rest(state, At(0)[k], Wave(0, -1));
            mode.Far.Rest(state, At(Count)[k], Wave(Count, 1));
        }
    }

    /// <summary>How many losses lie no more than so many steps from the near end, for a mode.</summary>
    public int Passed(int mode, int steps) => Array.BinarySearch(Places[mode], steps) is var at && at < 0 ? ~at : at + 1;

    /// <summary>Call it before the modes' waves arrive.</summary>
    public void Advance(long first, int column, int count)
    {
        // The sources are worked out for all the cells at once, so with them the cells go a step at a time.
        int stride = Series.IsDriven || Shunt.IsDriven ? 1 : count, piece = kernel.Piece;
        for (int start = 0; start < count; start += stride)
        {
            Series.MoveTo(first + start, step);
            Shunt.MoveTo(first + start, step);
            for (int from = 0; from < Count; from += piece)
            {
                for (int k = start; k < start + stride; k++)
                {
                    kernel.Advance(from, first + k);
                    foreach (BundleTap tap in Taps)
                    {
                        if ((uint)(tap.Cell - from) < (uint)piece)
                            tap.Correct(column + k);
                    }
                }
            }
        }
    }

    /// <summary>
    /// What to add to the modes' <see cref="GridLine.Power"/>, which takes means of neighbouring steps. Just before a loss,
    /// one of the two has been changed by it.
    /// </summary>
    public double PowerAtLosses(long now)
    {
        double sum = 0;
        foreach ((int k, IdealLine mode) in Modes.Index())
        {
            for (int cell = 0, at = k * Series.Stride; cell < Count; cell++, at++)
            {
                static double Restored(double* wave, double lost) => lost * (lost + (2 * (*wave + wave[1]))) / 4;
                sum += Restored(mode.Forward[now - Places[k][cell]], Shunt.Drops[at] + Series.Drops[at])
                    + Restored(mode.Backward[now - Wholes[k] + Places[k][cell]], Shunt.Drops[at] - Series.Drops[at]);
            }
        }
        return sum;
    }

    // Each rounding is carried on to the next cell, so that the losses are neither early nor late on the whole.
    private static int[] Place(double steps, int count)
    {
        (int[] places, int whole, double carried) = (new int[count], (int)steps, 0);
        for (int k = 0; k < count; k++)
        {
            double exact = ((k + 0.5) * steps / count) - ((steps - whole) / 2) + carried;
            places[k] = Math.Clamp((int)Math.Round(exact), k == 0 ? 1 : places[k - 1] + 1, whole - count + k);
            carried = steps >= 3 * count ? exact - places[k] : 0;
        }
        return places;
    }
}
