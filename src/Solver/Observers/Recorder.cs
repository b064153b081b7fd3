namespace TlTransient.Solver;

/// <summary>Keeps every step of a short stretch of a run.</summary>
internal sealed class Recorder(int probeCount, int capacity) : IObserver
{
    private readonly double[][] values = [.. Enumerable.Range(0, probeCount).Select(_ => new double[capacity])];
    private int count;

    public ReadOnlySpan<double> this[int probe] => values[probe].AsSpan(0, count);

    public void Observe(long step, ReadOnlySpan<double> probes)
    {
        for (int probe = 0; probe < probes.Length; probe++)
            values[probe][count] = probes[probe];
        count++;
    }

    /// <summary>Starts the next stretch with the last step of this one.</summary>
    public void KeepLast()
    {
        foreach (double[] column in values)
            column[0] = column[count - 1];
        count = 1;
    }

    public void Clear() => count = 0;
}
