using TlTransient.Circuits;

namespace TlTransient.Analysis;

/// <summary>
/// The way that the step takes from the instrument: how far it has got, and what it has lost, by each echo's time.
/// </summary>
internal sealed class Route
{
    private const int PiecesOfUnevenLine = 200;

    /// <summary>Restoring more than this, 60 dB, would raise rounding into faults.</summary>
    private const double MostNepers = 6.9;

    /// <summary>Seconds there and back, metres, and the nepers there and back that are the same at all frequencies.</summary>
    private readonly List<(double Time, double Metres, double Nepers)> marks = [(0, 0, 0)];

    /// <summary>When given, it sets the distances in place of the lines.</summary>
    public double? VelocityFactor { get; init; }

    /// <summary>From the instrument outwards.</summary>
    public List<Line> Lines { get; } = [];

    /// <summary>Whether some line that the step reaches is not on the way.</summary>
    public bool Branches { get; private set; }

    /// <summary>The seconds to the end of the way and back.</summary>
    public double RoundTrip => marks[^1].Time;

    public double FlatLossNepers => marks[^1].Nepers;

    /// <summary>The quickest way through a circuit to the farthest end of a line.</summary>
    public static Route From(Circuit circuit, Terminals start, double? velocityFactor)
    {
        ILookup<string, (Part Part, string To, bool Forward)> exits =
            circuit.Parts.SelectMany(Links).ToLookup(link => link.From, link => link.Exit);
        PriorityQueue<(string Node, Leg? Last), double> queue = new([((start.Plus, null), 0), ((start.Minus, null), 0)]);
        HashSet<string> seen = [Circuit.Ground];
        HashSet<string> reached = [];
        Leg? farthest = null;
        while (queue.TryDequeue(out (string Node, Leg? Last) at, out double delay))
        {
            if (!seen.Add(at.Node))
                continue;
            foreach ((Part part, string to, bool forward) in exits[at.Node].Where(exit => reached.Add(exit.Part.Name)))
            {
                Leg? leg = part is Line { Model.CarriesWaves: true } line
                    ? new(line, forward, at.Last, delay + line.Model.Delay)
                    : at.Last;
                farthest = leg?.Delay > (farthest?.Delay ?? 0) ? leg : farthest;
                queue.Enqueue((to, leg), leg?.Delay ?? 0);
            }
        }

        Stack<Leg> legs = [];
        for (Leg? leg = farthest; leg is not null; leg = leg.Before)
            legs.Push(leg);
        var route = new Route { VelocityFactor = velocityFactor };
        foreach (Leg leg in legs)
            route.Add(leg);
        route.Branches = circuit.Lines.Count(line => line.Model.CarriesWaves && reached.Contains(line.Name)) > legs.Count;
        return route;
    }

    /// <summary>In metres. Past the ends of the way, the speed stays as it was.</summary>
    public double DistanceAt(double time) => VelocityFactor is not null || Lines.Count == 0
        ? time * (VelocityFactor ?? 1) * Physics.LightSpeed / 2
        : Interpolate(time).Metres;

    /// <summary>What restores an echo. One that comes after the round trip has gone to and fro, and lost the average.</summary>
    public double GainAt(double time) => FlatLossNepers == 0 || time <= 0 ? 1
        : Math.Exp(Math.Min(MostNepers, time > RoundTrip ? FlatLossNepers * time / RoundTrip : Interpolate(time).Nepers));

    private static IEnumerable<(string From, (Part, string, bool) Exit)> Links(Part part)
    {
        static string Live(Terminals end) => end.Plus == Circuit.Ground ? end.Minus : end.Plus;
        (string, string)? ends = part switch
        {
            Line line => (Live(line.Near), Live(line.Far)),
            TwoTerminalPart { Nodes: var nodes } => (nodes.Plus, nodes.Minus),
            _ => null,
        };
        return ends is var (near, far) ? [(near, (part, far, true)), (far, (part, near, false))] : [];
    }

    private void Add(Leg leg)
    {
        Lines.Add(leg.Line);
        LineModel model = leg.Line.Model;
        int pieces = model.IsUniform ? 1 : PiecesOfUnevenLine;
        double length = model.Length / pieces;
        Rlgc[] parts =
            [.. Enumerable.Range(0, pieces).Select(k => model.At(length * (leg.Forward ? k + 0.5 : pieces - k - 0.5)))];
        double scale = 2 * model.Delay / parts.Sum(part => 1 / part.Velocity);
        foreach (Rlgc part in parts)
        {
            (double time, double metres, double nepers) = marks[^1];
            marks.Add((time + (scale / part.Velocity), metres + length,
                nepers + (2 * length * Math.Min(part.R / part.Z0, part.G * part.Z0))));
        }
    }

    private (double Metres, double Nepers) Interpolate(double time)
    {
        int index = marks.BinarySearch((time, 0, 0)), upper = Math.Clamp(index < 0 ? ~index : index, 1, marks.Count - 1);
        var (from, to) = (marks[upper - 1], marks[upper]);
        double way = to.Time > from.Time ? (time - from.Time) / (to.Time - from.Time) : 0;
        return (double.Lerp(from.Metres, to.Metres, way), double.Lerp(from.Nepers, to.Nepers, way));
    }

    /// <param name="Delay">The seconds from the instrument to its end.</param>
    private sealed record Leg(Line Line, bool Forward, Leg? Before, double Delay);
}
