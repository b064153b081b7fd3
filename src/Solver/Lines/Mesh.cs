using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>
/// A line cut into cells that each take one step to cross. At that Courant number, 1, a lossless line is exact.
/// What is left of the delay joins the last cell.
/// </summary>
internal sealed class Mesh
{
    private readonly LineModel model;
    private readonly TravelTimes travel;
    private readonly double cellTime;

    /// <param name="smooth">
    /// Whether the waves are smooth enough for a cubic fractional delay, which takes over one more cell.
    /// </param>
    public Mesh(LineModel model, double step, bool smooth)
    {
        (this.model, travel) = (model, new TravelTimes(model));
        (double cells, Remainder) = Alignment.Divide(travel.Total, step);
        (Cells, Remainder) = smooth && Remainder > 0 && cells > 1 ? ((int)cells - 1, Remainder + 1) : ((int)cells, Remainder);
        cellTime = travel.Total / (Cells + Remainder);
    }

    public int Cells { get; }

    /// <summary>The steps of delay that are left over: less than two.</summary>
    public double Remainder { get; }

    /// <summary>Whether a line is long enough to have cells; if not, it is a few lumped parts.</summary>
    public static bool Suits(LineModel model, double step) =>
        model.CarriesWaves && Alignment.Divide(new TravelTimes(model).Total, step).Whole >= 1;

    /// <summary>Metres from the near end to a node; node k lies before cell k.</summary>
    public double Node(int k) => k <= 0 ? 0 : k >= Cells ? model.Length : travel.PlaceAt(k * cellTime);

    /// <summary>The stretch that belongs to a node: half of each cell beside it.</summary>
    public (double From, double To) NodeSpan(int k) => ((Node(k - 1) + Node(k)) / 2, (Node(k) + Node(k + 1)) / 2);

    /// <summary>The steps that a wave takes from the near end to a fraction of the length.</summary>
    public double StepsTo(double fraction) => travel.TimeAt(fraction * model.Length) / cellTime;

    /// <summary>The cell that holds a fraction of the length, and how far through it that place is.</summary>
    public (int Cell, double Way) Locate(double fraction)
    {
        (double whole, double part) = Alignment.Divide(StepsTo(fraction), 1);
        int cell = Math.Min((int)whole, Cells - 1);
        return (cell, cell == Cells - 1 ? Math.Min(1, (whole - cell + part) / (1 + Remainder)) : part);
    }
}
