using TlTransient.Reporting;

namespace TlTransient.Cli;

internal static class PageFiles
{
    /// <summary>A page, and each of its figures as a file beside it.</summary>
    public static void Add(this OutputFiles output, string name, Page page)
    {
        output.Add(name, page.ToHtml());
        foreach ((string figure, string svg) in page.Figures)
            output.Add(figure, svg);
    }
}
