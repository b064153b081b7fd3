using System.Numerics;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Tests.Cli;
using TlTransient.Theory;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Calc;

public class MatchTests
{
    public static TheoryData<string> Methods => ["l-network", "quarter-wave", "stub", "open-stub"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_design_loads_and_is_matched(string method)
    {
        foreach (string load in new[] { "120-j65", "300", "5+j200", "75+j40", "(20 ohm + 1 uH) || 30 pF", "-j20 + 10", "75" })
        {
            string[] words =
            [
                "calc", "match", "--load", load, "--frequency", "14.2MHz", "--z0", "75", "--vf", "0.8", "--by", method,
            ];
            int count = Sandbox.Run([.. words, "--json"]).Json["designs"]!.AsArray().Count;
            Assert.Equal(load == "75", count == 0);
            for (int design = Math.Min(1, count); design <= count; design++)
            {
                CaseFile file = CaseFile.Parse(Sandbox.Run(design == 0 ? words : [.. words, "--design", $"{design}"]).Out);
                Assert.Empty(file.Warnings);
                (Complex volts, Complex amps) = Phasors.Solve(file.Case.Circuit, 14.2e6).Along("feed", 0);
                Close(75, volts / amps, 1e-5);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_case_runs_and_settles_to_half_the_source(string method)
    {
        Case study =
            CaseFile.Parse(Sandbox.Run("calc", "match", "--load", "120-j65", "--frequency", "100MHz", "--by", method).Out).Case;
        SimulationResult result = Simulation.Run(study);
        Trace input = result["v(in)"];
        Close(1, input.Values.Where((_, k) => input.Times[k] > result.Stop - 10e-9).Max(), 0.01);
    }

    [Fact]
    public void A_resistance_takes_the_geometric_mean()
    {
        JsonNode first = Sandbox.Run("calc", "match", "--load", "200", "--frequency", "1GHz", "--by", "quarter-wave", "--json")
            .Json["designs"]![0]!;
        Close(100, (double)first["z0"]!);
        Close(0.299792458 / 4, (double)first["length"]!);
        Close(0, (double)first["distance"]!);
    }
}
