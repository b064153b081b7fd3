using TlTransient.Analysis;

namespace TlTransient.Reporting;

/// <summary>A reflectometer's result as a page.</summary>
internal static class TdrPage
{
    public static Page Of(TdrResult result, string title, IEnumerable<string> warnings)
    {
        Page page = new Page(title).Paragraph(TdrTables.Heading(result));
        foreach (string warning in warnings)
            page.Warning(warning);
        if (result.Faults.Count > 0)
            page.Table(TdrTables.Faults(result));
        if (result.IsBandPass)
        {
            page.Section("Echoes").Figure("reflection", TdrPlots.Reflection(result, byDistance: true),
                "Each peak is a place that reflects, or a repeat of one. Its height is the reflection, "
                    + "less the loss on the way.");
        }
        else
        {
            page.Section("Impedance").Figure("impedance", TdrPlots.Impedance(result),
                "The apparent impedance takes each echo at face value. "
                + "The corrected one allows for the cable's loss, for what nearer faults turn back, "
                + "and for waves that bounce between them.");
            page.Section("Reflection").Figure("reflection", TdrPlots.Reflection(result, byDistance: false),
                "What the instrument records: the wave that returns, over the step that was sent. An open reads +1, "
                    + "and a short −1.");
        }
        return page.Note(string.Join(' ', result.Notes));
    }
}
