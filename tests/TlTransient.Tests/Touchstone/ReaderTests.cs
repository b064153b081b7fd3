using System.Numerics;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Tests.Formats;
using TlTransient.Theory;

namespace TlTransient.Tests.Touchstone;

public class ReaderTests
{
    private const string Two = "[Version] 2.0\n# Hz S RI R 50\n[Number of Ports] 2\n";

    private const string Triangle = "[Version] 2.0\n# MHz S RI\n[Number of Ports] 3\n[Reference] 50\n 75 ! more\n 25\n"
        + "[Number of Frequencies] 1\n[Begin Information]\n[Any] thing\n[End Information]\n"
        + "[Matrix Format] Lower\n[Network Data]\n"
        + "1 .11 0\n.21 0 .22 0\n.31 0 .32 0 .33 0\n[End]\n";

    private const string Noisy =
        "# GHz S MA R 50\n1 .1 0 5 0 .01 0 .2 0\n2 .1 0 4 0 .01 0 .2 0\n! noise\n1 0.8 0.5 90 0.4\n2 1 0.5 0 0.2\n";

    // Each is 50 + j50 ohm at 2 MHz, which reflects 0.2 + j0.4.
    [Theory]
    [InlineData("# MHz S RI R 50\n2 0.2 0.4")]
    [InlineData("#\n0.002 0.4472135955 63.434948823")]
    [InlineData("! head\n\n \t# r 50 db khz ! any order\n\t2e3\t-6.989700043  +63.434948823!tail\r\n")]
    [InlineData("# MHz S RI R 50\n2,0 0,2 0,4")]
    [InlineData("# MHz S RI R 50\n2,0.2,0.4")]
    [InlineData("# MHz S RI R 50\n# GHz S MA R 75\n2 0.2 0.4")]
    [InlineData("# MHz Z RI R 50\n2 1 1")]
    [InlineData("# MHz Y RI R 50\n2 0.5 -0.5")]
    [InlineData("[Version] 2.0\n# MHz Z RI\n[Number of Ports] 1\n[Network Data]\n2 50 50\n[End]")]
    [InlineData("[version] 2.1\n# MHz Y RI R 1\n[NUMBER OF PORTS] 1\n[Reference] 50\n[Network Data]\n2\n0.01\n-0.01")]
    public void Every_spelling_gives_the_same_load(string text)
    {
        (double frequency, ScatteringMatrix s) = Assert.Single(TouchstoneReader.Parse(text).Points);
        Assert.Equal(2e6, frequency, 1e-6);
        Assert.InRange((s[1, 1] - new Complex(0.2, 0.4)).Magnitude, 0, 1e-9);
    }

    // 50 ohm in series, then 50 ohm in shunt: S11 = 1/5, S21 = 2/5 and S22 = -1/5.
    [Theory]
    [InlineData("# Hz Z RI\n1 2 0 1 0 1 0 1 0")]
    [InlineData("# Hz Y RI\n1 1 0 -1 0 -1 0 2 0")]
    [InlineData("# Hz H RI\n1 1 0 -1 0 1 0 1 0")]
    [InlineData("# Hz G RI\n1 0.5 0 0.5 0 -0.5 0 0.5 0")]
    [InlineData(
        "[Version] 2.0\n# Hz H RI\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Network Data]\n1 50 0 1 0 -1 0 0.02 0")]
    public void Every_kind_of_matrix_gives_the_same_pad(string text)
    {
        ScatteringMatrix s = TouchstoneReader.Parse(text).Points[0].S;
        Assert.Equal(
            [0.2, 0.4, 0.4, -0.2], new[] { s[1, 1], s[2, 1], s[1, 2], s[2, 2] }.Select(entry => Math.Round(entry.Real, 12)));
    }

    [Theory]
    [InlineData("# Hz S RI\n1 .11 0 .21 0 .12 0 .22 0")]
    [InlineData("# Hz S RI\n1 .11 0 .12 0 .13 0\n.21 0 .22 0 .23 0\n.31 0 .32 0 .33 0")]
    [InlineData(Two + "[Two-Port Data Order] 21_12\n[Network Data]\n1 .11 0 .21 0 .12 0 .22 0")]
    [InlineData(Two + "[Two-Port Data Order] 12_21\n[Network Data]\n1 .11 0 .12 0 .21 0 .22 0")]
    [InlineData(Triangle)]
    public void Entries_come_in_the_stated_order(string text) =>
        Assert.Equal(0.21, TouchstoneReader.Parse(text).Points[0].S[2, 1]);

