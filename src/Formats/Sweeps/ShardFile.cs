using System.Text.Json;
using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Formats;

/// <summary>One share of a sweep as JSON. Numbers keep every bit, so a merge loses nothing.</summary>
internal sealed record ShardFile(string Path, Shard Shard, SweepResults Results)
{
    private const string Format = "tltransient sweep shard 1";

    public static string Write(Shard shard, SweepResults results) => new JsonObject
    {
        ["format"] = Format,
        ["shard"] = shard.Number,
        ["shards"] = shard.Count,
        ["fingerprint"] = results.Heading.Fingerprint,
        ["title"] = results.Heading.Title,
        ["axes"] = Json.Array(results.Axes, axis =>
            new JsonObject { ["name"] = axis.Name, ["unit"] = axis.Unit, ["values"] = Json.Array(axis.Values) }),
        ["warnings"] = Json.Array(results.Heading.Warnings),
        ["points"] = Json.Array(results.Points, Write),
    }.ToText(indented: false) + "\n";

    public static ShardFile Read(string path, InputLimits limits)
    {
        string text = TextFile.Read(path, limits.TableBytes);
        try
        {
            using var document = JsonDocument.Parse(text);
            return Read(path, document.RootElement);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or KeyNotFoundException
            or FormatException or ArgumentException or OverflowException or InputException)
        {
            throw new InputLocation(path, (int)((fault as JsonException)?.LineNumber + 1 ?? 0))
                .Fault("This is not a whole shard of a sweep. Name the files that --shard wrote, or run this share again.");
        }
    }

    private static JsonObject Write(SweepPoint point) => new()
    {
        ["index"] = point.Index,
        ["error"] = point.Error,
        ["steady_load_power"] = Json.Number(point.SteadyLoadPower),
        ["warnings"] = Json.Array(point.Warnings),
        ["probes"] = Json.Object(point.Measured?.Probes ?? [], figures => figures.Probe.Label, RunSummary.Of),
        ["limits"] = Json.Array(point.Measured?.Limits ?? [], RunSummary.Of),
        ["traces"] = Json.Array(point.Traces, trace => new JsonObject
        {
            ["probe"] = trace.Probe.Label,
            ["holds"] = Sampling.Of(trace).Holds,
            ["detailed_until"] = Json.Number(Sampling.Of(trace).DetailedUntil),
            ["times"] = Json.Array(trace.Times, time => Json.Number(time)),
            ["values"] = Json.Array(trace.Values, value => Json.Number(value)),
        }),
    };

    private static ShardFile Read(string path, JsonElement root)
    {
        Shard shard = new(root.GetProperty("shard").GetInt32(), root.GetProperty("shards").GetInt32());
        SweepAxis[] axes = List(root, "axes", axis =>
            new SweepAxis(Text(axis, "name"), List(axis, "values", Text)) { Unit = Text(axis, "unit") });
        SweepPoint[] points = List(root, "points", ReadPoint);
        int count = axes.Aggregate(1, (product, axis) => checked(product * axis.Values.Count));
        IEnumerable<int> share = Enumerable.Range(0, count).Where(index => index % shard.Count == shard.Number - 1);
        if (Text(root, "format") != Format || shard.Number < 1 || shard.Number > shard.Count || count == 0
            || !points.Select(point => point.Index).SequenceEqual(share))
        {
            throw new FormatException();
        }
        SweepHeading heading =
            new(root.GetProperty("title").GetString(), Text(root, "fingerprint"), axes, List(root, "warnings", Text));
        return new(path, shard, new(heading, points));
    }

