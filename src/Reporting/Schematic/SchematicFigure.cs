using TlTransient.Circuits;

namespace TlTransient.Reporting;

/// <summary>A circuit drawn from its netlist alone, with its values and probes.</summary>
/// <param name="Lines">Where each line lies, in the pixels of the picture.</param>
internal sealed record SchematicFigure(
    string Svg, double Width, double Height, IReadOnlyList<LinePlace> Lines, IReadOnlyList<Label> Labels)
{
    private const int MostParts = 60;

    private const double NormalRow = 930, PhoneRow = 570;

    /// <summary>In shorter rows; null if the circuit fits a phone as it is.</summary>
    public static string? ForPhones(Circuit circuit, IReadOnlyList<Probe> probes) =>
        Draw(circuit, probes).Width > PhoneRow ? Draw(circuit, probes, PhoneRow).Svg : null;

    public static SchematicFigure Draw(Circuit circuit, IEnumerable<Probe> probes, double rowWidth = NormalRow)
    {
        Part[] parts = [.. WithoutTunerShorts(circuit).Where(part => part is not Coupling)];
        Probe[] marked = [.. probes];
        OrderedDictionary<string, string> tags = [];
        SchematicLayout Lay(double top) => new(circuit, parts.Take(MostParts), marked, tags, top, rowWidth);
        // Once to learn which nodes need names, once to learn how high the names reach, and once for good.
        Lay(0);
        SchematicLayout layout = Lay(8 - Lay(0).Sketch.Canvas.Labels.Select(label => label.Box.Top).Append(-20).Min());

        Canvas canvas = layout.Sketch.Canvas;
        double width = canvas.Labels.Select(label => label.Box.Right + 8).Append(layout.Right).Append(320).Max();
        IEnumerable<string> notes = circuit.Parts.OfType<Coupling>().Take(MostParts)
            .Select(k => $"{k.Name} couples {k.First} and {k.Second}, with k = {Captions.Value(k.Coefficient, "")}.");
        if (parts.Length > MostParts)
            notes = notes.Append($"These are the first {MostParts} of {parts.Length} parts.");
        double height = canvas.Note(string.Join(' ', notes), 16, layout.Sketch.Bottom + 4, width - 32) + 4;
        string description = $"A circuit of {string.Join(", ", parts.Take(MostParts).Select(part => part.Name))}.";
        return new(canvas.ToSvg(width, height, "Schematic", description), width, height, layout.Sketch.Lines, canvas.Labels);
    }

    // A designed tuner leaves a short under its own name, only so that its current can be probed.
    private static IEnumerable<Part> WithoutTunerShorts(Circuit circuit)
    {
        bool IsHidden(Part part) => part is Lumped { Element: Resistor { Ohms: 0 } }
            && (circuit.Find($"{part.Name}.series") ?? circuit.Find($"{part.Name}.shunt")) is not null;
        Dictionary<string, string> merged = [];
        foreach (Terminals ends in circuit.Parts.Where(IsHidden).SelectMany(part => part.Ports))
        {
            if (ends.Minus[0] == Circuit.UnnamedMark)
                merged[ends.Minus] = ends.Plus;
            else if (ends.Plus[0] == Circuit.UnnamedMark)
                merged[ends.Plus] = ends.Minus;
        }
        string Node(string name) => merged.GetValueOrDefault(name, name);
        return circuit.Parts.Select(part => part.Rewire(at => new(Node(at.Plus), Node(at.Minus))))
            .Where(part => !IsHidden(part) || part.Ports.Any(at => at.Plus != at.Minus));
    }
}
