namespace TlTransient.Solver;

/// <summary>Keeps every step of a short stretch of a run.</summary>
internal sealed class StepBuffer(int probeCount, int capacity) : IObserver
{
    private readonly double[][] values = [.. Enumerable.Range(0, probeCount).Select(_ => new double[capacity])];
    private int count;

    public ReadOnlySpan<double> this[int probe] => values[probe].AsSpan(0, count);

    /// <summary>Starts with some steps of the state before t = 0.</summary>
    public StepBuffer After(double[] initial, int steps)
    {
        for (int probe = 0; probe < values.Length; probe++)
            values[probe].AsSpan(0, steps).Fill(initial[probe]);
        count = steps;
        return this;
    }

    public void Observe(long first, Readings readings)
    {
        for (int probe = 0; probe < values.Length; probe++)
            readings[probe].CopyTo(values[probe].AsSpan(count));
        count += readings.Count;
    }

    /// <summary>Starts the next stretch with the last steps of this one.</summary>
    public void KeepLast(int steps)
    {
        foreach (double[] column in values)
            column.AsSpan(count - steps, steps).CopyTo(column);
        count = steps;
    }
}
