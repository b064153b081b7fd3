using System.Globalization;

namespace TlTransient.Formats;

/// <summary>One trace of a capture, in SI units.</summary>
/// <param name="Dimension">Null if the file gives no unit.</param>
internal sealed record Channel(string Name, Dimension? Dimension, Func<double?[]> Read)
{
    /// <summary>
    /// One for each time; null where the file has a gap. Read when first wanted, so an unused column can hold anything.
    /// </summary>
    public IReadOnlyList<double?> Values => field ??= Read();
}

/// <summary>Waveforms against time, from an oscilloscope or a spreadsheet. Times are in seconds, as the file has them.</summary>
internal sealed record Capture(IReadOnlyList<double> Time, IReadOnlyList<Channel> Channels)
{
    public static readonly Dimension[] Dimensions =
        [Dimension.Voltage, Dimension.Current, Dimension.VoltagePerLength, Dimension.CurrentPerLength];

    public static Capture Load(string path, InputLimits limits) => Read(TextFile.Read(path, limits.TableBytes), path);

    public static Capture Read(string text, string name)
    {
        var table = new Table(text, name);
        CaptureLayout layout = CaptureLayout.Find(table);
        Row[] rows = [.. table.Body(layout.FirstRow)];
        var times = new double[rows.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            table.CheckWidth(rows[k], layout.Width);
            times[k] = layout.TimeOf(rows[k], k);
            if (k > 0 && times[k] < times[k - 1])
            {
                throw table.At(rows[k]).Fault($"Time runs backwards: {Si.Format(times[k], "s")} follows "
                    + $"{Si.Format(times[k - 1], "s")}. Sort the rows by time.");
            }
        }
        Channel[] channels =
        [
            .. layout.Channels
                .Where(channel => rows.Any(row => Table.IsNumber(row[channel.Column])))
                .Select(channel => ReadChannel(table, rows, channel.Column, channel.Heading)),
        ];
        return channels.Length > 0 ? new(times, channels) : throw table.Fault(CaptureLayout.NoSamples);
    }

    /// <summary>The channel of this name, or else of this number, counted from 1.</summary>
    public Channel Pick(string column)
    {
        string[] names = [.. Channels.Select(channel => channel.Name)];
        return Spelling.Match(Heading.Parse(column, unit => Heading.IsUnit(unit, Dimensions)).Name, names) is { } name
            ? Channels[Array.IndexOf(names, name)]
            : (int.TryParse(column, CultureInfo.InvariantCulture, out int number)
                ? Channels.ElementAtOrDefault(number - 1)
                : null)
                ?? throw new InputException($"There is no channel {Faults.Quote(column)}. {Spelling.Suggest(column, names)}");
    }

    public IEnumerable<(double Time, double Value)> Points(Channel channel) =>
        Time.Zip(channel.Values).Where(point => point.Second is not null).Select(point => (point.First, point.Second!.Value));

    private static Channel ReadChannel(Table table, Row[] rows, int column, Heading heading)
    {
        // The unit is in the heading, or else in the cells.
        Dimension? dimension = rows.Select(row => Numeral.Split(row[column])?.Suffix ?? "").Take(100).Prepend(heading.Unit)
            .Where(unit => Heading.IsUnit(unit, Dimensions))
            .Select(unit => Quantity.ParseAny($"1 {unit}", Dimensions).Dimension)
            .FirstOrDefault();
        Dimension[] wanted = [dimension ?? Dimension.Voltage];
        return new(heading.Name, dimension,
            () => [.. rows.Select(row => row[column].Length == 0
                ? (double?)null
                : table.Read(row, column, heading, wanted).Value)]);
    }
}
