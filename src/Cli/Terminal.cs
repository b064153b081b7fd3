using System.Text;
using System.Text.Json.Nodes;
using Spectre.Console;
using TlTransient.Formats;
using TlTransient.Reporting;

namespace TlTransient.Cli;

/// <summary>Where a command talks: results to one stream, progress and complaints to the other.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, CancellationToken cancellation = default)
{
    private const int Gap = 2;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Signalled when the user interrupts.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether a person is watching the error stream.</summary>
    private bool ShowsProgress { get; init; }

    private Func<int> Width { get; init; } = () => int.MaxValue;

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = utf8;
        return new(new StreamWriter(Console.OpenStandardOutput(), utf8),
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true }, cancellation)
        {
            ShowsProgress = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            Width = () => Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth,
        };
    }

    public void Say(string text = "") => output.WriteLine(Plain(text));

    public void Say(JsonNode json) => output.WriteLine(json.ToText());

    /// <summary>A table too wide for the window goes on below, with its labels repeated.</summary>
    public void Say(TextTable table)
    {
        string[][] rows = [.. table.Rows.Prepend(table.Header)
            .Select(row => row.Select(cell => Plain(cell.ReplaceLineEndings(" "))).ToArray())];
        int[] widths = [.. table.Header.Select((_, column) => rows.Max(row => row[column].Length))];
        int labels = Math.Min(table.LabelColumns, widths.Length);
        int room = Width() - widths[..labels].Sum(width => width + Gap), next = labels;
        do
        {
            List<int> columns = [.. Enumerable.Range(0, labels)];
            for (int used = 0; next < widths.Length && (used == 0 || used + widths[next] < room); used += widths[next++] + Gap)
                columns.Add(next);
            foreach (string[] row in rows)
            {
                IEnumerable<string> cells =
                    columns.Select(k => k < labels ? row[k].PadRight(widths[k]) : row[k].PadLeft(widths[k]));
                output.WriteLine(string.Join(new string(' ', Gap), cells).TrimEnd());
            }
            output.WriteLine();
        }
        while (next < widths.Length);
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Complain($"warning: {warning}");
    }

    public void Complain(string text) => ToError(Plain(text) + error.NewLine);

    /// <summary>Wipes the bar's line and shows the cursor again, for work that is cut off.</summary>
    public void EndProgress() => ToError(ShowsProgress ? "\r\e[K\e[?25h" : "");

    /// <summary>Does some work, with a bar if it takes long and someone is there to see it.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work)
    {
        if (!ShowsProgress)
            return work(null);
        var latest = new LatestValue();
        Task<T> task = Task.Run(() => work(latest));
        if (Task.WaitAny([task], TimeSpan.FromSeconds(0.7)) < 0)
        {
            AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
                .Progress().AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(context =>
                {
                    ProgressTask bar = context.AddTask(label, maxValue: 1);
                    while (Task.WaitAny([task], TimeSpan.FromSeconds(0.1)) < 0)
                        (bar.IsIndeterminate, bar.Value) = (latest.Value == 0, latest.Value);
                });
        }
        return task.GetAwaiter().GetResult();
    }

    // Users' text stays text: a control character could otherwise command the terminal.
    private static string Plain(string text) => string.Create(text.Length, text, static (plain, text) =>
    {
        for (int k = 0; k < plain.Length; k++)
            plain[k] = char.IsControl(text[k]) && text[k] != '\n' ? ' ' : text[k];
    });

    private void ToError(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (Exception fault) when (OutputFiles.IsWriteFault(fault))
        {
            // There is nowhere left to say so, and the exit code still tells how the command went.
        }
    }

    private sealed class LatestValue : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value) => Value = value;
    }
}
