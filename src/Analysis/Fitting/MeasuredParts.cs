using TlTransient.Circuits;
using TlTransient.Sources;

namespace TlTransient.Analysis;

/// <summary>
/// The parts of a circuit that were fitted to measurements, and where a job asks more of them than was measured.
/// </summary>
internal static class MeasuredParts
{
    private const string Guess = "Outside that band its model is passive, but a guess.";

    public static IEnumerable<(string Part, RationalImpedance Model, MeasuredBand Band)> In(Circuit circuit) =>
        circuit.Parts.SelectMany(part => Fits((part as Lumped)?.Element ?? (part as Source)?.Impedance)
            .Select(model => (part.Name, model, model.Measured!)));

    /// <summary>One sentence for each, with its error.</summary>
    public static IEnumerable<string> Describe(Circuit circuit) => In(circuit).Select(fit =>
        $"{fit.Part} is a passive fit to {fit.Model.Label} from {fit.Band}, with {fit.Model.PoleCount} "
        + $"pole{(fit.Model.PoleCount == 1 ? "" : "s")}. Its reflection is out by {Si.Plain(fit.Band.RmsError, 2)} rms, "
        + $"and {Si.Plain(fit.Band.WorstError, 2)} at worst.");

    public static IEnumerable<string> WarnAt(Circuit circuit, IEnumerable<double> frequencies) => In(circuit).SelectMany(fit =>
        frequencies.Where(hertz => !fit.Band.Holds(hertz)).Take(1).Select(hertz =>
            $"{fit.Model.Label} was measured from {fit.Band}, and not at {Si.Format(hertz, "Hz")}. {Guess}"));

    /// <summary>For a step or a pulse, whose spectrum runs from DC to about 0.35 over the seconds of its edge.</summary>
    public static IEnumerable<string> WarnOfEdge(Circuit circuit, double edge) => In(circuit)
        .Where(fit => !fit.Band.ReachesDc || edge * fit.Band.Highest < 0.35)
        .Select(fit => $"{fit.Model.Label} was measured from {fit.Band}, and "
            + (edge > 0
                ? $"an edge of {Si.Format(edge, "s", 3)} spans DC to {Si.Format(0.35 / edge, "Hz", 2)}"
                : "a jump has no limit")
            + $". {Guess}");

    /// <summary>For a case's own frequency and sources.</summary>
    public static IEnumerable<string> Warn(Case study)
    {
        Waveform[] waveforms = [.. study.Circuit.Sources.Select(source => source.Waveform),
            .. study.Circuit.Lines.SelectMany(line => line.Sources).Select(source => source.Waveform)];
        IEnumerable<double> hertz =
            waveforms.OfType<Sine>().Select(sine => (double?)sine.Frequency).Prepend(study.Frequency).OfType<double>();
        IEnumerable<double> edges = waveforms.Where(waveform => waveform is not Sine)
            .Select(waveform => waveform.Timing.Jumps ? 0 : waveform.Timing.Edge).Where(double.IsFinite);
        return WarnAt(study.Circuit, hertz).Concat(edges.Order().Take(1).SelectMany(edge => WarnOfEdge(study.Circuit, edge)));
    }

    private static IEnumerable<RationalImpedance> Fits(OnePort? element) => element switch
    {
        RationalImpedance { Measured: not null } model => [model],
        SeriesImpedance series => Fits(series.First).Concat(Fits(series.Second)),
        ParallelImpedance parallel => Fits(parallel.First).Concat(Fits(parallel.Second)),
        _ => [],
    };
}
