using TlTransient.Analysis;
using TlTransient.Formats;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Sweeps;

public class SweepTests
{
    [Fact]
    public void Each_point_settles_to_its_divider_whatever_the_threads_and_shards()
    {
        Sweep sweep = Of("50", "150");
        SweepPoint[] whole = [.. sweep.Run(new() { Threads = 1 })];
        Assert.Equal([0.6667, 0.8571, 0.5, 0.75], whole.Select(point => Math.Round(point.Measured!.Probes[^1].Final, 4)));
        IEnumerable<SweepPoint> merged =
            Enumerable.Range(1, 3).SelectMany(shard => sweep.Run(new() { Threads = 4 }, shard, 3)).OrderBy(point => point.Index);
        Assert.Equal(whole.SelectMany(point => point.Measured!.Probes), merged.SelectMany(point => point.Measured!.Probes));
    }

    [Fact]
    public void A_bad_point_is_named_and_too_many_are_refused()
    {
        Refused("At rs=25, rl=-5:", () => Of("50", "-5").Run());
        Refused("12000 points", () => Of([.. Enumerable.Repeat("50", 6000)]));
    }

    [Fact]
    public void Only_a_few_points_keep_waveforms_and_those_keep_their_peaks()
    {
        SweepPoint[] drawn =
            [.. Of([.. SweepAxis.Linear("rl", 60, 200, 30).Values]).Run().Where(point => point.Traces.Count > 0)];
        Assert.Equal((12, 0, 59), (drawn.Length, drawn[0].Index, drawn[^1].Index));
        Assert.Equal(drawn[..6].Select(point => point.Index + 30), drawn[6..].Select(point => point.Index));
        Assert.All(drawn, point => Assert.Equal(point.Measured!.Probes[^1].Max, point.Traces[^1].Max));
    }

    private static Sweep Of(params string[] loads) => new([new("rs", ["25", "50"]), new("rl", loads)], settings => CaseFile.Parse(
        "params: {rs: 1, rl: 1}\nstop: 50 ns\ncircuit:\n- source: {step: 1 V, z: $rs}\n- "
        + "line: {z0: 50, delay: 1 ns}\n- load: $rl\n",
        settings: settings).Case);
}
