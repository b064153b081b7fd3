namespace TlTransient.Reporting;

/// <summary>Exercises for a class, each on a sheet of paper of its own, and their keys.</summary>
internal static class WorksheetPages
{
    public const string NameLine = "Name: ______________________________";

    public static Page Sheets(string title, int seed, IEnumerable<Exercise> exercises) =>
        exercises.Index().Aggregate(new Page(title), (page, each) => page.Sheet(Heading(each.Index + 1, seed)).Paragraph(NameLine)
            .Figure("schematic", each.Item.Schematic).List(each.Item.Tasks).Figure("bounce", each.Item.Blank));

    public static Page Keys(string title, int seed, IEnumerable<Exercise> exercises) =>
        exercises.Index().Aggregate(new Page($"{title}: the key"), (page, each) => page.Sheet(Heading(each.Index + 1, seed))
            .Figure("bounce", each.Item.Key).Tables(each.Item.Working())
            .Note($"{Heading(each.Index + 1, seed)}, ends here. {each.Item.Proof}"));

    public static string Heading(int number, int seed) => $"Sheet {number}, of set {seed}";
}
