using MathNet.Numerics.RootFinding;
using TlTransient.Sources;

namespace TlTransient.Circuits;

/// <summary>
/// How far a buffer's pull-up and pull-down are on, Ku and Kd, through each edge. Its current is Ku times the one table, Kd times
/// the other, the clamps' and C_comp's; so each test edge gives one equation at each time.
/// </summary>
internal sealed class Switching
{
    /// <summary>
    /// Beside a test edge's equation: the weight of Ku + Kd = 1, which decides where there is only one, and that of no change.
    /// </summary>
    private const double Complement = 1e-3, Inertia = 1e-6;

    private const int FewestPoints = 150;

    private readonly OutputStage stage;
    private readonly IvTable clamps;

    public Switching(OutputStage stage, IvTable clamps)
    {
        (this.stage, this.clamps) = (stage, clamps);
        Fitted = [.. stage.Edges.Select(OnLoadLine)];
        (Rise, Fall) = (Solve(rises: true), Solve(rises: false));
        Duration = Fitted.Max(edge => edge.Points[^1].Time);
        Edge = Fitted.Min(edge => When(edge, 0.8) - When(edge, 0.2)) / 0.6;
        Lead = Fitted.GroupBy(edge => edge.Rises).Average(same => same.Average(edge => When(edge, 0.5)));
    }

    /// <summary>The test edges, each stretched so that it starts and ends where the I-V tables put it.</summary>
    public TestEdge[] Fitted { get; }

    /// <summary>The changes in Ku and Kd since the edge began.</summary>
    public (PiecewiseLinear Up, PiecewiseLinear Down) Rise { get; }

    /// <inheritdoc cref="Rise"/>
    public (PiecewiseLinear Up, PiecewiseLinear Down) Fall { get; }

    /// <summary>The seconds of the longest table.</summary>
    public double Duration { get; }

    /// <summary>The seconds of the fastest edge, as a straight line from 0 to 100%.</summary>
    public double Edge { get; }

    /// <summary>The mean seconds from a table's time zero to half-way.</summary>
    public double Lead { get; }

    /// <summary>The seconds until an edge has first made a share of its change.</summary>
    public static double When(TestEdge edge, double share)
    {
        var points = edge.Points;
        double Share(int k) => (points[k].Value - points[0].Value) / (points[^1].Value - points[0].Value);
        int after = Enumerable.Range(1, points.Count - 1).First(k => Share(k) >= share);
        return double.Lerp(points[after - 1].Time, points[after].Time,
            (share - Share(after - 1)) / (Share(after) - Share(after - 1)));
    }

    /// <summary>The die's volts at rest, with a resistor to a voltage.</summary>
    public double Level(bool isHigh, double ohms, double volts)
    {
        double Surplus(double at) => ((volts - at) / ohms) - clamps.At(at) - (isHigh ? stage.PullUp : stage.PullDown).At(at);
        double reach = 2 * Math.Max(Math.Abs(volts), Math.Max(Math.Abs(stage.Levels.Low), Math.Abs(stage.Levels.High)));

        // Tables may turn back far beyond the rails, so the search widens from the fixture's own voltage.
        for (double share = 1.0 / 16; share <= 4; share *= 2)
        {
            if (Brent.TryFindRoot(Surplus, volts - (share * reach), volts + (share * reach), 1e-12, 200, out double level))
                return level;
        }
        throw new InputException($"Its I-V tables give no {(isHigh ? "high" : "low")} level into {Si.Format(ohms, "ohm")}.");
    }

    // A table's ends often disagree a little with the load line, and the buffer must still rest before and after.
    private TestEdge OnLoadLine(TestEdge edge)
    {
        double Rest(bool isHigh) =>
            double.Lerp(edge.Volts, Level(isHigh, edge.Ohms + edge.SeriesOhms, edge.Volts),
                edge.Ohms / (edge.Ohms + edge.SeriesOhms));
        (double from, double to) = (Rest(!edge.Rises), Rest(edge.Rises));
        (double first, double last) = (edge.Points[0].Value, edge.Points[^1].Value);
        if (!(Math.Abs(to - from) > 1e-6) || first == last)
        {
            throw new InputException($"It does not move in its fixture of {Si.Format(edge.Ohms, "ohm")} to "
                + $"{Si.Format(edge.Volts, "V")}, so that edge says nothing of how it switches.");
        }
        return edge with
        {
            Points =
            [.. edge.Points.Select(point => (point.Time, double.Lerp(from, to, (point.Value - first) / (last - first))))]
        };
    }

    // By least squares, half-way between the tables' points, where their slopes are known.
    private (PiecewiseLinear, PiecewiseLinear) Solve(bool rises)
    {
        (TestEdge Edge, PiecewiseLinear Volts)[] tests =
            [.. Fitted.Where(edge => edge.Rises == rises).Select(edge => (edge, new PiecewiseLinear(edge.Points)))];
        double[] corners = [.. tests.SelectMany(test => test.Edge.Points, (_, point) => point.Time).Append(0).Distinct().Order()];
        double scale = tests.Max(test => Math.Abs(test.Edge.Points[^1].Value - test.Edge.Points[0].Value) / test.Edge.Ohms);
        (double start, double up, double down) = (rises ? 0 : 1, rises ? 0 : 1, rises ? 1 : 0);
        List<(double Time, double Up, double Down)> changes = [(0, 0, 0)];
        foreach ((double from, double to) in corners.Zip(corners[1..]))
        {
            int pieces = (int)Math.Ceiling((to - from) / corners[^1] * FewestPoints);
            for (double piece = 0.5; piece < pieces; piece++)
            {
                double time = double.Lerp(from, to, piece / pieces);
                (double Up, double Down, double Amps)[] rows =
                [
                    .. tests.Select(test =>
                        Equation(test.Edge, test.Volts.At(time), (test.Volts.At(to) - test.Volts.At(from)) / (to - from))),
                    (Complement * scale, Complement * scale, Complement * scale),
                    (Inertia * scale, 0, Inertia * scale * up), (0, Inertia * scale, Inertia * scale * down),
                ];
                (double uu, double ud, double dd) =
                    (rows.Sum(row => row.Up * row.Up), rows.Sum(row => row.Up * row.Down), rows.Sum(row => row.Down * row.Down));
                (double ua, double da) = (rows.Sum(row => row.Up * row.Amps), rows.Sum(row => row.Down * row.Amps));
                (up, down) = (((ua * dd) - (da * ud)) / ((uu * dd) - (ud * ud)),
                    ((da * uu) - (ua * ud)) / ((uu * dd) - (ud * ud)));
                changes.Add((time, up - start, down - (1 - start)));
            }
        }
        changes.Add((corners[^1], 1 - (2 * start), (2 * start) - 1));
        return (new(changes.Select(each => (each.Time, each.Up))), new(changes.Select(each => (each.Time, each.Down))));
    }

    // What the fixture gives the die, less what the clamps and C_comp take of it.
    private (double Up, double Down, double Amps) Equation(TestEdge edge, double volts, double slope)
    {
        double given = ((edge.Volts - volts) / edge.Ohms) - (edge.Farads * slope), die = volts - (edge.SeriesOhms * given);
        return (stage.PullUp.At(die), stage.PullDown.At(die),
            given - clamps.At(die) - (stage.Capacitance * slope * (1 + (edge.SeriesOhms / edge.Ohms))));
    }
}
