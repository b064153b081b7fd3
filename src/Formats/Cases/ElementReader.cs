using TlTransient.Analysis;
using TlTransient.Circuits;
using static TlTransient.Formats.Dimension;

namespace TlTransient.Formats;

/// <summary>The vocabulary of what a series, shunt or load part can be. A new one is a row of <see cref="Kinds"/>.</summary>
internal static class ElementReader
{
    public static readonly string[] DiodeKeys = ["is", "n", "rs", "cj", "bv", "vj", "m", "tt", "ibv"];

    public static readonly string[] SwitchKeys = ["closes", "opens"];

    public static readonly (string Name, Func<Value, OnePort> Read)[] Kinds =
    [
        ("z", value => value.Impedance()),
        ("diode", value => ReadDiode(value.Fields(DiodeKeys))),
        ("iv", value => new IvTable(value.Pairs("[voltage, current]")
            .Select(pair => (pair.First.Number(Voltage), pair.Second.Number(Current))))),
        ("switch", value => ReadSwitch(value.Fields(SwitchKeys))),
        ("touchstone", ReadMeasured),
    ];

    public static readonly string[] Keys = [.. Kinds.Select(kind => kind.Name), "name", "reverse", "rail"];

    public static (OnePort Element, string? Name, double Rail) Read(Value part)
    {
        if (part.Node is not MapNode)
            return (part.Impedance(), null, 0);
        Fields fields = part.Fields(Keys);
        string[] names = [.. Kinds.Select(kind => kind.Name)];
        Value main = fields.AtMostOne(names)
            ?? throw part.At.Fault($"{part.Key} needs an element, as in z: 50 ohm. {Spelling.Suggest("", names)}");
        OnePort element = main.Guard(() => Kinds.Single(kind => kind.Name == main.Key).Read(main));
        if (element is Diode diode)
            element = diode with { Reversed = fields["reverse"]?.Flag() ?? false };
        else
            fields.Refuse(["reverse"], "turns a diode round, and this part is not one. Remove it.");
        if (part.Key == "series")
            fields.Refuse(["rail"], "is what a shunt or a load returns to. A series part has none.");
        return (element, fields["name"]?.Name(), fields.Number("rail", Voltage) ?? 0);
    }

    private static Diode ReadDiode(Fields fields)
    {
        if (!fields.Has("bv"))
            fields.Refuse(["ibv"], "is the current at the breakdown voltage. Add bv, or remove it.");
        if (!fields.Has("cj"))
            fields.Refuse(["vj", "m"], "shapes the junction capacitance. Add cj, or remove it.");
        var usual = new Diode();
        return new()
        {
            SaturationCurrent = fields.Number("is", Current) ?? usual.SaturationCurrent,
            Ideality = fields.Number("n", Number) ?? usual.Ideality,
            SeriesResistance = fields.Number("rs", Resistance) ?? 0,
            JunctionCapacitance = fields.Number("cj", Capacitance) ?? 0,
            JunctionPotential = fields.Number("vj", Voltage) ?? usual.JunctionPotential,
            Grading = fields.Number("m", Number) ?? usual.Grading,
            TransitTime = fields.Number("tt", Time) ?? 0,
            BreakdownVoltage = fields.Number("bv", Voltage),
            BreakdownCurrent = fields.Number("ibv", Current) ?? usual.BreakdownCurrent,
        };
    }

    private static Impedance ReadMeasured(Value value)
    {
        (string text, string path) = value.File();
        NetworkData data = TouchstoneReader.Read(text, path);
        var fit = OnePortFit.Of(data, Path.GetFileName(path));
        foreach (string warning in data.Warnings.Concat(fit.Warnings))
            value.Context.Warn(value.At, warning);
        return fit.Impedance;
    }

    private static TimedSwitch ReadSwitch(Fields fields) => new(fields.Number("closes", Time), fields.Number("opens", Time));
}
