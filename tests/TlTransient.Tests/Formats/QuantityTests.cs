using System.Globalization;
using System.Numerics;
using TlTransient.Formats;
using static TlTransient.Formats.Dimension;

namespace TlTransient.Tests.Formats;

public class QuantityTests
{
    private static readonly Dimension[] Kinds =
    [
        Time, Frequency, Resistance, Length, Voltage, Power, Number, Angle, BitRate, Speed,
        CapacitancePerLength, DecibelsPerLength, Conductivity, ConductancePerLength,
    ];

    [Theory]
    [InlineData("5NS", "s", 5e-9)]
    [InlineData("60n", "s", 60e-9)]
    [InlineData("0,5 ns", "s", 0.5e-9)]
    [InlineData("0,500 ns", "s", 0.5e-9)]
    [InlineData("2 MS", "s", 2e-3)]
    [InlineData("3 µs", "s", 3e-6)]
    [InlineData("3 microseconds", "s", 3e-6)]
    [InlineData("-999.00E-09", "s", -999e-9)]
    [InlineData("14.2 mhz", "Hz", 14.2e6)]
    [InlineData("2.4G", "Hz", 2.4e9)]
    [InlineData("50Ω", "ohm", 50)]
    [InlineData("25 Ohms", "ohm", 25)]
    [InlineData("4k7", "ohm", 4700)]
    [InlineData("4R7", "ohm", 4.7)]
    [InlineData("1 Mohm", "ohm", 1e6)]
    [InlineData("1 mOhm", "ohm", 1e-3)]
    [InlineData("1MEG", "ohm", 1e6)]
    [InlineData("1.500 ohm", "ohm", 1.5)]
    [InlineData("1,500,000", "ohm", 1.5e6)]
    [InlineData("1.500,5", "ohm", 1500.5)]
    [InlineData("1 500 ohm", "ohm", 1500)]
    [InlineData("12 mil", "m", 304.8e-6)]
    [InlineData("5 m", "m", 5)]
    [InlineData("5 MM", "m", 5e-3)]
    [InlineData("100 ft", "m", 30.48)]
    [InlineData("−3V3", "V", -3.3)]
    [InlineData("1.2 MV", "V", 1.2e6)]
    [InlineData("50 dBm", "W", 100)]
    [InlineData("66%", "", 0.66)]
    [InlineData("1 rad", "deg", 57.29577951308232)]
    [InlineData("2.5 Gbps", "b/s", 2.5e9)]
    [InlineData("0.5 c", "m/s", 149896229)]
    [InlineData("3 x 10^8 m/s", "m/s", 3e8)]
    [InlineData("30 pF/ft", "F/m", 30e-12 / 0.3048)]
    [InlineData("100 nF/km", "F/m", 1e-10)]
    [InlineData("1.4 dB/100 ft", "dB/m", 1.4 / 30.48)]
    [InlineData("58 MS/m", "S/m", 5.8e7)]
    public void Reads_what_people_type(string text, string unit, double expected) =>
        Sample.Near(expected, Quantity.Parse(text, Kind(unit)));

    [Theory]
    [InlineData("1,500 ohm", "ohm", "1.5 ohm or 1500 ohm")]
    [InlineData("1 MOHM", "ohm", "0.001 ohm, or mega, 1 Mohm")]
    [InlineData("14.2 mHz", "Hz", "14.2 MHz")]
    [InlineData("5 pF", "s", "not a time")]
    [InlineData("5 F", "s", "not a time")]
    [InlineData("100 pF", "F/m", "100 pF/m")]
    [InlineData("1.2.3", "V", "not a number")]
    [InlineData("1 2", "V", "not a voltage")]
    [InlineData("NaN", "V", "not a voltage")]
    [InlineData("1e999", "V", "out of range")]
    [InlineData("", "V", "missing")]
    public void Refuses_what_is_wrong_or_ambiguous(string text, string unit, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Quantity.Parse(text, Kind(unit))).Message);

    [Theory]
    [InlineData("75", 75, 0)]
    [InlineData("50-j25 ohm", 50, -25)]
    [InlineData("50 + 25j", 50, 25)]
    [InlineData("-j1.2k", 0, -1200)]
    [InlineData("1-j2 kohm", 1000, -2000)]
    [InlineData("(1+j2) kΩ", 1000, 2000)]
    [InlineData("1k+j50 ohm", 1000, 50)]
    [InlineData("1k+j2k", 1000, 2000)]
    [InlineData("50+j1k", 50, 1000)]
    [InlineData("36,5 ohm + J 21,25 ohm", 36.5, 21.25)]
    public void Reads_complex_ohms(string text, double real, double imaginary) =>
        Assert.Equal(new(real, imaginary), ComplexOhms.Parse(text));

    // At 1e9 rad/s, 1 nH is j1 ohm and 10 pF is -j100 ohm.
    [Theory]
    [InlineData("10 + 100 || 100", 60, 0)]
    [InlineData("(50 + 50) || 100", 50, 0)]
    [InlineData("1e+2 ohm+20 nH", 100, 20)]
    [InlineData("100 ohm // 10 pF", 50, -50)]
    [InlineData("50-j25 ohm + 5 nH", 50, -20)]
    [InlineData("5 nH + j20", 0, 25)]
    [InlineData("(50+j50) || (50-j50)", 50, 0)]
    [InlineData("OPEN || 75 + short", 75, 0)]
    public void Reads_impedance_expressions(string text, double real, double imaginary) =>
        Assert.InRange((ImpedanceExpression.Parse(text, 1e9 / Math.Tau)
            .At(1e9 / Math.Tau) - new Complex(real, imaginary)).Magnitude, 0, 1e-10);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            var line = Sample.Part<Line>("LINE: {z0: 50.5, length: 1.5 IN, INITIAL: 1.25}", "LIMITS: {I(LINE1): {RISE: 1 ns}}");
            Sample.Near(0.0381, line.Model.Length);
            Assert.Equal(1.25, line.InitialVoltage);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static Dimension Kind(string unit) => Kinds.First(kind => kind.Unit == unit);
}