    private static SweepPoint ReadPoint(JsonElement point)
    {
        string? error = point.GetProperty("error").GetString();
        var measured = new Measurements(
            [.. point.GetProperty("probes").EnumerateObject().Select(probe => ReadFigures(probe.Name, probe.Value))],
            List(point, "limits", ReadLimit));
        Trace ReadTrace(JsonElement trace)
        {
            ProbeFigures figures = measured[Text(trace, "probe")];
            double[] times = List(trace, "times", Number), values = List(trace, "values", Number);
            bool holds = trace.GetProperty("holds").GetBoolean();

            // The first release kept only the envelope, and did not say so.
            double detailed = !trace.TryGetProperty("detailed_until", out JsonElement until) ? 0
                : until.ValueKind == JsonValueKind.Null ? double.PositiveInfinity : Number(until);
            return times.Length != values.Length || times.Length == 0 ? throw new FormatException()
                : new Sampling(holds, figures.Initial, detailed).ToTrace(figures.Probe, times, values);
        }
        return new(point.GetProperty("index").GetInt32(), error is null ? measured : null, List(point, "warnings", Text), error)
        {
            Traces = List(point, "traces", ReadTrace),
            SteadyLoadPower = point.TryGetProperty("steady_load_power", out JsonElement watts)
                && watts.ValueKind != JsonValueKind.Null ? Number(watts) : null,
        };
    }

    private static Limit ReadLimit(JsonElement limit) => Enum.Parse<Figure>(Text(limit, "figure"), ignoreCase: true) switch
    {
        Figure.Logic => Limit.Logic(Text(limit, "probe"), new(Number(limit, "low"), Number(limit, "high"))),
        Figure.Mask => Limit.Mask(Text(limit, "probe"), new(Number(limit, "height"), Number(limit, "width"))),
        var figure => new(Text(limit, "probe"), figure, Number(limit, "limit")),
    };

    private static ProbeFigures ReadFigures(string label, JsonElement figures)
    {
        double? Maybe(string name) => NumberOrNull(figures, name);
        double? Later(string name) => figures.TryGetProperty(name, out _) ? Maybe(name) : null;
        // Results need only a probe's label and its unit.
        Probe probe = (Text(figures, "unit") == "V" ? Probe.Voltage(label) : Probe.Current(label)) with { Label = label };
        return new(probe, Number(figures, "initial"), Number(figures, "final"), Number(figures, "min"), Number(figures, "max"))
        {
            Level = Maybe("level"),
            Incident = Maybe("incident"),
            Delay = Maybe("delay"),
            Rise = Maybe("rise"),
            Overshoot = Maybe("overshoot"),
            Undershoot = Maybe("undershoot"),
            Ringback = Maybe("ringback"),
            Settling = Maybe("settling"),
            // The first release's shards have none of these.
            Logic = figures.TryGetProperty("logic", out JsonElement logic) && logic.ValueKind != JsonValueKind.Null
                ? new(NumberOrNull(logic, "margin_high"), NumberOrNull(logic, "margin_low"),
                    logic.GetProperty("monotonic").GetBoolean(),
                    NumberOrNull(logic, "flight_min"), NumberOrNull(logic, "flight_max"))
                : null,
            Dip = Later("dip"),
            Crosstalk = Later("crosstalk"),
            Skew = Later("skew"),
            Mask = Later("mask"),
            Reasons = new(!figures.TryGetProperty("reasons", out JsonElement reasons) ? [] : [.. reasons.EnumerateObject()
                .Select(reason => (Enum.Parse<Figure>(reason.Name, ignoreCase: true), Text(reason.Value)))]),
        };
    }

    private static T[] List<T>(JsonElement owner, string name, Func<JsonElement, T> read) =>
        [.. owner.GetProperty(name).EnumerateArray().Select(read)];

    private static string Text(JsonElement value) => value.GetString() ?? throw new FormatException();

    private static string Text(JsonElement owner, string name) => Text(owner.GetProperty(name));

    private static double Number(JsonElement value) =>
        value.GetDouble() is var number && double.IsFinite(number) ? number : throw new FormatException();

    private static double Number(JsonElement owner, string name) => Number(owner.GetProperty(name));

    private static double? NumberOrNull(JsonElement owner, string name) =>
        owner.GetProperty(name).ValueKind == JsonValueKind.Null ? null : Number(owner, name);
}
