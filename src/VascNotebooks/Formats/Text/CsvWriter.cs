using System.Buffers;
using System.Globalization;
using System.Text;
using VascNotebooks.Formats.Sheets;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats.Text;

/// <summary>Writes UTF-8 CSV cell by cell. Numbers keep every digit, and text can never run as a formula.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private const int MaxNumberChars = 32;

    // Besides what RFC 4180 asks: other separators that a spreadsheet may split at, and the comment mark of pandas and R.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t|#");

    private readonly StreamWriter writer = new(stream, new UTF8Encoding(false), bufferSize: 1 << 14, leaveOpen: true);
    private int cellsInRow;

    public static void Write(Table table, Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.Row(table.Columns.Select(column => column.Name));
        var numbers = table.Columns.Select(column => column.Kind == ColumnKind.Number ? column.Numbers() : default).ToArray();
        for (int row = 0; row < table.RowCount; row++)
        {
            // A row with nothing in it would read as an empty line.
            if (table.Columns[0].Kind != ColumnKind.Number || double.IsNaN(numbers[0][row]))
                csv.Text(table.Columns[0].TextAt(row), isQuoted: IsEmpty(table, row));
            else
                csv.Number(numbers[0][row]);
            for (int column = 1; column < numbers.Length; column++)
            {
                if (numbers[column].IsDefault)
                    csv.Text(table.Columns[column].TextAt(row));
                else
                    csv.Number(numbers[column][row]);
            }

            csv.EndRow();
        }
    }

    /// <summary>NaN is an empty cell.</summary>
    public void Number(double value)
    {
        Separate();
        Span<char> digits = stackalloc char[MaxNumberChars];
        if (double.IsInfinity(value))
            writer.Write(value > 0 ? "Inf" : "-Inf");
        else if (!double.IsNaN(value) && value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture))
            writer.Write(digits[..length]);
    }

    public void Row(IEnumerable<string> cells)
    {
        foreach (string cell in cells)
            Text(cell);
        EndRow();
    }

    /// <summary>A line that pandas and R can skip as a comment. Its first cell starts with '#' and is written as it is.</summary>
    public void Comment(string[] cells)
    {
        Separate();
        writer.Write(cells[0]);
        Row(cells.Skip(1));
    }

    public void EndRow()
    {
        writer.Write('\n');
        cellsInRow = 0;
    }

    public void Flush() => writer.Flush();

    public void Dispose() => writer.Dispose();

    private static bool IsEmpty(Table table, int row) => table.Columns.All(column => column[row] is null or "");

    private void Text(string? cell, bool isQuoted = false)
    {
        Separate();
        string text = CellText.Guarded(cell ?? "");
        if (isQuoted || text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length)
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        writer.Write(text);
    }

    private void Separate()
    {
        if (cellsInRow++ > 0)
            writer.Write(',');
    }
}
