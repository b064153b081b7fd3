using System.Globalization;
using System.Numerics;
using TlTransient.Analysis;
using TlTransient.Tests.Cli;
using TlTransient.Tests.Solver;
using TlTransient.Tests.Theory;
using TlTransient.Theory;

namespace TlTransient.Tests.Analysis;

public class SParameterTests
{
    private static readonly Complex J = Complex.ImaginaryOne;

    private static ScatteringMatrix Pulsed(string middle) =>
        SParameters.FromTransient(Bench.Read($"frequency: 1 GHz\ncircuit: [port: 50, {middle}, port: 50]"), [1e9]).Points[0].S;

    private static void Is(Complex s11, Complex s21, ScatteringMatrix s)
    {
        Assert.InRange((s[1, 1] - s11).Magnitude, 0, 3e-4);
        Assert.InRange((s[2, 1] - s21).Magnitude, 0, 3e-4);
    }

    [Fact]
    public void The_worked_two_ports_come_out_of_pulse_runs()
    {
        Is(Expect.Polar(0.7071, 45), Expect.Polar(0.7071, -45), Pulsed("series: j100 ohm"));
        Is(-0.2, 0.8, Pulsed("shunt: 100"));
        Is(-1 / (1 + (2 * J * Math.Tan(1))), 2 / (2 - (J / Math.Tan(1))),
            Pulsed("branch: [line: {z0: 50, length: 1 rad}, load: short]"));
        Is(-1 / 3.0, 2 / 3.0, Pulsed("branch: [line: {z0: 50, length: 90 deg}, load: 50]"));
    }

    [Fact]
    public void A_quarter_wave_matches_unequal_ports()
    {
        Case study = Bench.Read("circuit: [port: 25, line: {z0: 50, delay: 250 ps}, port: 100]");
        Is(0, -J, SParameters.FromTransient(study, [1e9]).Points[0].S);
        Is(0, -J, SParameters.FromPhasors(study, [1e9]).Points[0].S);
    }

    [Fact]
    public void Pulse_runs_agree_with_phasors_on_random_three_ports() => RandomNetwork.ForNetworks(8, seed =>
    {
        Lumped Port(string name, string node, double ohms) => new(name, new(node), ohms) { Role = PartRole.Port };
        var study = new Case(new(
            [.. RandomNetwork.Parts(seed, dispersive: true), Port("a", "n0", 50), Port("b", "n1", 75), Port("c", "n1", 300)]));
        double[] hertz = [1e7, 1.3e8, 4e8];
        foreach (var (pulsed, exact) in SParameters.FromTransient(study, hertz).Points.Zip(
            SParameters.FromPhasors(study, hertz).Points))
            Assert.InRange(Enumerable.Range(0, 9).Max(k =>
                (pulsed.S[(k / 3) + 1, (k % 3) + 1] - exact.S[(k / 3) + 1, (k % 3) + 1]).Magnitude), 0, 1e-3);
    });

    [Fact]
    public void They_agree_on_a_taper_however_short()
    {
        for (double picoseconds = 10; picoseconds < 1500; picoseconds *= 1.17)
        {
            Case study = Bench.Read(FormattableString.Invariant(
                $"circuit: [port: 50, line: {{z0: {{from: 30, to: 150}}, delay: {picoseconds} ps}}, port: 100]"));
            ScatteringMatrix pulsed = SParameters.FromTransient(study, [4e8]).Points[0].S;
            Assert.InRange((pulsed[1, 1] - SParameters.FromPhasors(study, [4e8]).Points[0].S[1, 1]).Magnitude, 0, 3e-4);
        }
    }

    [Fact]
    public void Unequal_ports_are_referred_to_50_ohm_in_version_1_and_kept_in_version_2()
    {
        using var box = new Sandbox();
        string path = box.Write("case.yaml", "circuit: [port: 25, series: 100, port: 100]");
        string[] Lines(string name)
        {
            Assert.Equal(
                0, Sandbox.Run("sparams", path, "--from", "1MHz", "--to", "2MHz", "--points", "2", "--out", box[name]).Code);
            return File.ReadAllLines(box[name]);
        }
        static double[] Numbers(string[] lines) => [.. lines.First(line => char.IsDigit(line[0])).Split(' ')
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-6;

        Assert.Contains("# Hz S RI R 50", Lines("a.s2p"));
        Assert.Equal([1e6, 0.5, 0, 0.5, 0, 0.5, 0, 0.5, 0], Numbers(Lines("a.s2p")), Near);
        Assert.Contains("[Reference] 25 100", Lines("a.ts"));
        Assert.Equal([1e6, 7 / 9.0, 0, 4 / 9.0, 0, 4 / 9.0, 0, 1 / 9.0, 0], Numbers(Lines("a.ts")), Near);
        Assert.Equal(2, Sandbox.Run("sparams", path, "--from", "1MHz", "--to", "2MHz", "--out", box["a.s3p"]).Code);
    }
}
