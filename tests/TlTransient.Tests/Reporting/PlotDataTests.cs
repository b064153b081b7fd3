using System.Text;
using TlTransient.Analysis;
using TlTransient.Reporting;
using TlTransient.Tests.Cli;

namespace TlTransient.Tests.Reporting;

/// <summary>What a page keeps of a curve, to zoom in on.</summary>
public class PlotDataTests
{
    [Theory]
    [InlineData(1, 100_000)]
    [InlineData(2, 3000)]
    [InlineData(3, 400)]
    public void Kept_points_follow_the_curve_as_far_as_they_claim_and_lose_no_peak(int seed, int most)
    {
        var random = new Random(seed);
        double[] x = [.. Enumerable.Range(0, 200_000).Select(k => (double)k)];
        double[] starts = [.. Enumerable.Range(0, 30).Select(_ => 2e5 * random.NextDouble())];
        double[] y = [.. x.Select(at => starts.Where(start => at > start && at < start + 500)
            .Sum(start => Math.Exp((start - at) / 40) * Math.Sin((at - start) / 9)))];
        (List<int> kept, double detailedUntil) = Thinning.Keep(x, y, most);

        Assert.InRange(kept.Count, 2, most + 4);
        Assert.Equal(most > 400, double.IsInfinity(detailedUntil));
        Assert.Equal((y.Min(), y.Max()), (kept.Min(k => y[k]), kept.Max(k => y[k])));
        double worst = kept.Zip(kept.Skip(1)).Where(pair => pair.Second <= detailedUntil).Max(pair =>
            Enumerable.Range(pair.First, pair.Second - pair.First).Max(k =>
                Math.Abs(y[k] - double.Lerp(y[pair.First], y[pair.Second], (x[k] - pair.First) / (pair.Second - pair.First)))));
        Assert.InRange(worst, 0, 2e-3 * (y.Max() - y.Min()));
    }

    [Theory]
    [InlineData("run", "report.html")]
    [InlineData("sweep", "sweep.html", "--vary", "rs=5..60:12")]
    [InlineData("compare", "compare.html")]
    public void A_page_of_long_and_busy_runs_stays_under_two_megabytes(string command, string page, params string[] more)
    {
        using var box = new Sandbox();
        string taps =
            string.Concat(Enumerable.Range(1, 8).Select(k => $"line: {{z0: {40 + (7 * k)}, delay: 1 ns}}, node: n{k}, "));
        string path = box.Write("busy.yaml", $$"""
            params: {rs: 10}
            circuit: [source: {prbs: 1 V, rate: 1 Gb/s, rise: 250 ps, z: $rs}, {{taps}}load: 400]
            stop: 1 us
            tolerance: 5%
            """);
        Assert.Equal(0, Sandbox.Run([command, path, "--out", box["out"], .. more]).Code);
        Assert.InRange(Encoding.UTF8.GetByteCount(File.ReadAllText(box[$"out/{page}"])), 100_000, 2_000_000);
    }

    [Fact]
    public void The_last_edge_of_a_long_run_is_kept_whole()
    {
        // The line is matched, so the load has the source's ramp at half its size, 5 ns late.
        Circuit circuit = new CircuitBuilder().Source(new Pulse(2, 5e-6) { Period = 1e-5, Rise = 1e-9 }, 50)
            .Line(50, 5e-9).Node("out").Load(50).Build();
        Curve kept = Curve.Of(Simulation.Run(new Case(circuit) { Stop = 2e-4 })["v(out)"]).Simplified(Scale.Time, 4000, null);
        Curve edge = kept.Between(190e-6 + 5.1e-9, 190e-6 + 5.9e-9);
        Assert.Equal([(190e-6 + 5e-9, 0), (190e-6 + 6e-9, 1)], edge.X.Zip(edge.Y),
            (wanted, got) => Math.Abs(wanted.Item1 - got.Item1) < 1e-11 && Math.Abs(wanted.Item2 - got.Item2) < 1e-2);
    }
}
