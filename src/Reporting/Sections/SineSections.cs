using System.Numerics;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;
using TlTransient.Sources;
using TlTransient.Theory;
using static TlTransient.Reporting.Captions;

namespace TlTransient.Reporting;

/// <summary>The part of a report that only a sine has: standing waves, the Smith chart, the check and the power series.</summary>
/// <param name="Check">Null if it could not be made, and then <paramref name="Excuse"/> says why.</param>
internal sealed record SineSections(CheckResult? Check, string Excuse = "")
{
    private const int MostLines = 3, MostLinesToCheck = 20;

    /// <summary>Null unless a steady sine drives a line.</summary>
    public static SineSections? Of(SimulationResult result, CancellationToken cancellation)
    {
        Circuit circuit = result.Case.Circuit;
        Sine? tone = circuit.Waveforms().OfType<Sine>().FirstOrDefault(sine => sine is { Damping: 0, Amplitude: not 0 });
        if (circuit.Lines.Count == 0 || tone is null)
            return null;
        double wavelengths = tone.Frequency * circuit.Lines.Where(line => line.Model.CarriesWaves).Sum(line => line.Model.Delay);
        if (circuit.Lines.Count > MostLinesToCheck || circuit.Parts.Count > Scatterer.MostParts || wavelengths > 50)
            return new(null, "The circuit is too large to check in passing; tltransient check does it.");
        try
        {
            return new(SteadyState.CheckInPassing(result, tone.Frequency, cancellation));
        }
        catch (Exception fault) when (fault is InputException or SimulationException)
        {
            return new(null, fault.Message);
        }
    }

    public IEnumerable<string> Findings()
    {
        if (Check is not { Status: CheckStatus.Compared } check)
            yield break;
        foreach (StandingWave wave in check.StandingWaves.Take(MostLines))
        {
            string line = wave.Line.Name;
            if (Read(line, "gamma_out") is not { } gamma || Read(line, "power_out") is not { } power)
                continue;
            string vswr = Read(line, "vswr_out") is { } ratio ? Si.Plain(ratio.Real, 3) : "infinite";
            yield return $"At {Value(check.Frequency, "Hz", 5)} the far end of {Called(wave.Line)} reflects "
                + $"{Percent(gamma.Magnitude)} of the voltage "
                + $"and {Percent(gamma.Magnitude * gamma.Magnitude)} of the power; the VSWR there is {vswr}.";
            if (Read(line, "zin") is { } zin && Read(line, "forward_out") is { } forward)
            {
                yield return $"Its input looks like {Ohms(zin)}. At its far end the forward power is {Value(forward.Real, "W")}, "
                    + $"and the net power {Value(Math.Abs(power.Real) < 1e-5 * forward.Real ? 0 : power.Real, "W")}.";
            }
        }
        foreach (TunerDesign tuner in check.Tuners)
            yield return $"The match is made by {CheckTables.Describe(tuner)}";
        yield return check.Passed
            ? $"The simulated steady state agrees with theory to better than {Percent(check.Tolerance)}."
            : $"The simulated steady state differs from theory by up to {Percent(check.WorstError)}.";
    }

    public void Write(Page page)
    {
        if (Check is not { Status: CheckStatus.Compared } check)
        {
            page.Section("Steady state")
                .Paragraph($"No check against theory was made. {Excuse}{string.Join(' ', Check?.Notes ?? [])}");
            return;
        }
        page.Section("Standing waves");
        foreach (StandingWave wave in check.StandingWaves.Take(MostLines))
        {
            page.Figure($"standing-wave-{wave.Line.Name}", Envelope(wave),
                $"The peak voltage along {Called(wave.Line)}, once the sine has settled.");
            if (Smith(wave, check.Frequency) is { } chart)
                page.Figure($"smith-{wave.Line.Name}", chart,
                    $"The Smith chart of {Called(wave.Line)}, normalised to {Ohms(wave.Z0)}. The two points are simulated.");
        }
        if (check.StandingWaves.Count > MostLines)
            page.Note($"The first {MostLines} of {check.StandingWaves.Count} lines.");
        page.Section("The check against theory").Verdict(check.Passed, CheckTables.Verdict(check))
            .Table(CheckTables.Figures(check));
        foreach (string note in check.Notes)
            page.Note(note);
        if (check.Power is { } power)
            page.Section("The power series").Paragraph(CheckTables.Heading(power)).Table(CheckTables.Series(power))
                .Table(CheckTables.Losses(power)).Paragraph(CheckTables.Delivered(power));
    }

    public static string Ohms(Complex z)
    {
        double grain = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(z.Magnitude, 1))) - 2);
        (double re, double im) = (Math.Round(z.Real / grain) * grain, Math.Round(z.Imaginary / grain) * grain);
        return $"{Value(re, "")}{(im == 0 ? "" : $" {(im < 0 ? '−' : '+')} j{Si.Plain(Math.Abs(im), 3)}")} Ω";
    }

    private static Plot Envelope(StandingWave wave)
    {
        double[] metres = [.. wave.Fractions.Select(fraction => fraction * wave.Line.Model.Length)];
        return new(
            $"Standing wave on {wave.Line.Name}", new("distance from the near end", "m"), new("peak voltage", "V") { Min = 0 },
            [new("simulated", metres, wave.Simulated) { Pen = new(Palette.Simulated, 5) },
                new("theory", metres, wave.Theory) { Pen = Palette.Theory }])
        { Height = 290 };
    }

    private Complex? Read(string line, string name, bool theory = false) =>
        Check!.Figures.FirstOrDefault(figure => figure.Name == $"{line}.{name}") is { } figure
        && (theory ? figure.Theory : figure.Simulated) is var value && Complex.IsFinite(value) ? value : null;

    public string? Smith(StandingWave wave, double frequency)
    {
        (string line, LineModel model) = (wave.Line.Name, wave.Line.Model);
        if (!model.IsUniform || wave.Line.Sources.Count > 0 || Read(line, "gamma_out", theory: true) is not { } load
            || Read(line, "gamma_out") is not { } far || Read(line, "gamma_in") is not { } near)
            return null;
        // Gamma(d) = Gamma(0) exp(-2 gamma d)
        (Complex series, Complex shunt) = model.Immittance(0, frequency);
        Complex turn = -2 * Complex.Sqrt(series) * Complex.Sqrt(shunt) * model.Length;
        int pieces = (int)Math.Clamp(10 * Math.Abs(turn.Imaginary), 24, 4000);
        string Key(string end, Complex gamma) =>
            $"{end}: {((1 - gamma).Magnitude < 1e-4 ? "open" : Ohms(wave.Z0 * (1 + gamma) / (1 - gamma)))}, "
            + $"|Γ| = {Si.Plain(Math.Round(gamma.Magnitude, 3))}";
        return SmithChart.Draw(
            $"Smith chart of {line}", Enumerable.Range(0, pieces + 1).Select(k => load * Complex.Exp(turn * k / pieces)),
            [(Key("far end", far), far), (Key("input", near), near)]);
    }
}
