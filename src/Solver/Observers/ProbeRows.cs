using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>Works out a row for each probe: as a sum of the junctions' rows, or from a tap on a line.</summary>
internal sealed unsafe class ProbeRows
{
    private readonly RowSums sums;
    private readonly nint[] results;
    private readonly List<WaveTap> waveTaps = [];
    private readonly List<(LeapfrogLine Line, CellTap Tap)> cellTaps = [];
    private readonly List<BundleTap> bundleTaps = [];

    /// <summary>The probes that are sums of two others.</summary>
    private readonly List<(nint Row, nint First, nint Second, double FirstWeight, double SecondWeight)> mixed = [];

    /// <param name="probes">Resolved against the circuit.</param>
    public ProbeRows(
        IReadOnlyList<Probe> probes, Circuit circuit, Flattener flat, Dictionary<string, GridLine> lines,
        Dictionary<string, GridBundle> bundles, Rows rows)
    {
        sums = new(rows);
        nint Sum(IEnumerable<(int, double)> terms)
        {
            double* row = rows.Spare();
            sums.Add(row, terms);
            return (nint)row;
        }
        nint Along(GridLine line, double place, bool readsCurrent)
        {
            if (place == 0 || place == line.Mesh.Steps)
            {
                (LineEnd end, int sign) = place == 0 ? (line.Near, 1) : (line.Far, -1);
                return Sum(readsCurrent ? end.Current.Select(term => (term.Slot, sign * term.Weight)) : end.Port.Nodes.Times(1));
            }
            if (line is LeapfrogLine cells && place <= line.Mesh.Steps - line.Mesh.Remainder)
            {
                cellTaps.Add((cells, new(cells, place, readsCurrent, rows)));
                return (nint)cellTaps[^1].Tap.Row;
            }
            waveTaps.Add(line.TapAt(place, readsCurrent, rows));
            return (nint)waveTaps[^1].Row;
        }
        nint Beside(GridBundle bundle, int conductor, LineProbe along)
        {
            if (bundle.Modes is [] || along.Fraction is 0 or 1)
                return Sum(bundle.Wiring.At(conductor, along.Fraction, along.Signal));
            bundleTaps.Add(new(bundle, conductor, along, rows));
            return (nint)bundleTaps[^1].Row;
        }
        nint RowOf(Probe probe)
        {
            if (probe is PairProbe { Terms: [var first, var second] })
            {
                mixed.Add(((nint)rows.Spare(), RowOf(first.Probe), RowOf(second.Probe), first.Weight, second.Weight));
                return mixed[^1].Row;
            }
            return probe is not LineProbe along ? Sum(flat.Locate(probe).Times(1))
                : lines.TryGetValue(along.Line, out GridLine? line)
                    ? Along(line, line.Mesh.StepsTo(along.Fraction), along.Signal == Signal.Current)
                : circuit.Find(along.Line) is Line { IsCoupled: true, Strand: var (bundle, conductor) }
                    ? Beside(bundles[bundle.Name], conductor, along)
                : Sum(flat.Ladders[along.Line].At(along.Fraction, along.Signal));
        }
        results = [.. probes.Select(RowOf)];
    }

    /// <summary>The cells that are read at every step.</summary>
    public ILookup<LeapfrogLine, int> Watched => cellTaps.ToLookup(each => each.Line, each => each.Tap.Cell);

    /// <summary>Before the first step, with the steady state in the first column of the rows.</summary>
    public double[] ReadInitial()
    {
        Tap(-1, 0, 1);
        Readings readings = Read(-1, 1);
        return [.. results.Select((_, k) => readings[k][0])];
    }

    /// <summary>Call it after each block.</summary>
    public void Tap(long step, int column, int count)
    {
        foreach ((_, CellTap tap) in cellTaps)
            tap.Read(step, column, count);
        foreach (BundleTap tap in bundleTaps)
            tap.Read(step, column, count);
    }

    /// <summary>Call it after each span.</summary>
    public Readings Read(long first, int count)
    {
        sums.Apply(0, count);
        foreach (WaveTap tap in waveTaps)
            tap.Read(first, count);
        foreach ((nint row, nint one, nint other, double weight, double otherWeight) in mixed)
        {
            for (int k = 0; k < count; k++)
                ((double*)row)[k] = (weight * ((double*)one)[k]) + (otherWeight * ((double*)other)[k]);
        }
        return new(results, count);
    }
}
