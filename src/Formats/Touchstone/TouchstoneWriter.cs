using System.Numerics;
using System.Text;
using TlTransient.Analysis;

namespace TlTransient.Formats;

/// <summary>Writes S-parameters as Touchstone, in hertz and in real and imaginary parts.</summary>
internal static class TouchstoneWriter
{
    private const int PairsPerLine = 4;

    /// <summary>Version 1 has one reference for all ports; data with several need version 2.</summary>
    public static string Write(NetworkData data, IEnumerable<string> comments, bool version2)
    {
        int ports = data.PortCount;
        if (!version2 && data.References.Distinct().Count() > 1)
            throw new InputException("Touchstone 1 refers all ports to one resistance. Give one reference, or write a .ts file, which is version 2.");
        var text = new StringBuilder();
        void Line(string line) => text.Append(line).Append('\n');
        foreach (string comment in comments)
            Line($"! {string.Concat(comment.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'))}");
        if (version2)
            Line("[Version] 2.0");
        Line($"# Hz S RI R {CsvWriter.Number(data.References[0])}");
        if (version2)
        {
            Line($"[Number of Ports] {ports}" + (ports == 2 ? "\n[Two-Port Data Order] 21_12" : ""));
            Line($"[Number of Frequencies] {data.Points.Count}");
            Line($"[Reference] {string.Join(' ', data.References.Select(ohms => CsvWriter.Number(ohms)))}");
            Line("[Network Data]");
        }

        foreach ((double frequency, var s) in data.Points)
        {
            // A two-port goes by columns on one line. Larger ones go by rows, each starting a new line.
            IEnumerable<Complex[]> lines = ports == 2
                ? [[s[1, 1], s[2, 1], s[1, 2], s[2, 2]]]
                : Enumerable.Range(1, ports).SelectMany(row => Enumerable.Range(1, ports).Select(column => s[row, column]).Chunk(PairsPerLine));
            text.Append(CsvWriter.Number(frequency));
            foreach (Complex[] pairs in lines)
                Line(string.Concat(pairs.Select(pair => $" {CsvWriter.Number(pair.Real)} {CsvWriter.Number(pair.Imaginary)}")));
        }
        if (version2)
            Line("[End]");
        return text.ToString();
    }
}
