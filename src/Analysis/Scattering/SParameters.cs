using System.Numerics;
using System.Runtime.ExceptionServices;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;
using TlTransient.Theory;

namespace TlTransient.Analysis;

/// <summary>
/// A linear circuit's S-parameters between its ports, each referred to its own resistance, with its sources dead.
/// </summary>
public static class SParameters
{
    /// <summary>The error in S that a run aims for, where no tolerance is asked for.</summary>
    private const double DefaultGoal = 1.5e-4;

    /// <summary>From the phasor solution, at ascending frequencies in hertz.</summary>
    public static NetworkData FromPhasors(Case study, IEnumerable<double> frequencies, CancellationToken cancellation = default)
    {
        Circuit circuit = Prepare(study).Circuit;
        return new(frequencies.Select(frequency =>
        {
            cancellation.ThrowIfCancellationRequested();
            return (frequency, Phasors.Scattering(circuit, Require.NotNegative(frequency, "frequency", "Hz")));
        }));
    }

    /// <summary>From one pulse run for each port, at ascending frequencies in hertz.</summary>
    /// <param name="options">Its threads, its limits and its tolerance apply.</param>
    public static NetworkData FromTransient(
        Case study, IEnumerable<double> frequencies, RunOptions? options = null, CancellationToken cancellation = default)
    {
        study = Prepare(study);
        options ??= new();
        double[] hertz = [.. frequencies.Select(frequency => Require.NotNegative(frequency, "frequency", "Hz"))];
        double highest = Require.Positive(hertz.DefaultIfEmpty().Max(), "the highest frequency", "Hz");
        if (study.Step > 1 / (8 * highest))
            throw Require.Fault(
                "step", $"A step of {Si.Format(study.Step.Value, "s")} is too long for {Si.Format(highest, "Hz")}. "
                    + "Shorten it, or leave it out.");
        Lumped[] ports = study.Circuit.PortParts();

        double goal = options.ToleranceFor(study) ?? DefaultGoal;
        var runs = new PulseResponse[ports.Length];
        (PulseResponse[], double) Measure(double step)
        {
            try
            {
                Parallel.For(0, ports.Length, new() { MaxDegreeOfParallelism = options.Threads }, port =>
                    runs[port] = PulseResponse.Of(study, port, hertz, step, goal, runs[port]?.Tail, options, cancellation));
            }
            catch (AggregateException faults)
            {
                ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
            }
            return ([.. runs], runs.Sum(run => run.Tail.From));
        }
        static double Distance(PulseResponse[] coarse, PulseResponse[] fine) =>
            coarse.Zip(fine, (first, second) => first.Distance(second)).Max();
        (PulseResponse[] columns, _, double? error) =
            Refinement.Run<PulseResponse[]>(study, 1 / (24 * highest), goal, options, Measure, Distance);

        double[] references = [.. ports.Select(port => ((Resistor)port.Element).Ohms)];
        ScatteringMatrix Matrix(int point)
        {
            var values = new Complex[ports.Length, ports.Length];
            for (int k = 0; k < values.Length; k++)
                values[k / ports.Length, k % ports.Length] = columns[k % ports.Length].Column[k / ports.Length][point];
            return new(values, references);
        }
        const string Mend = "The phasor method has no such limit.";
        return new(hertz.Select((frequency, point) => (frequency, Matrix(point))))
        {
            Warnings = columns.Max(run => run.Tail.LastChange) is { } change
                ? [$"The pulse had not died away when the run ended, and S was still changing by {Si.Plain(change, 1)}. "
                    + $"It may be off by several times that at the lowest frequencies and at sharp resonances. {Mend}"]
                : error > (options.ToleranceFor(study) ?? 5 * goal)
                    ? [$"To keep the run short, the error may reach {Si.Plain(error.Value, 1)}. {Mend}"]
                : error is null && study.Step is null ? [$"The run is too long for its error to be measured. {Mend}"]
                : [],
        };
    }

    private static Case Prepare(Case study)
    {
        if (study.Circuit.Parts.FirstOrDefault(part => !part.IsLinear()) is { } bent)
            throw bent.Fault($"{bent.Name} is not linear, so the circuit has no S-parameters. Put an impedance in its place.");
        return study.Circuit.PortParts().Length > 0
            ? study with { Circuit = Simulation.Tuned(study).Circuit.Driven(_ => new Dc(0)) }
            : throw Require.Fault(
                "port", "The circuit has no ports. Add one, such as 'port: 50 ohm', at each place to be measured.");
    }
}
