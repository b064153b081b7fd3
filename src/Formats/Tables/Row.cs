using System.Text;

namespace TlTransient.Formats;

/// <summary>One line of a table, split into trimmed cells.</summary>
internal sealed record Row(int Line, string Text, string[] Cells)
{
    /// <summary>Empty beyond the row's end.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>The columns that are not blank.</summary>
    public IEnumerable<int> Filled => Enumerable.Range(0, Cells.Length).Where(column => Cells[column].Length > 0);

    /// <param name="separator">A space stands for any run of blanks.</param>
    public static Row Split(int line, string text, char separator)
    {
        // The mark of a commented heading is not a column.
        if (separator == ' ' && text is ['#', ' ', ..])
            text = $"#{text[1..].TrimStart()}";
        return new(line, text, [.. Scan(text, separator).Select(cell => cell.Text)]);
    }

    /// <summary>The character, counted from 1, at which a cell starts.</summary>
    public int Position(int column, char separator) =>
        Scan(Text, separator).Select(cell => cell.Start).Skip(column).FirstOrDefault(Text.Length) + 1;

    private static IEnumerable<(int Start, string Text)> Scan(string text, char separator)
    {
        var cell = new StringBuilder();
        bool quoted = false;
        for (int k = 0, start = 0; k <= text.Length; k++)
        {
            if (k == text.Length || (!quoted && (text[k] == separator || (separator == ' ' && text[k] == '\t'))))
            {
                // A spreadsheet puts an apostrophe before a number that it holds as text.
                if (separator != ' ' || k > start)
                    yield return (start, TextFile.Unquote(cell.ToString().Trim().Trim('\'')));
                start = k + 1;
                cell.Clear();
            }
            else if (text[k] == '"')
                quoted = !quoted;
            else
                cell.Append(text[k]);
        }
    }
}
