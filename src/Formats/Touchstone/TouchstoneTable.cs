using System.Numerics;
using TlTransient.Analysis;
using TlTransient.Theory;

namespace TlTransient.Formats;

/// <summary>Reads the numbers of a Touchstone file, as its header lays them out.</summary>
internal sealed class TouchstoneTable(TouchstoneHeader header, int ports)
{
    private const int NoiseWords = 5;

    private readonly string shape = header.Choice("matrixformat", "Full", "Lower", "Upper") ?? "Full";
    private readonly List<(double Frequency, ScatteringMatrix S)> points = [];
    private readonly List<NoisePoint> noise = [];
    private readonly List<TouchstoneWord> repeats = [];

    private long WordsPerPoint => 1 + (shape == "Full" ? 2L * ports * ports : ports * (ports + 1L));

    public void ReadNetwork(List<TouchstoneLine> lines)
    {
        if (header.Parameter is TouchstoneParameter.H or TouchstoneParameter.G && ports != 2)
            throw header["#"]!.Head.At.Fault($"{header.Parameter} parameters are for two-ports only. Check the option line.");
        for (int next = 0; next < lines.Count;)
        {
            TouchstoneLine first = lines[next];
            double frequency = Frequency(first.Head), last = points.Count > 0 ? points[^1].Frequency : -1;
            // Version 1 marks its noise block only by a frequency that does not rise.
            if (!header.IsVersion2 && ports == 2 && frequency <= last && first.Words.Length == NoiseWords)
            {
                ReadNoise(lines[next..]);
                return;
            }
            List<TouchstoneWord> words = [.. lines[next++].Words];
            while (words.Count < WordsPerPoint && next < lines.Count && (header.IsVersion2 || lines[next].Words.Length % 2 == 0))
                words.AddRange(lines[next++].Words);
            if (words.Count != WordsPerPoint)
            {
                words.ForEach(word => Part(word));
                throw first.Head.At.Fault(
                    $"This point has {words.Count} numbers, and a {ports}-port needs {WordsPerPoint}: the frequency, "
                    + "then pairs. Check for a lost number, "
                    + $"and that {(header.IsVersion2 ? "[Number of Ports]" : "the file's ending")} is right.");
            }
            if (frequency < last)
                throw first.Head.At.Fault(
                    $"The frequency falls from {Si.Format(last, "Hz", 9)} to {Si.Format(frequency, "Hz", 9)}. Sort the points.");
            ScatteringMatrix s = Matrix(words);
            if (frequency == last)
                repeats.Add(first.Head);
            else
                points.Add((frequency, s));
        }
    }

    public void ReadNoise(List<TouchstoneLine> lines)
    {
        foreach (TouchstoneLine line in lines)
        {
            if (ports != 2 || line.Words.Length != NoiseWords)
            {
                throw line.Head.At.Fault(
                    "Noise data are for two-ports, five numbers to a line: the frequency, the least noise figure, "
                    + "the best source's magnitude and angle, and the noise resistance.");
            }
            double frequency = Frequency(line.Head), option = header.Resistances[0], own = points[0].S.References[0];
            if (noise.Count > 0 && frequency <= noise[^1].Frequency)
                throw line.Head.At.Fault("The frequencies of the noise data must rise. Sort them.");
            double[] numbers = [.. line.Words.Select(word => word.Number())];
            Complex best = TouchstoneFormat.MagnitudeAngle.FromPair(numbers[2], numbers[3]);
            if (best.Magnitude >= 1)
                throw line.Words[2].At.Fault("The best source's reflection must be less than 1. Check this number.");
            // Noise is against the option line's resistance, whatever [Reference] says.
            noise.Add(new NoisePoint(frequency, numbers[1], best, numbers[4] * (header.IsVersion2 ? 1 : option))
                .Renormalize(option, own));
        }
    }

    public NetworkData Finish()
    {
        (string, int)[] counts =
            [("numberoffrequencies", points.Count + repeats.Count), ("numberofnoisefrequencies", noise.Count)];
        foreach ((string keyword, int count) in counts)
        {
            if (header.Count(keyword) is { } promised && promised != count)
                throw header[keyword]!.Head.At.Fault(
                    $"This says {promised}, and the file holds {count}. It may have been cut short.");
        }
        return new(points)
        {
            Noise = noise,
            Warnings =
                [.. repeats.Take(1).Select(word => $"{word.At}: This frequency comes twice. The first point at each is kept.")],
        };
    }

    private double Frequency(TouchstoneWord word) => word.Number() is >= 0 and var number
        ? number * header.Hertz
        : throw word.At.Fault("A frequency cannot be negative. Check for a lost number in the lines above.");

    private double Part(TouchstoneWord word) =>
        header.Format == TouchstoneFormat.DecibelAngle && word.Is("-inf") ? TouchstoneForms.Silence : word.Number();

    private string DataOrder() => header.Choice("twoportdataorder", "12_21", "21_12")
        ?? throw header["version"]!.Head.At.Fault("A two-port needs [Two-Port Data Order], 12_21 or 21_12. Add it.");

    private ScatteringMatrix Matrix(List<TouchstoneWord> words)
    {
        // Only a two-port may go by columns, and in version 1 it always does.
        bool byColumns = ports == 2 && shape == "Full" && (!header.IsVersion2 || DataOrder() == "21_12");
        var values = new Complex[ports, ports];
        for (int row = 0, next = 1; row < ports; row++)
        {
            for (int column = shape == "Upper" ? row : 0; column < (shape == "Lower" ? row + 1 : ports); column++, next += 2)
            {
                Complex value = header.Format.FromPair(Part(words[next]), Part(words[next + 1]));
                if (shape != "Full" || byColumns)
                    values[column, row] = value;
                if (!byColumns)
                    values[row, column] = value;
            }
        }
        IReadOnlyList<double> references = points.Count > 0 ? points[0].S.References : header.References(ports);
        return words[0].At.Reading("This point", () => header.Parameter.ToS(values, [.. references], inOhms: header.IsVersion2));
    }
}
