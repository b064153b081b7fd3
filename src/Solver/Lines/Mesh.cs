using TlTransient.Circuits;

namespace TlTransient.Solver;

/// <summary>
/// A line cut into cells that each take one step to cross. At that Courant number, 1, a lossless line is exact.
/// What is left of the delay, less than a step, joins the last cell.
/// </summary>
internal sealed class Mesh
{
    private readonly LineModel model;
    private readonly TravelTimes travel;
    private readonly double cellTime;

    public Mesh(LineModel model, double step)
    {
        (this.model, travel) = (model, new TravelTimes(model));
        (double cells, Remainder) = Alignment.Divide(travel.Total, step);
        Cells = (int)cells;
        cellTime = travel.Total / (Cells + Remainder);
    }

    public int Cells { get; }

    /// <summary>The part of a step that is left over.</summary>
    public double Remainder { get; }

    /// <summary>Whether a line is long enough to have cells; if not, it is a few lumped parts.</summary>
    public static bool Suits(LineModel model, double step) => model.CarriesWaves && Alignment.Divide(new TravelTimes(model).Total, step).Whole >= 1;

    /// <summary>Metres from the near end to a node; node k lies before cell k.</summary>
    public double Node(int k) => k <= 0 ? 0 : k >= Cells ? model.Length : travel.PlaceAt(k * cellTime);

    /// <summary>The stretch that belongs to a node: half of each cell beside it.</summary>
    public (double From, double To) NodeSpan(int k) => ((Node(k - 1) + Node(k)) / 2, (Node(k) + Node(k + 1)) / 2);

    /// <summary>The cell that holds a fraction of the length, and how far through it that place is.</summary>
    public (int Cell, double Way) Locate(double fraction)
    {
        (double whole, double part) = Alignment.Divide(travel.TimeAt(fraction * model.Length), cellTime);
        int cell = Math.Min((int)whole, Cells - 1);
        return (cell, cell == Cells - 1 ? Math.Min(1, (whole - cell + part) / (1 + Remainder)) : part);
    }
}
