using System.Globalization;
using TlTransient.Analysis;
using TlTransient.Formats;
using TlTransient.Solver;
using TlTransient.Tests.Cli;

namespace TlTransient.Tests.Spice;

/// <summary>Short ways to write and run a netlist in a test.</summary>
internal static class Netlists
{
    public static string Decks => Path.Combine(Sandbox.Repository, "tests", "TlTransient.Tests", "Spice", "Decks");

    /// <summary>Cards, with | between them, under a title.</summary>
    public static CaseFile Read(string cards, params (string Name, string Value)[] settings) =>
        CaseFile.Parse(Text(cards), "deck.cir", settings.ToDictionary());

    public static string Text(string cards) => $"Title\n{cards.Replace(" | ", "\n")}\n";

    public static SimulationResult Run(string cards) => Simulation.Run(Read(cards).Case);

    public static double Ohms(this CaseFile file, string part) =>
        ((Resistor)((Lumped)file.Case.Circuit.Find(part)!).Element).Ohms;

    public static Dictionary<string, double[]> Columns(string path)
    {
        var table = new Table(File.ReadAllText(path), path);
        return table.Rows[0].Cells.Index().ToDictionary(column => column.Item, column =>
            table.Rows.Skip(1).Select(row => double.Parse(row[column.Index], CultureInfo.InvariantCulture)).ToArray());
    }
}
