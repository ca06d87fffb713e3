using System.Text.Json;
using Parquet;
using Parquet.Schema;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats.Parquet;

/// <summary>Writes a table as Parquet, with missing cells as nulls.</summary>
internal static class ParquetTable
{
    private const int RowsPerGroup = 1 << 20;

    /// <param name="notes">Go into the file's metadata.</param>
    public static void Write(Table table, Stream stream, string[][]? notes = null) =>
        Task.Run(() => WriteAsync(table, stream, notes)).GetAwaiter().GetResult();

    private static async Task WriteAsync(Table table, Stream stream, string[][]? notes)
    {
        DataField[] fields = [.. table.Columns.Select(column => column.Kind switch
        {
            ColumnKind.Number => new DataField<double?>(column.Name),
            ColumnKind.Flag => new DataField<bool?>(column.Name),
            _ => (DataField)new DataField<string>(column.Name),
        })];
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options);
        if (notes is not null)
            writer.CustomMetadata =
                new Dictionary<string, string> { [ParquetSheet.NotesKey] = JsonSerializer.Serialize(notes, JsonSettings.Plain) };
        for (int first = 0; first < table.RowCount; first += RowsPerGroup)
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach ((Column column, DataField field) in table.Columns.Zip(fields))
                await WriteRows(group, field, column, Enumerable.Range(first, Math.Min(RowsPerGroup, table.RowCount - first)));
        }
    }

    private static Task WriteRows(ParquetRowGroupWriter group, DataField field, Column column, IEnumerable<int> rows)
    {
        if (column.Kind == ColumnKind.Text)
            return group.WriteAsync(field, rows.Select(column.TextAt).ToArray());
        if (column.Kind == ColumnKind.Flag)
            return group.WriteAsync<bool>(field, rows.Select(row => (bool?)column[row]).ToArray().AsMemory());
        var numbers = column.Numbers();
        return group.WriteAsync<double>(
            field, rows.Select(row => double.IsNaN(numbers[row]) ? (double?)null : numbers[row]).ToArray().AsMemory());
    }
}
