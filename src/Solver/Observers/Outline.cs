using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>Thins each probe to the lowest and the highest step of each bucket of time, so that no peak is lost.</summary>
internal sealed class Outline(IReadOnlyList<Probe> probes, Grid grid, int buckets) : IObserver
{
    private readonly long size = (grid.Steps / buckets) + 1;
    private readonly long lastStep = grid.Steps;
    private readonly Column[] columns = [.. probes.Select(_ => new Column((int)Math.Min(grid.Steps + 2, (2 * buckets) + 4)))];
    private long bucketEnd;

    public void Observe(long step, ReadOnlySpan<double> values)
    {
        // The first and the last step are buckets of their own.
        bool closes = step == bucketEnd;
        for (int k = 0; k < values.Length; k++)
        {
            Column column = columns[k];
            if (values[k] < column.Low.Value)
                column.Low = (step, values[k]);
            if (values[k] >= column.High.Value)
                column.High = (step, values[k]);
            if (closes)
                column.Close(grid.Step);
        }
        if (closes)
            bucketEnd = step >= lastStep - 1 ? lastStep : Math.Min(step + size, lastStep - 1);
    }

    /// <param name="holds">Whether a value holds until the next step, as in a staircase.</param>
    public Trace[] Traces(bool holds = false) => [.. columns.Select((column, k) =>
    {
        // The last step may lie past the stop time.
        (List<double> times, List<double> values) = (column.Times, column.Values);
        double way = Math.Min(1, (grid.Stop - times[^2]) / (times[^1] - times[^2]));
        (times[^1], values[^1]) = (grid.Stop, holds && way < 0.999 ? values[^2] : double.Lerp(values[^2], values[^1], way));
        return new Trace(probes[k], times, values) { Holds = holds };
    })];

    private sealed class Column(int capacity)
    {
        public (long Step, double Value) Low = (0, double.PositiveInfinity), High = (0, double.NegativeInfinity);

        public List<double> Times { get; } = new(capacity);

        public List<double> Values { get; } = new(capacity);

        public void Close(double step)
        {
            var (first, second) = Low.Step <= High.Step ? (Low, High) : (High, Low);
            Times.Add(first.Step * step);
            Values.Add(first.Value);
            if (second.Step != first.Step)
            {
                Times.Add(second.Step * step);
                Values.Add(second.Value);
            }
            (Low, High) = ((0, double.PositiveInfinity), (0, double.NegativeInfinity));
        }
    }
}
