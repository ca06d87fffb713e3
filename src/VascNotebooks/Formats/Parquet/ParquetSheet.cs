using System.Globalization;
using System.Text.Json;
using Parquet;
using Parquet.Schema;
using VascNotebooks.Formats.Sheets;

namespace VascNotebooks.Formats.Parquet;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal static class ParquetSheet
{
    /// <summary>The key of the kit's own notes in the file's metadata.</summary>
    public const string NotesKey = "vascnotebooks";

    private const string PandasIndex = "__index_level_0__";

    // Run on the thread pool, because a notebook's host may not let us block its own context.
    public static Sheet Read(string path, SheetUse use) =>
        InputFile.Decode(path, "Parquet with plain columns", () => Task.Run(() => ReadAsync(path, use)).GetAwaiter().GetResult());

    private static async Task<Sheet> ReadAsync(string path, SheetUse use)
    {
        ParquetFooter.Check(path);
        await using var stream = new BufferedStream(InputFile.Open(path));
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>()
            .Where(field => IsTime(field) || (!field.IsArray && field.Name != PandasIndex))];
        int rowCount = CheckedRowCount(path, stream.Length, reader, fields.Length);
        var sheet = new Sheet(path, [], rowCount, row => Invariant($"Row {row + 1} of '{path}'")) { Notes = NotesIn(reader) };
        foreach (DataField field in fields)
        {
            var column = new SheetColumn(field.Name, sheet.Columns.Count, new double[rowCount])
            {
                Stamps = use == SheetUse.Recording && IsTime(field) ? new StampReader() : null,
            };
            if (await TryFill(reader, field, column))
                sheet.Columns.Add(use == SheetUse.Recording ? WithStampsParsed(sheet, column) : column);
        }

        string[] skipped = [.. reader.Schema.Fields.Select(field => field.Name)
            .Except([.. sheet.Columns.Select(column => column.Heading), PandasIndex])];
        if (skipped.Length > 0)
            sheet.Warnings.Add($"These columns hold lists, groups or bytes, and were left out: {string.Join(", ", skipped)}.");
        return sheet.Columns.Count > 0
            ? sheet
            : throw new InputException($"'{path}' has no column of numbers or text. Save it with flat columns.");
    }

    private static bool IsTime(DataField field) => field.ClrType == typeof(DateTime) && !field.IsArray;

    private static int CheckedRowCount(string path, long storedBytes, ParquetReader reader, int columns)
    {
        var groups = reader.Metadata!.RowGroups;
        SheetLimits.CheckColumns($"Each row of '{path}'", columns);
        SheetLimits.CheckCells(path, storedBytes, groups.Sum(group => Math.Abs((double)group.NumRows)) * Math.Max(columns, 1));
        SheetLimits.CheckExpansion(
            path, storedBytes, groups.Sum(group => group.Columns.Sum(chunk => (double)(chunk.MetaData?.TotalUncompressedSize ?? 0))));
        return (int)groups.Sum(group => group.NumRows);
    }

    private static List<string[]> NotesIn(ParquetReader reader) => reader.CustomMetadata.TryGetValue(NotesKey, out string? json)
        ? [.. JsonElement.Parse(json).EnumerateArray()
            .Select(note => note.EnumerateArray().Select(cell => CellText.Guarded(cell.GetString() ?? "")).ToArray())]
        : [];

    private static async Task<bool> TryFill(ParquetReader reader, DataField field, SheetColumn column)
    {
        Func<ParquetRowGroupReader, int, Task>? fill = Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Numbers<double>(),
            TypeCode.Single => Numbers<float>(),
            TypeCode.Decimal => Numbers<decimal>(),
            TypeCode.SByte => Numbers<sbyte>(),
            TypeCode.Byte => Numbers<byte>(),
            TypeCode.Int16 => Numbers<short>(),
            TypeCode.UInt16 => Numbers<ushort>(),
            TypeCode.Int32 => Numbers<int>(),
            TypeCode.UInt32 => Numbers<uint>(),
            TypeCode.Int64 => Numbers<long>(),
            TypeCode.UInt64 => Numbers<ulong>(),
            TypeCode.Boolean => Cells<bool>((row, flag) => column.SetText(row, flag ? "true" : "false")),
            TypeCode.DateTime => Cells<DateTime>((row, time) => SetTime(column, row, time)),
            _ when field.ClrType == typeof(TimeSpan) => Cells<TimeSpan>((row, span) => column.Numbers[row] = span.TotalSeconds),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) =>
                (group, first) => FillTexts(group, field, column, first),
            _ => null,
        };
        Array.Fill(column.Numbers, double.NaN);
        for (int index = 0, first = 0; fill is not null && index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            if (group.RowCount > 0)
                await fill(group, first);
            first += (int)group.RowCount;
        }

        return fill is not null;

        Func<ParquetRowGroupReader, int, Task> Numbers<T>() where T : struct, System.Numerics.INumberBase<T> =>
            Cells<T>((row, number) => column.Numbers[row] = double.CreateSaturating(number));

        Func<ParquetRowGroupReader, int, Task> Cells<T>(Action<int, T> set) where T : struct =>
            (group, first) => FillCells(group, field, first, set);
    }

    private static async Task FillCells<T>(ParquetRowGroupReader group, DataField field, int first, Action<int, T> set) where T : struct
    {
        var values = new T[group.RowCount];
        int[]? isPresent = field.IsNullable ? new int[group.RowCount] : null;
        await group.ReadRawAsync<T>(field, values, isPresent is null ? (Memory<int>?)null : isPresent, null);
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            if (isPresent is null || isPresent[row] > 0)
                set(first + row, values[next++]);
        }
    }

    private static async Task FillTexts(ParquetRowGroupReader group, DataField field, SheetColumn column, int first)
    {
        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        for (int row = 0; row < texts.Length; row++)
        {
            if (texts[row] is { } text)
                column.SetText(first + row, text);
        }
    }

    private static void SetTime(SheetColumn column, int row, DateTime time)
    {
        string text = time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture);
        if (column.Stamps is { } stamps)
            column.Numbers[row] = stamps.Read(text, row);
        else
            column.SetText(row, text);
    }

    // Times that were saved as text.
    private static SheetColumn WithStampsParsed(Sheet sheet, SheetColumn column)
    {
        if (column.Texts is not [{ } first, ..] texts || CellText.KindOf(first) != CellKind.Stamp || Headings.IsMarks(column.Heading))
            return column;
        var stamps = new StampReader();
        double[] clockS = [.. texts.Select((text, row) => string.IsNullOrEmpty(text) ? double.NaN : stamps.Read(text, row))];
        return new SheetColumn(column.Heading, sheet.Columns.Count, clockS) { Stamps = stamps };
    }
}
