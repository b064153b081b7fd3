namespace TlTransient.Solver;

/// <summary>Sees the probes after every step. All output hangs on these, so the time loop keeps nothing.</summary>
internal interface IObserver
{
    void Observe(long step, ReadOnlySpan<double> probes);
}

internal sealed class Both(IObserver first, IObserver second) : IObserver
{
    public void Observe(long step, ReadOnlySpan<double> probes)
    {
        first.Observe(step, probes);
        second.Observe(step, probes);
    }
}
