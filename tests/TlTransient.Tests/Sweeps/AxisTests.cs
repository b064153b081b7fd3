using TlTransient.Analysis;
using TlTransient.Formats;
using static TlTransient.Tests.Theory.Expect;

namespace TlTransient.Tests.Sweeps;

public class AxisTests
{
    [Theory]
    [InlineData("ohm", "50,100,1k,open", "50|100|1k|open")]
    [InlineData("ohm", "10..35:10", "10|20|30")]
    [InlineData("ohm", "30 .. 10 ohm : step=10", "30 ohm|20 ohm|10 ohm")]
    [InlineData("ohm", "10..1k:log=3", "10 ohm|100 ohm|1 kohm")]
    [InlineData("ohm", "0,22..47:E12", "0|22 ohm|27 ohm|33 ohm|39 ohm|47 ohm")]
    [InlineData("V", "-0.3..0.3:0.1", "-0.3|-0.2|-0.1|0|0.1|0.2|0.3")]
    [InlineData("m", "100mm..300mm:n=3", "100 mm|200 mm|300 mm")]
    [InlineData("m", "500mm..1.5m:n=3", "500 mm|1 m|1.5 m")]
    [InlineData("m", "45,90deg", "45 deg|90deg")]
    [InlineData("F", "0..4pF:2pF", "0 pF|2 pF|4 pF")]
    [InlineData("W", "0dBm..20dBm:10dBm", "0 dBm|10 dBm|20 dBm")]
    [InlineData("", "RG-58,../a.csv,50-j25", "RG-58|../a.csv|50-j25")]
    public void Lists_and_ranges_give_their_values(string unit, string text, string values) =>
        Assert.Equal(values.Split('|'), new AxisText(unit, 100).Read(text));

    [Theory]
    [InlineData("m", "100..300mm", "100 mm or 100 m")]
    [InlineData("m", "100,200,300mm", "100 mm or 100 m")]
    [InlineData("m", "100mm..300mm:50", "50 mm or 50 m")]
    [InlineData("ohm", "1..10k", "1 k or 1 ohm")]
    [InlineData("ohm", "1,000", "part of a number")]
    [InlineData("ohm", "1,,2", "missing")]
    [InlineData("ohm", "1ohm..2pF", "mixes")]
    [InlineData("ohm", "0..10:log=3", "greater than zero")]
    [InlineData("ohm", "1..10:0", "The step")]
    [InlineData("ohm", "1..10:n=1", "2 or more")]
    [InlineData("ohm", "1...10", "not a range")]
    [InlineData("ohm", "1..10:1e-20", "the limit is 100")]
    public void What_is_unclear_is_refused(string unit, string text, string words) =>
        Refused(words, () => new AxisText(unit, 100).Read(text));

    [Fact]
    public void The_library_makes_ranges_too()
    {
        Assert.Equal(["1 pF", "3.16228 pF", "10 pF"], SweepAxis.Logarithmic("c", 1, 10, 3, "pF").Values);
        Assert.Equal(["1000000", "1000000.5", "1000001"], SweepAxis.Linear("f", 1e6, 1e6 + 1, 3).Values);
    }
}
