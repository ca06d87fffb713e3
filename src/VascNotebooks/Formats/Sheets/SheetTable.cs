using System.Globalization;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats.Sheets;

/// <summary>Takes a sheet as a table.</summary>
internal static class SheetTable
{
    // The kit's own columns get their proper spelling, so that "Start (s)" is never mistaken for a feature.
    private static readonly string[] OwnNames = ["subject", "file", "label", "class", "start_s", "end_s", "time_s", "simulated"];

    public static Table From(Sheet sheet)
    {
        RequireNoTotals(sheet);
        var headings = new HashSet<string>(sheet.Columns.Select(column => column.Heading));
        var taken = new HashSet<string>();
        return new Table(sheet.Columns.Select(column =>
        {
            string title = Array.Find(OwnNames, own => Headings.Key(own) == Headings.Key(column.Heading) && !headings.Contains(own)) ?? column.Title;
            return taken.Add(title)
                ? ToColumn(title, column, sheet.RowCount)
                : throw new InputException($"'{sheet.Name}' has two columns named '{title}'. Rename or delete one.");
        }));
    }

    /// <summary>A cell as text, with a number in its invariant form; empty if it is missing.</summary>
    public static string TextAt(SheetColumn? column, int row) =>
        column is null || column.IsMissing(row) ? "" : column.Texts?[row] ?? column.Numbers[row].ToString(CultureInfo.InvariantCulture);

    /// <summary>A column of times in seconds, whichever unit its heading states. A missing cell is NaN.</summary>
    public static double[] Seconds(Sheet sheet, SheetColumn column)
    {
        var seconds = new double[sheet.RowCount];
        for (int row = 0; row < seconds.Length; row++)
        {
            string text = TextAt(column, row);
            if (CellText.IsMissing(text))
                seconds[row] = double.NaN;
            else if (NumberShape.Of(text) is { } number && !(number.IsAmbiguous && number.Mark == ',') && double.IsFinite(number.Value))
                seconds[row] = TimeColumn.InSeconds(number.Value, column.SecondsPerUnit ?? 1);
            else
                throw sheet.CellError(column, row, "which is not a number. Give seconds from the recording's start, such as 12.5.");
        }

        return seconds;
    }

    /// <summary>The first column with one of these names, alone or followed by a unit of time.</summary>
    public static SheetColumn? FindTime(Sheet sheet, params string[] names) =>
        names.Select(name => sheet.Columns.Find(column => Headings.Names(column.Heading, name))).FirstOrDefault(column => column is not null);

    public static InputException NoColumn(Sheet sheet, string name, string remedy) => new(
        $"'{sheet.Name}' has no column '{name}'. Its columns are: {string.Join(", ", sheet.Columns.Take(20).Select(column => column.Title))}. {remedy}");

    /// <summary>A spreadsheet's row of totals would otherwise count as one more subject.</summary>
    public static void RequireNoTotals(Sheet sheet)
    {
        if (sheet.RowCount > 0 && sheet.Find("subject") is { } subject && Headings.Key(TextAt(subject, sheet.RowCount - 1)) is "total" or "totals")
            throw sheet.CellError(subject, sheet.RowCount - 1, "which looks like a row of totals. Delete the row.");
    }

    private static Column ToColumn(string name, SheetColumn column, int rowCount)
    {
        column.Resize(rowCount);
        bool isLabel = Headings.IsLabel(name);
        if (column.Texts is null && !isLabel)
            return new Column(name, column.Numbers);
        return !isLabel && column.Flags(rowCount) is { } flags
            ? new Column(name, flags)
            : Column.Of(name, Enumerable.Range(0, rowCount).Select(row => column.IsMissing(row) ? null : TextAt(column, row)));
    }
}
