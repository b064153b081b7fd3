namespace TlTransient.Solver;

/// <summary>A run's time step and its length, in seconds. The cells of the lines follow from the step.</summary>
internal readonly record struct Grid(double Step, double Stop)
{
    /// <summary>The number of the first step that reaches the stop time. Step 0 is at t = 0.</summary>
    public long Steps => (long)Math.Max(1, Math.Ceiling((Stop / Step) - 1e-6));
}
