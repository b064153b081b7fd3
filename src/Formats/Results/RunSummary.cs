using System.Text.Json.Nodes;
using TlTransient.Analysis;
using TlTransient.Circuits;
using TlTransient.Solver;

namespace TlTransient.Formats;

/// <summary>summary.json. Everything in it is in SI units.</summary>
internal static class RunSummary
{
    public static JsonObject Of(SimulationResult result, Measurements measured, IEnumerable<string> warnings) => new()
    {
        ["title"] = result.Case.Title,
        ["passed"] = measured.Passed,
        ["step"] = result.Step,
        ["stop"] = result.Stop,
        ["cells"] = result.Cells,
        ["steps"] = result.Steps,
        ["vector_bits"] = result.VectorBits,
        ["seconds"] = result.Elapsed.TotalSeconds,
        ["estimated_error"] = Json.Number(result.EstimatedError),
        ["energy"] = Of(result.Energy),
        ["probes"] = Json.Object(measured.Probes, figures => figures.Probe.Label, Of),
        ["limits"] = Json.Array(measured.Limits, Of),
        ["crosstalk"] = Json.Array(measured.Crosstalk, Of),
        ["pairs"] = Json.Array(measured.Pairs, pair => new JsonObject
        {
            ["pair"] = pair.Pair,
            ["end"] = pair.IsFar ? "far" : "near",
            ["differential"] = Json.Number(pair.Differential),
            ["common_mode"] = Json.Number(pair.CommonMode),
            ["skew"] = Json.Number(pair.Skew),
        }),
        ["fits"] = Json.Array(MeasuredParts.In(result.Case.Circuit), fit => new JsonObject
        {
            ["part"] = fit.Part,
            ["file"] = fit.Model.Label,
            ["poles"] = fit.Model.PoleCount,
            ["lowest_frequency"] = fit.Band.Lowest,
            ["highest_frequency"] = fit.Band.Highest,
            ["rms_error"] = fit.Band.RmsError,
            ["worst_error"] = fit.Band.WorstError,
        }),
        ["blocks"] = Json.Array(result.Case.Circuit.Parts.OfType<Block>(), Of),
        ["warnings"] = Json.Array(warnings),
    };

    public static JsonObject Of(ProbeFigures figures) => new()
    {
        ["unit"] = figures.Probe.Unit,
        ["initial"] = Json.Number(figures.Initial),
        ["final"] = Json.Number(figures.Final),
        ["min"] = Json.Number(figures.Min),
        ["max"] = Json.Number(figures.Max),
        ["level"] = Json.Number(figures.Level),
        ["incident"] = Json.Number(figures.Incident),
        ["delay"] = Json.Number(figures.Delay),
        ["rise"] = Json.Number(figures.Rise),
        ["overshoot"] = Json.Number(figures.Overshoot),
        ["undershoot"] = Json.Number(figures.Undershoot),
        ["ringback"] = Json.Number(figures.Ringback),
        ["settling"] = Json.Number(figures.Settling),
        ["dip"] = Json.Number(figures.Dip),
        ["noise"] = Json.Number(figures.Noise),
        ["crosstalk"] = Json.Number(figures.Crosstalk),
        ["skew"] = Json.Number(figures.Skew),
        ["mask"] = Json.Number(figures.Mask),
        ["logic"] = figures.Logic is not { } logic ? null : new JsonObject
        {
            ["margin_high"] = Json.Number(logic.MarginHigh),
            ["margin_low"] = Json.Number(logic.MarginLow),
            ["monotonic"] = logic.Monotonic,
            ["flight_min"] = Json.Number(logic.FlightMin),
            ["flight_max"] = Json.Number(logic.FlightMax),
        },
        ["reasons"] = Json.Object(figures.Reasons.All, each => each.Figure.ToString().ToLowerInvariant(), each => each.Text),
    };

    public static JsonObject Of(LimitResult result) => new()
    {
        ["probe"] = result.Limit.Probe,
        ["figure"] = result.Limit.Figure.ToString().ToLowerInvariant(),
        ["limit"] = Json.Number(result.Limit.Bound),
        ["low"] = Json.Number(result.Limit.Thresholds?.Low),
        ["high"] = Json.Number(result.Limit.Thresholds?.High),
        ["height"] = Json.Number(result.Limit.MaskSize?.Height),
        ["width"] = Json.Number(result.Limit.MaskSize?.Width),
        ["value"] = Json.Number(result.Value),
        ["passed"] = result.Passed,
        ["reason"] = result.Reason,
    };

    private static JsonObject Of(Block block) => new()
    {
        ["part"] = block.Name,
        ["file"] = block.Model.Label,
        ["lowest_frequency"] = block.Model.Band.Lowest,
        ["highest_frequency"] = block.Model.Band.Highest,
        ["rms_error"] = block.Model.Band.RmsError,
        ["worst_error"] = block.Model.Error,
        ["paths"] = Json.Array(
            block.Model.Paths, path => new JsonObject { ["from"] = path.From, ["to"] = path.To, ["delay"] = path.Delay }),
        ["repairs"] = Json.Array(block.Model.Repairs),
    };

    private static JsonObject Of(Crosstalk crosstalk) => new()
    {
        ["victim"] = crosstalk.Victim,
        ["aggressors"] = Json.Array(crosstalk.Aggressors),
        ["swing"] = Json.Number(crosstalk.Swing),
        ["near"] = Json.Number(crosstalk.Near),
        ["far"] = Json.Number(crosstalk.Far),
        ["weak_coupling_near"] = Json.Number(crosstalk.WeakCoupling?.Near),
        ["weak_coupling_far"] = Json.Number(crosstalk.WeakCoupling?.Far),
    };

    private static JsonObject Of(EnergyAccount energy) => new()
    {
        ["stored_at_start"] = Json.Number(energy.StoredAtStart),
        ["supplied"] = Json.Number(energy.Supplied),
        ["stored"] = Json.Number(energy.Stored),
        ["dissipated"] = Json.Number(energy.Dissipated),
        ["leftover"] = Json.Number(energy.Leftover),
        ["parts"] = Json.Object(energy.Parts, part => part.Part, part => new JsonObject
        {
            ["supplied"] = Json.Number(part.Supplied),
            ["dissipated"] = Json.Number(part.Dissipated),
        }),
    };
}
