using System.Text.RegularExpressions;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Reporting;
using TlTransient.Solver;
using TlTransient.Tests.Bounce;
using TlTransient.Tests.Cli;
using TlTransient.Theory;

namespace TlTransient.Tests.Reporting;

public partial class FindingsTests
{
    [Fact]
    public void A_bus_is_told_what_is_wrong_first_and_each_thing_once()
    {
        string[] findings =
            Of(CaseFile.Parse(File.ReadAllText(Sandbox.Example("bus.yaml")) + "limits: {v(u1): {rise: 2 ns}}").Case);
        Assert.StartsWith("Limits are not met", findings[0]);
        Assert.StartsWith("v(u1) hangs at mid-swing", findings[1]);
        Assert.Single(findings, finding => finding.Contains("reactive"));
    }

    [Theory]
    [InlineData(1, 0.1)]
    [InlineData(3, 0.5)]
    [InlineData(20, 0.2)]
    public void A_probe_on_a_series_terminated_line_hangs_until_the_echo_returns(double delay, double rise)
    {
        // It passes 30% at 0.6 of the first edge, and 70% at 0.4 of the second.
        SimulationResult result = Simulation.Run(CaseFile.Parse(FormattableString.Invariant($$"""
            circuit: [source: {step: 2 V, rise: {{rise}} ns, z: 50}, line: {z0: 50, delay: 1 ns}, node: tap,
              line: {z0: 50, delay: {{delay}} ns}, node: far]
            """)).Case);
        double Stall(string label) => EdgeStall.Of(result[label], Measurements.Of(result)[label]);
        Assert.Equal(((2 * delay) - (0.2 * rise)) * 1e-9, Stall("v(tap)"), 0.01 * rise * 1e-9);
        Assert.Equal(0, Stall("v(far)"));
    }

    [Theory]
    [InlineData("line: {z0: 50, delay: 1 ns}, node: far, load: 200 pF")]
    [InlineData("line: {z0: 50, vf: 0.66, length: 60 m, skin: 2e-3}, node: far, load: 50")]
    public void An_edge_that_is_only_slow_does_not_hang(string rest) => Assert.DoesNotContain(
        Of(CaseFile.Parse($"circuit: [source: {{step: 2 V, rise: 5 ns, z: 50}}, {rest}]").Case), finding =>
            finding.Contains("hangs"));

    [Fact]
    public void No_finding_repeats_another_but_for_its_names_and_numbers()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            string[] said = [.. Of(RandomNetworks.Make(seed, mostLines: 6)).Select(finding => Names().Replace(finding, ""))];
            Assert.Equal(said.Distinct(), said);
        }
    }

    private static string[] Of(Case study)
    {
        SimulationResult result = Simulation.Run(study);
        return Findings.Of(result, Measurements.Of(result), Lattice.Of(study.Circuit, result.Stop, 1e-3, 300),
            new(study.Circuit));
    }

    [GeneratedRegex(@"“.*?”|line\d+|[vi]\(.*?\)|−?[\d.]+|, inverted")]
    private static partial Regex Names();
}
