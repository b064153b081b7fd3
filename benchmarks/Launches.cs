using System.Globalization;
using System.Text;
using BenchmarkDotNet.Attributes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using TlTransient.Sources;

namespace TlTransient.Benchmarks;

/// <summary>How the cost of an eye, a block and an IBIS file grows with their size.</summary>
public class Launches
{
    private Case eye = null!, block = null!;
    private string ibis = "";

    [Params(1, 10)]
    public int Scale { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        eye = CaseFile.Parse("circuit: [source: {prbs: 1, order: 31, rate: 4G, rise: 60p, z: 50}, "
            + "line: {l: 312n, c: 125p, r: 4, skin: 1e-3, tand: 0.015, length: 0.5}, node: out, load: 50 || 0.5 pF]").Case;
        BlockModel cable = TouchstoneReader.Parse("# GHz S MA\n" + string.Concat(Enumerable.Range(0, 1001)
            .Select(k => $"{k / 100.0} 0 0 0.9 {-36 * k} 0.9 {-36 * k} 0 0\n")), "a.s2p").ToBlock();
        block = new(new CircuitBuilder().Source(new Prbs(1, 1e9) { Rise = 3e-10, Edge = EdgeShape.Smooth }, 30)
            .Block(cable).Node("out").Load(80).Build())
        { Stop = Scale * 1e-6 };
        StringBuilder models = new();
        string clamp = string.Concat(Enumerable.Range(0, 100).Select(k => $"{k / 10.0,12:F4} {k,12}mA {k,12}mA {k,12}mA\n"));
        for (int k = 0; k < 100 * Scale; k++)
            models.Append(CultureInfo.InvariantCulture, $"[Model] M{k}\nModel_type Input\nC_comp 1p NA NA\n[GND Clamp]\n{clamp}");
        ibis = models.ToString();
    }

    /// <summary>100,000 bits, and a million.</summary>
    [Benchmark]
    public double Eye() => EyeStudy.Of(eye, 100_000 * Scale).Eyes[0].Height;

    /// <summary>A microsecond of bits through 10 ns that is known at 1,000 frequencies, and ten.</summary>
    [Benchmark]
    public long Block() => Simulation.Run(block).Steps;

    /// <summary>0.6 MB, and 6.</summary>
    [Benchmark]
    public string Ibis() => IbisFile.Parse(ibis).Receiver("M7").Model;
}
