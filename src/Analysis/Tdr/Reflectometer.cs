using MathNet.Numerics;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>Sends a step into a case, and records what comes back.</summary>
internal sealed class Reflectometer
{
    /// <summary>
    /// The generator's volts. As in a real instrument, half is launched, which is too little to turn a diode on.
    /// </summary>
    private const double Volts = 0.4;

    private readonly Case study;
    private readonly TdrOptions options;
    private readonly RunOptions run;
    private readonly Circuit dead;
    private readonly TwoTerminalPart socket;
    private readonly double reference;

    public Reflectometer(Case study, TdrOptions options, RunOptions run)
    {
        (this.study, this.options, this.run) = (study, options, run);
        socket = study.Circuit.Parts.OfType<TwoTerminalPart>()
            .FirstOrDefault(part => part is Source or Lumped { Role: PartRole.Port })
            ?? throw Require.Fault(
                "port", "The instrument needs a place to plug in. Add 'port: 50 ohm' where it is to look from.");
        dead = Simulation.Tuned(study).Circuit.Driven(_ => new Dc(0));
        Impedance? own = socket is Source source ? source.Impedance : (Impedance)((Lumped)socket).Element;
        reference = own is Resistor { Ohms: > 0 and < double.PositiveInfinity } plain ? plain.Ohms
            : own?.At(1e-3).Real is > 1e-3 and < 1e9 and var ohms ? Math.Round(ohms, 6)
            : 50;
    }

    public TdrResult Measure(CancellationToken cancellation)
    {
        Circuit quiet = With(new Dc(0));
        var route = Route.From(quiet, socket.Nodes, options.VelocityFactor);
        double trip = route.RoundTrip, slowest = new Timescales(quiet).Poles(options.Rise ?? (trip > 0 ? trip / 100 : 1e-9))
            .Where(pole => pole.Real < -1e-6 * pole.Magnitude).Select(pole => -1 / pole.Real).DefaultIfEmpty().Max();
        double rise = options.Rise ?? Round((options.Stop ?? (trip > 0 ? trip : slowest > 0 ? 10 * slowest : 10e-9)) / 100);
        double whole = (1.3 * trip) + (8 * rise) + Math.Min(6 * slowest, Math.Max(3 * trip, 100 * rise));
        double stop = options.Stop ?? whole;
        if (stop < 2 * rise)
            throw Require.Fault("stop", "stop must be at least twice the rise. Lengthen --stop, or shorten --rise.");

        (double spacing, double blur) = Survey.Plan(rise, stop, sharpest: 0, run.RaiseLimits);
        var survey = new Survey(Record(spacing, blur, 2 * rise, stop, cancellation), reference, rise, route, options)
        {
            Final = stop > trip + (2 * rise) ? ReflectionAtDc(spacing, stop) : null,
            Horizon = (1.05 * trip) + rise,
        };
        List<string> warnings = route.Branches
            ? ["The circuit branches, and the trace adds up the echoes of all its arms. Past the fork a fault may be in any arm, "
                + "or be an echo between them, and its size is not its own."]
            : [];
        warnings.AddRange(MeasuredParts.WarnOfEdge(dead, rise));
        return survey.Read([.. Notes(route)], warnings, cancellation);
    }

    // Down to 1, 2 or 5 times a power of ten.
    private static double Round(double time) => Math.Pow(10, Math.Floor(Math.Log10(time) + 1e-9)) is var decade
        && time / decade * (1 + 1e-9) is var lead ? decade * (lead >= 5 ? 5 : lead >= 2 ? 2 : 1) : time;

    private IEnumerable<string> Notes(Route route)
    {
        yield return $"The instrument takes the place of {socket.Name}.";
        if (options.VelocityFactor is null)
        {
            yield return route.Lines.Count == 0 ? "It meets no line, so distances are at the speed of light."
                : $"Distances are along {string.Join(", ", route.Lines.Take(8).Select(line => line.Name))}"
                    + $"{(route.Lines.Count > 8 ? " and on" : "")}, at the case's own speeds.";
        }
        if (route.FlatLossNepers * Physics.DecibelsPerNeper is > 0.01 and var decibels)
            yield return $"The correction restores the lines' flat loss, {Si.Plain(decibels, 3)} dB there and back.";
        if (route.Lines.Any(line => line.Model.Conductor is not null || line.Model.Dielectric is not null))
            yield return "Loss that grows with frequency makes the trace creep, "
                + "and far faults read smaller and later than they are.";
        if (!dead.IsLinear())
            yield return $"The circuit is not linear: this is its answer to a step of {Si.Format(Volts / 2, "V")}, "
                + "with its supplies off.";
    }

    private Circuit With(Waveform volts) => dead with
    {
        Parts = [.. dead.Parts.Select(part =>
            part.Name == socket.Name
                ? new Source(part.Name, ((TwoTerminalPart)part).Nodes, volts) { Impedance = reference }
                : part)],
    };

    private Engine Start(Circuit circuit, Grid grid) =>
        new(circuit, [Probe.Voltage(socket.Nodes.Plus, socket.Nodes.Minus)], grid, run);

    private double ReflectionAtDc(double step, double stop) =>
        (2 * Start(With(new Dc(Volts)), new(step, stop)).ReadInitial()[0] / Volts) - 1;

    private Sampled Record(double spacing, double blur, double lead, double stop, CancellationToken cancellation)
    {
        var scales = new Timescales(dead);
        double target = Math.Min(spacing / 2, study.Step ?? spacing);
        double step = new Alignment(scales.Delays, [], []).Fit(target, target / 2);
        Grid grid = JobLimits.Check(study with { Sample = null }, scales, new(step, lead + stop), run.RaiseLimits);
        double Edge(double time) => SpecialFunctions.Erfc((lead - time) / (blur * Constants.Sqrt2)) / 2;
        Engine engine = Start(With(new FunctionWaveform(time => Volts * Edge(time), blur, 2 * lead)), grid);

        // The connector carries half the generator's voltage, and the echo.
        var record = new Recording((long)((spacing / step) + 1e-9));
        for (long stride = ((grid.Steps / 100 / Sweeper.Depth) + 1) * Sweeper.Depth; engine.Step < grid.Steps;)
        {
            engine.RunTo(Math.Min(grid.Steps, engine.Step + stride), record, cancellation);
            run.Progress?.Report((double)engine.Step / grid.Steps);
        }
        spacing = record.Stride * step;
        return new(-lead, spacing, [.. record.Volts.Select((volts, k) => (2 * volts / Volts) - Edge(k * spacing))], blur);
    }

    private sealed class Recording(long stride) : IObserver
    {
        public long Stride => stride;

        public List<double> Volts { get; } = [];

        public void Observe(long step, ReadOnlySpan<double> probes)
        {
            if (step % stride == 0)
                Volts.Add(probes[0]);
        }
    }
}