    [Fact]
    public void A_triangle_is_mirrored_and_references_run_on()
    {
        NetworkData data = TouchstoneReader.Parse(Triangle);
        Assert.Equal([50, 75, 25], data.References);
        Assert.Equal(0.32, data.Points[0].S[2, 3]);
    }

    [Fact]
    public void Noise_follows_a_fall_in_frequency()
    {
        NetworkData data = TouchstoneReader.Parse(Noisy, "amplifier.s2p");
        Assert.Equal((2, 2), (data.Points.Count, data.Noise.Count));
        Assert.Equal(new(1e9, 0.8, new(0, 0.5), 20), data.Noise[0]);
        // A source that reflects 0.5 against 50 ohm is 150 ohm.
        Assert.Equal(0, data.Renormalize(150).Noise[1].OptimumReflection.Magnitude, 1e-12);
    }

    [Theory]
    [InlineData("^1 0 0", "option line")]
    [InlineData("# Hz S ^IR\n1 0 0", "no meaning")]
    [InlineData("# Hz S RI R ^0\n1 0 0", "above zero")]
    [InlineData("# Hz S RI\n1 0 ^nan", "finite")]
    [InlineData("# Hz S RI\n1 0 0\n^2 0\n3 0 0", "needs 3")]
    [InlineData("# Hz S RI\n2 0 0\n^1 0 0", "falls")]
    [InlineData("^# Hz H RI\n1 0 0", "two-ports only")]
    [InlineData(Two + "^[Mixed-Mode Order] D1,2 D1,2\n[Network Data]\n1 0 0 0 0 0 0 0 0", "must stand once")]
    [InlineData(Two + "^[Mixed-Mode Order] D1,2 X\n[Network Data]\n1 0 0 0 0 0 0 0 0", "not a mixed-mode port")]
    [InlineData("^" + Two + "[Network Data]\n1 0 0 0 0 0 0 0 0", "Two-Port Data Order")]
    [InlineData("[Version] 2.0\n#\n[Number of Ports] 1\n^[Number of Frequencies] 2\n[Network Data]\n1 0 0", "cut short")]
    public void A_fault_is_placed_and_explained(string marked, string words) =>
        Sample.Refused(marked, words, text => TouchstoneReader.Parse(text, "a.s1p"));

    [Fact]
    public void What_is_written_reads_back_in_every_form()
    {
        var random = new Random(2);
        foreach ((int ports, bool version2) in new[] { (1, false), (2, false), (2, true), (3, true), (5, false) })
        {
            var values = new Complex[ports, ports];
            for (int k = 0; k < values.Length; k++)
                values[k / ports, k % ports] = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5) / ports;
            var s = new ScatteringMatrix(values, [.. Enumerable.Range(1, ports).Select(port => version2 ? 25.0 * port : 75)]);
            foreach (TouchstoneParameter kind in Enum.GetValues<TouchstoneParameter>().Take(ports == 2 ? 5 : 3))
            {
                string text = TouchstoneWriter.Write(new([(1e6, s)]), null, version2, (TouchstoneFormat)random.Next(3), kind);
                ScatteringMatrix back = TouchstoneReader.Parse(text).Points[0].S;
                Assert.Equal(s.References, back.References);
                for (int k = 0; k < values.Length; k++)
                    Assert.InRange((back[(k / ports) + 1, (k % ports) + 1] - values[k / ports, k % ports]).Magnitude, 0, 1e-9);
            }
        }
    }

    [Theory]
    [InlineData(Triangle, "a.ts")]
    [InlineData(Noisy, "a.s2p")]
    [InlineData(Noisy, "a")]
    [InlineData("# kHz Z DB R 75\n1 0 180\n2 -3 45\n3 1 1\n", "a.s1p")]
    public void A_damaged_file_gives_a_result_or_a_placed_error(string text, string name) =>
        MutationTests.Damage(text, 1000, damaged => TouchstoneReader.Parse(damaged, name));

    [Fact]
    public void A_damaged_measurement_gives_a_trace_and_a_fit_or_an_error()
    {
        string text = "# MHz S MA\n" + string.Concat(Enumerable.Range(0, 12).Select(k => $"{1 + (10 * k)} 0.9 {-25 * k}\n"));
        MutationTests.Damage(text, 100, damaged =>
        {
            NetworkData data = TouchstoneReader.Parse(damaged, "a.s1p");
            InputLocation at = new("a.s1p", 1);
            Assert.All(at.Reading("tdr", () => Tdr.FromNetwork(data)).Reflection, value => Assert.True(double.IsFinite(value)));
            Assert.True(double.IsFinite(at.Reading("fit", () => OnePortFit.Of(data)).RmsError));
            Assert.True(double.IsFinite(at.Reading("block", () => data.ToBlock()).Error));
        });
    }
}
