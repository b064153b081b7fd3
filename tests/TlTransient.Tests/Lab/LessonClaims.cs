using System.Globalization;
using System.Text.RegularExpressions;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Tests.Cli;

namespace TlTransient.Tests.Lab;

/// <summary>What a number in a lesson should be. One that only describes the circuit is read from the circuit.</summary>
internal readonly record struct Claim(double Theory, double Simulated)
{
    public static implicit operator Claim(double given) => new(given, given);
}

/// <summary>
/// A lesson's words beside its circuit. When it is disposed, every number in them must have been accounted for.
/// </summary>
internal sealed partial class LessonClaims : IDisposable
{
    private const string Numeral = @"([+-]?[0-9]+(?:\.[0-9]+)?) ?([pnmcM]??)";

    private readonly string path, words;
    private readonly char[] unclaimed;
    private readonly Dictionary<string, CheckResult> checks = [];
    private bool failed;

    public LessonClaims(string id)
    {
        path = Paths.Single(each => Path.GetFileNameWithoutExtension(each)[3..] == id);
        Lesson lesson = File().Lesson!;
        string?[] parts = [File().Case.Title, lesson.Text, lesson.Question, lesson.Answer, lesson.Explanation,
            .. lesson.Trials.Select(trial => trial.Label)];
        words = Spaces().Replace(string.Join(" | ", parts), " ");
        unclaimed = [.. words];
    }

    public static string[] Paths { get; } = [.. Directory.GetFiles(Sandbox.Example("lessons"), "*.yaml").Order()];

    public Circuit Circuit => File().Case.Circuit;

    public Waveform Wave => Circuit.Sources[0].Waveform;

    public double SourceOhms => Circuit.Sources[0].Impedance!.At(0).Real;

    /// <param name="trial">The label of one of its things to try; empty for the lesson as it opens.</param>
    public CaseFile File(string trial = "") =>
        CaseFile.Load(path, trial == "" ? null : File().Lesson!.Trials.Single(each => each.Label == trial).Settings);

    public LineModel Line(string name) => ((Line)Circuit.Find(name)!).Model;

    public double Part(string name, string trial = "") => ((Lumped)File(trial).Case.Circuit.Find(name)!).Element switch
    {
        Capacitor capacitor => capacitor.Farads,
        Inductor inductor => inductor.Henries,
        var other => ((Resistor)other).Ohms,
    };

    public double Param(string name, string trial = "") => File(trial).Parameters.Single(each => each.Name == name).Value!.Value;

    /// <summary>A probe's simulated value at so many nanoseconds.</summary>
    public double At(string probe, double nanoseconds, string trial = "") => Run(probe, trial).At(nanoseconds * 1e-9);

    /// <summary>The seconds at which a probe first passes a level, after so many nanoseconds.</summary>
    public double When(string probe, double level, double after = 0, string trial = "") =>
        (double)TlTransient.Lab.Readings.Of(new("", probe, after * 1e-9, level), [Run(probe, trial)])!["value"]!;

    /// <summary>The size of a simulated figure of the steady state.</summary>
    public double Steady(string figure, string trial = "") => Check(trial)[figure].Simulated.Magnitude;

    public CheckResult Check(string trial = "") =>
        checks.GetValueOrDefault(trial) ?? (checks[trial] = SteadyState.Check(File(trial).Case));

    /// <param name="phrase">Some of its words, with # for each number and its SI prefix.</param>
    public void Says(string phrase, params Claim[] claims)
    {
        failed = true;
        Match match = Regex.Match(words, Regex.Escape(phrase).Replace(@"\#", Numeral));
        Assert.True(match.Success, $"The lesson does not say '{phrase}'.");
        Assert.Equal(phrase.Count('#'), claims.Length);
        foreach ((int k, (double theory, double simulated)) in claims.Index())
        {
            string digits = match.Groups[(2 * k) + 1].Value;
            double scale = match.Groups[(2 * k) + 2].Value switch
            {
                "p" => 1e-12,
                "n" => 1e-9,
                "m" => 1e-3,
                "c" => 1e-2,
                "M" => 1e6,
                _ => 1
            };
            double stated = scale * double.Parse(digits, CultureInfo.InvariantCulture);
            double rounding = scale * 0.5 * Math.Pow(10, -(digits.Split('.') is [_, var decimals] ? decimals.Length : 0));
            string report = $"'{match.Value}': theory gives {theory}, and the simulation {simulated}.";
            Assert.True(Math.Abs(stated - theory) <= rounding && Math.Abs(stated - simulated) <= rounding, report);
            Assert.True(Math.Abs(simulated - theory) <= 0.005 * Math.Abs(theory), report);
        }
        Array.Fill(unclaimed, ' ', match.Index, match.Length);
        failed = false;
    }

    public void Dispose()
    {
        if (!failed)
            Assert.DoesNotMatch(".{0,30}(?<!J)[0-9].{0,30}", new string(unclaimed));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    private Trace Run(string probe, string trial)
    {
        Case study = File(trial).Case;
        return Simulation.Run(study with { Probes = [ProbeText.Parse(probe, study.Circuit), .. study.Probes] }).Traces[0];
    }
}
