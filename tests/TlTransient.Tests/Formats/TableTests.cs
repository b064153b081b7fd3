using TlTransient.Formats;
using static TlTransient.Tests.Formats.Sample;

namespace TlTransient.Tests.Formats;

public class TableTests
{
    public static TheoryData<string> Captures =>
    [
        "-1e-6,0.5\n0,1.5\n1e-6,2",
        "time;v\n-1e-6;0,5\n0;1,5\n\n1e-6;2;\n",
        "level (mV),t [us]\n500,-1\n1500,0\n2000,1",
        "index,time,v(a)\n0,-1e-6,0.5\n1,0,1.5\n2,1e-6,2",
        "-1 us, 500 mV\n0 us, 1.5 V\n1 us, 2 V",
        "Model,X100\nPoints,3\n\nTIME,CH1,CH2,\n-1000.00E-09,0.5,9,\n0,1.5,9,\n1e-6,2,9,",
        "x-axis,1,2\nsecond,Volt,Volt\n-1E-06,+500E-03,\n0,1.5,9\n1E-06,2,9",
        "Time\tChannel A\n(us)\t(mV)\n\n-1,0\t500,0\n0,0\t1500,0\n1,0\t2000,0",
        "X,CH1,Start,Increment,\nSequence,Volt,-1e-6,1e-6\n0,0.5,\n1,1.5,\n2,2,",
        "X,CH1,Start,Increment,\nSequence,Volt,-1e-6,1e-6\n0.5,\n1.5,\n2,",
        "CH1,Start,Increment\nVolt,-1e-6,1e-6\n0.5\n1.5\n2",
        "Record Length,3,,-1e-6,0.5,\nSource,CH1,,0,1.5,\n,,,1e-6,2,",
        "\"Record Length\",3,\"Points\",-1e-6,0.5\n\"Sample Interval\",1e-6,s,0,1.5\n\"\",,,1e-6,2",
    ];

    [Theory]
    [InlineData("x,r,l,g,c\n0,0.5,250e-9,0,1e-10\n2.5,1.5,350e-9,0,1e-10")]
    [InlineData("My cable;;\n\nC (pF/m);x [mm];L (nH/m);R;\n100;0;250;0,5;\n;;;;\n100;2500;350;1,500;")]
    [InlineData("\"x\",\"r\",\"l\",\"c\"\n\"0\",\"0,5\",\"2,5E-07\",\"1E-10\"\n\"2,5\",\"1,5\",\"3,5E-07\",\"1E-10\"")]
    [InlineData("x\tr\tl\tc\ncm\tohm/km\tuH/m\tpF/m\n0\t500\t0.25\t100\n250\t1500\t0.35\t100")]
    [InlineData("# x r l c\n0  0.5  250n 100p\n2.5  1.5  350n 100p")]
    [InlineData("x/m,R' in ohm/m,l_nH/m,c,note\n0,0.5,250,100 pF/m,dry\n2.5,1.5,350,100 pF/m,wet")]
    public void A_profile_reads_the_same_however_it_was_saved(string table)
    {
        LineModel model = Part<Line>("line: {profile: p.csv}", table: table).Model;
        Near(2.5, model.Length);
        Near(1, model.At(1.25).R);
        Near(300e-9, model.At(1.25).L);
        Near(1e-10, model.At(1.25).C);
    }

    [Theory]
    [InlineData("x,l,c\n0,1u,1n\n2,1u,1n\n^1,1u,1n", "backwards")]
    [InlineData("x,l,c\n^1,1u,1n\n2,1u,1n", "x = 0")]
    [InlineData("x,l,c\n0,1u,1n\n2,^-1u,1n", "greater than zero")]
    [InlineData("x,l,c\n0,^1n,1p\n2,1u,1n", "light")]
    [InlineData("x,l,c\n0,1u,1n\n2,^,1n", "missing")]
    [InlineData("x,l,c\n0,1u,1n\n2,5,1u,^1n", "decimal commas")]
    [InlineData("x,l (pF),c\n0,^1,1n\n2,1,1n", "inductance")]
    [InlineData("x;l;c\n0;1u;1n\n^1,500;1u;1n", "1.5 or 1500")]
    [InlineData("^x,r,l\n0,1,1u\n2,1,1u", "no column c")]
    [InlineData("x,^res,l,c\n0,1,1u,1n\n2,1,1u,1n", "Rename")]
    [InlineData("^0,1,1u,0,1n\n2,1,1u,0,1n", "names the columns")]
    public void A_bad_profile_is_refused_at_its_cell(string marked, string words) =>
        Refused(marked, words, table => Of("line: {profile: p.csv}", table: table));

    [Theory]
    [MemberData(nameof(Captures))]
    public void A_capture_reads_the_same_from_every_instrument(string text)
    {
        Capture capture = Capture.Read(text, "scope.csv");
        Assert.Equal([(-1e-6, 0.5), (0, 1.5), (1e-6, 2)], capture.Points(capture.Channels[0]));
    }

    [Theory]
    [InlineData("t,v\n0,1\n2,1\n^1,1", "backwards")]
    [InlineData("t,v\n0,1\n1,^#N/A\n2,1", "not a voltage")]
    [InlineData("t,v\n0,1\n1,5,^2\n2,1", "decimal commas")]
    [InlineData("t (min),v\n^0,1\n1,1", "not a time")]
    [InlineData("t,v (dBm)\n0,^1\n1,1", "not a voltage")]
    [InlineData("t,v\n^NaN,1\n1,1\n2,1", "not a time")]
    [InlineData("t,v\n0,1\n^#REF!,1\n2,1", "not a time")]
    [InlineData("^just words", "No samples")]
    public void A_bad_capture_is_refused_at_its_cell(string marked, string words) =>
        Refused(marked, words, text => _ = Capture.Read(text, "scope.csv").Channels[0].Values);

    [Theory]
    [InlineData("probe")]
    [InlineData("2")]
    public void A_column_is_picked_and_delayed(string column)
    {
        var source = Part<Source>(
            $"source: {{samples: s.csv, column: {column}, delay: 3 ns}}", table: "t (ns),CH1,Probe (mA)\n-2,9,0\n2,9,8");
        Assert.Equal(Signal.Current, source.Signal);
        Near(2e-3, source.Waveform.At(2e-9));
    }
}
