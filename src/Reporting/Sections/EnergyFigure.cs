using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Reporting;

/// <summary>Where the energy came from and where it went, as bars.</summary>
internal static class EnergyFigure
{
    private const double Row = 26;
    private const int MostBars = 8;

    /// <summary>The joules that were there at the start or put in since.</summary>
    public static double Whole(EnergyAccount energy) =>
        energy.StoredAtStart + energy.Parts.Sum(part => Math.Max(0, part.Supplied));

    /// <summary>Null if no energy moved.</summary>
    public static string? Draw(EnergyAccount energy, Circuit circuit, double width = Plot.NormalWidth)
    {
        string Supply(PartEnergy part) => circuit.Find(part.Part) switch
        {
            Lumped { Rail: not 0 and var volts } => $"the {Captions.Value(volts, "V")} rail",
            Line => $"sources along {part.Part}",
            _ => part.Part,
        };
        (string Name, double Joules)[] supplies = [.. energy.Parts.Select(part => (Supply(part), part.Supplied))];
        (string Name, double Joules)[] given = [.. supplies, ("stored at the start", energy.StoredAtStart)];
        (string Name, double Joules)[] taken =
        [
            .. energy.Parts.Select(part => ($"heat in {part.Part}", part.Dissipated)),
            .. supplies.Select(supply => ($"into {supply.Name}", -supply.Joules)),
            ("still stored", energy.Stored),
        ];
        double whole = Whole(energy);
        if (!(whole > 0))
            return null;

        var canvas = new Canvas();
        double y = 0, left = Math.Min(190, 0.42 * width), room = width - left - 126;
        foreach ((string heading, var entries, string colour) in new[] { ("From", given, Palette.Supplied),
            ("To", taken, Palette.Taken) })
        {
            canvas.Text(new(heading, 4, (y += Row) - 10, Anchor.Start) { Bold = true });
            var bars = entries.Where(entry => entry.Joules > 5e-4 * whole).OrderByDescending(entry => entry.Joules).ToList();
            if (bars.Count > MostBars)
                bars = [.. bars.Take(MostBars - 1),
                    ($"{bars.Count - MostBars + 1} others", bars.Skip(MostBars - 1).Sum(entry => entry.Joules))];
            foreach ((string name, double joules) in bars)
            {
                double length = Math.Max(1, room * Math.Min(1, joules / whole));
                canvas.Text(new(Label.Fit(name, left - 20), 16, (y += Row) - 12, Anchor.Start));
                canvas.Rectangle(new(left, y - 21, length, 18), colour, radius: 2);
                canvas.Text(new($"{Captions.Value(joules, "J")}, {Captions.Percent(joules / whole)}", left + length + 8, y - 12,
                    Anchor.Start));
            }
        }
        return canvas.ToSvg(width, y + 6, "Energy", "Bars of the energy that each source gave and each part took.");
    }
}
