using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Theory;

namespace TlTransient.Reporting;

/// <summary>Pictures of a run's waves over distance and time, each a whole SVG document.</summary>
public static class BounceDiagram
{
    internal const double DefaultThreshold = 0.005;

    /// <summary>
    /// The lattice with the run's waveforms beside it; or the map, with the reason, where a lattice would not be exact.
    /// </summary>
    /// <param name="threshold">The share of the largest launched wave below which no arrow is drawn.</param>
    /// <exception cref="InputException">The circuit has no lines, or too many to draw.</exception>
    public static string Svg(
        SimulationResult result, Signal signal = Signal.Voltage, double threshold = DefaultThreshold,
        CancellationToken cancellation = default)
    {
        Lattice lattice = LatticeOf(result, Require.NotNegative(threshold, "threshold"), cancellation);
        if (lattice.Circuit.Lines.Count == 0)
            throw new InputException("A bounce diagram shows the waves on lines, and this circuit has none.");
        return Obstacle(lattice, LatticeFigure.MostLines) is { } reason
            ? MapFigure.Draw(FilmOf(result, cancellation), lattice, reason)
            : LatticeFigure.Draw(lattice, result.Traces, signal, threshold).Svg;
    }

    /// <summary>The simulated voltage and current as colours, with the paths of the fronts.</summary>
    /// <exception cref="InputException">The circuit has no lines, or too many to draw.</exception>
    public static string Map(SimulationResult result, CancellationToken cancellation = default)
    {
        Lattice lattice = LatticeOf(result, DefaultThreshold, cancellation);
        return MapFigure.Draw(FilmOf(result, cancellation), lattice, lattice.IsExact ? "" : LatticeOutput.WhyInexact(lattice));
    }

    /// <summary>With waves far smaller than are drawn, so that the levels are right to the last digit shown.</summary>
    internal static Lattice LatticeOf(SimulationResult result, double threshold, CancellationToken cancellation) =>
        Lattice.Of(result.Case.Circuit, result.Stop, Math.Min(threshold, 1e-7), mostWaves: 3000, cancellation);

    /// <summary>Why no lattice is drawn; null if one is.</summary>
    internal static string? Obstacle(Lattice lattice, int mostLines) =>
        !lattice.IsExact ? LatticeOutput.WhyInexact(lattice)
        : lattice.Circuit.Lines.Count > mostLines ? $"A lattice of more than {mostLines} lines is too wide to read here."
        : null;

    private static Film FilmOf(SimulationResult result, CancellationToken cancellation) => Filming.Of(result, cancellation)
        ?? throw new InputException(
            $"A map needs from 1 to {Filming.MostLines} lines, and a source that moves before the stop.");
}
