using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Formats;
using static TlTransient.Reporting.TextTable;

namespace TlTransient.Reporting;

/// <summary>One model of an IBIS file: its figures, its tables and its proof.</summary>
/// <param name="proof">Null if it does not drive.</param>
internal sealed class BufferOutput(IbisModel model, IbisBuffer buffer, BufferProof? proof)
{
    /// <summary>A replay proves the model if it is within this share of its swing.</summary>
    public const double Allowed = 0.05;

    public bool Passed => Replays.All(replay => replay.Worst <= Allowed);

    public string Title => $"{buffer.Model}: {model.Type}, {buffer.Corner.ToString().ToLowerInvariant()} corner";

    public string? Verdict => proof is null ? null : Passed
        ? $"Every edge is replayed within {Percent(Replays.Max(replay => replay.Worst), 2)}."
        : $"An edge is replayed {Percent(Replays.Max(replay => replay.Worst), 2)} off, where {Percent(Allowed)} is allowed. "
            + "The model's tables do not agree with each other.";

    private Replay[] Replays => proof?.Replays ?? [];

    private IEnumerable<(string Key, string Name, double? Value, string Unit)> Figures =>
    [
        ("impedance_high", "output impedance, high", Ohms(isHigh: true), "ohm"),
        ("impedance_low", "output impedance, low", Ohms(isHigh: false), "ohm"),
        ("rise", "fastest rise, 20% to 80%", proof?.Edge(rises: true), "s"),
            ("fall", "fastest fall", proof?.Edge(rises: false), "s"),
        ("threshold_low", "low threshold", buffer.Thresholds?.Low, "V"),
            ("threshold_high", "high threshold", buffer.Thresholds?.High, "V"),
        ("c_comp", "C_comp", model.Capacitance(), "F"), ("package_r", "package R", buffer.Package?.Resistance, "ohm"),
        ("package_l", "package L", buffer.Package?.Inductance, "H"), ("package_c", "package C", buffer.Package?.Capacitance, "F"),
    ];

    public IEnumerable<TextTable> Tables() => new TextTable[]
    {
        new(["figure", "value"], [.. Figures.Where(each => each.Value is not null)
            .Select(each => new[] { each.Name, Quantity(each.Value, each.Unit, 3) })]),
        new TextTable(["edge", "fixture", "20% to 80%", "worst error", "rms error"], [.. Replays.Select(replay => new[]
        {
            Name(replay.Given), Fixture(replay.Given), Quantity(replay.Seconds, "s", 3), Percent(Math.Round(replay.Worst, 4), 2),
            Percent(replay.Rms is { } rms ? Math.Round(rms, 4) : null, 2),
        })])
        { LabelColumns = 2 }.WithoutEmptyColumns(),
    }.Where(table => table.Rows.Count > 0);

    public JsonObject Summary() => new(Figures.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)Json.Number(each.Value)))
        .Prepend(new("corner", buffer.Corner.ToString().ToLowerInvariant())).Prepend(new("type", model.Type))
        .Prepend(new("model", buffer.Model)))
    {
        ["passed"] = Passed,
        ["replays"] = Json.Array(Replays, replay => new JsonObject
        {
            ["edge"] = Name(replay.Given),
            ["r_fixture"] = replay.Given.Ohms,
            ["v_fixture"] = replay.Given.Volts,
            ["time"] = Json.Number(replay.Seconds),
            ["worst_error"] = Json.Number(replay.Worst),
            ["rms_error"] = Json.Number(replay.Rms),
        }),
        ["warnings"] = Json.Array(buffer.Warnings),
    };

    public Page ToPage()
    {
        Page page = new(Title);
        if (Verdict is not null)
            page.Verdict(Passed, Verdict);
        foreach (string warning in buffer.Warnings)
            page.Warning(warning);
        page.Tables(Tables());
        Currents(page, "Pull-up and pull-down", ("pull-up", buffer.Output?.PullUp), ("pull-down", buffer.Output?.PullDown));
        Currents(page, "Clamps", ("clamps and terminations", buffer.Clamps));
        foreach (var same in Replays.GroupBy(replay => replay.Given.Rises))
        {
            static Curve Of(string label, IReadOnlyList<(double Time, double Value)> points, Pen pen) =>
                new(label, [.. points.Select(point => point.Time)], [.. points.Select(point => point.Value)]) { Pen = pen };
            string edge = same.Key ? "Rising" : "Falling";
            page.Section($"{edge} edges, replayed").Figure(edge, new Plot($"{edge} edges", Scale.Time, Scale.Of("V"),
            [
                .. same.Select((replay, k) =>
                    Of($"simulated, {Fixture(replay.Given)}", replay.Simulated.Points, new(Palette.Colour(k), 3))),
                .. same.Where(replay => !replay.Given.IsRamp).Select(replay =>
                    Of($"the file, {Fixture(replay.Given)}", replay.Given.Points, Palette.Theory)),
            ]));
        }
        return page;
    }

    private double? Ohms(bool isHigh) => proof is null ? null : BufferProof.Impedance(buffer, isHigh);

    private static string Name(TestEdge edge) => (edge.Rises ? "rising" : "falling") + (edge.IsRamp ? " ramp" : "");

    private static string Fixture(TestEdge edge) => $"{Quantity(edge.Ohms, "ohm")} to {Quantity(edge.Volts, "V")}";

    private static void Currents(Page page, string title, params (string Name, IvTable? Table)[] tables)
    {
        Curve[] curves =
            [.. tables.Where(each => each.Table?.Points.Any(point => point.Amps != 0) == true).Select(each => new Curve(
            each.Name, [.. each.Table!.Points.Select(point => point.Volts)],
                [.. each.Table.Points.Select(point => point.Amps)]))];
        if (curves.Length > 0)
            page.Section(title)
                .Figure(title, new Plot(title, new("voltage at the die", "V"), new("current into the die", "A"), curves));
    }
}
