using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using VascNotebooks.Formats.Sheets;

namespace VascNotebooks.Formats.Excel;

/// <summary>One worksheet of an Excel workbook (xlsx or xls), as rows of text.</summary>
internal sealed class Workbook : RowSource
{
    private const string Format = "an Excel workbook";
    private const int MaxRows = 1 << 20;

    private readonly int sheetIndex, rowCount;
    private readonly string sheetName;

    /// <param name="wanted">Left out, the first visible worksheet with a table of numbers.</param>
    public Workbook(string path, string? wanted) : base(path, new FileInfo(path).Length, [])
    {
        RequireModestSize(path);
        List<Worksheet> sheets = InputFile.Decode(path, Format, () => Survey(path));
        string Names(IEnumerable<Worksheet> listed) => string.Join(", ", listed.Select(sheet => sheet.Name));
        Worksheet chosen = wanted is not null
            ? sheets.Find(sheet => sheet.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"'{path}' has no worksheet '{wanted}'. Its worksheets are: {Names(sheets)}.")
            : sheets.MaxBy(sheet => (sheet.IsVisible && sheet.Rows > 0, sheet.HasNumbers))
                ?? throw new InputException($"'{path}' has no worksheet. Export it again.");
        (sheetIndex, sheetName, rowCount) = (sheets.IndexOf(chosen), chosen.Name, chosen.Rows);
        if (wanted is null && sheets.FindAll(sheet => sheet != chosen && sheet.HasNumbers && sheet.IsVisible) is [_, ..] others)
            Warnings.Add($"Only worksheet '{sheetName}' was read. Choose another with --sheet: {Names(others)}.");
    }

    public override long ExpectedLines => rowCount;

    public override RowReader Open() => InputFile.Decode(Name, Format, () =>
    {
        IExcelDataReader reader = OpenReader(Name);
        for (int skipped = 0; skipped < sheetIndex; skipped++)
            reader.NextResult();
        return new Rows(Name, reader);
    });

    public override string Place(int line) => Invariant($"Row {line} of worksheet '{sheetName}' in '{Name}'");

    private static void RequireModestSize(string path)
    {
        if (InputFile.Head(path) is not [(byte)'P', (byte)'K', ..])
            return;
        using var archive = new ZipArchive(InputFile.Open(path));
        SheetLimits.CheckExpansion(path, new FileInfo(path).Length, archive);
    }

    private static IExcelDataReader OpenReader(string path)
    {
        // The library asks for Windows-1252 by name.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var stream = new BufferedStream(InputFile.Open(path));
        try
        {
            return ExcelReaderFactory.CreateReader(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private List<Worksheet> Survey(string path)
    {
        const int RowsExamined = 100;
        var sheets = new List<Worksheet>();
        using IExcelDataReader reader = OpenReader(path);
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            if (reader.RowCount > MaxRows)
            {
                throw new InputException(Invariant(
                    $"'{path}' claims {reader.RowCount} rows, but a worksheet holds {MaxRows}. Export it again."));
            }

            SheetLimits.CheckColumns($"Worksheet '{reader.Name}' of '{path}'", reader.FieldCount);
            SheetLimits.CheckCells(path, StoredBytes, (double)reader.RowCount * reader.FieldCount);
            int rowsWithNumbers = 0;
            for (int row = 0; row < RowsExamined && reader.Read(); row++)
                rowsWithNumbers += HasNumber(reader) ? 1 : 0;

            bool hasNumbers = rowsWithNumbers * 2 >= Math.Clamp(reader.RowCount, 1, RowsExamined);
            sheets.Add(new Worksheet(reader.Name, reader.RowCount, reader.VisibleState == "visible", hasNumbers));
        }

        return sheets;
    }

    private static bool HasNumber(IExcelDataReader row) =>
        Enumerable.Range(0, row.FieldCount).Any(column => CellText.KindOf(TextOf(row[column])) == CellKind.Number);

    private static string TextOf(object? cell) => cell switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        DateTime { Year: < 1905 } time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        TimeSpan span => Invariant($"{(long)span.TotalHours}:{span:mm\\:ss\\.fffffff}"),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    private sealed record Worksheet(string Name, int Rows, bool IsVisible, bool HasNumbers);

    private sealed class Rows(string path, IExcelDataReader reader) : RowReader
    {
        private readonly string[] cells = new string[reader.FieldCount];

        public override bool Next() => InputFile.Decode(path, Format, () =>
        {
            if (!reader.Read())
                return false;
            (Line, Count) = (Line + 1, cells.Length);
            for (int column = 0; column < cells.Length; column++)
                cells[column] = TextOf(reader[column]);
            return true;
        });

        public override ReadOnlySpan<char> Raw(int column) => cells[column];

        public override void Dispose() => reader.Dispose();
    }
}
