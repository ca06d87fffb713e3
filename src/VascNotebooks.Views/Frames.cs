using Deedle;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>To and from Deedle. Rows are numbered from 0, and missing cells stay missing.</summary>
public static class Frames
{
    /// <summary>The result's main table.</summary>
    public static Frame<int, string> ToFrame(this IReportable result) => result.ToTable().ToFrame();

    public static Frame<int, string> ToFrame(this Table table)
    {
        Frame<int, string> frame = Frame.FromRowKeys(Enumerable.Range(0, table.RowCount));
        foreach (Column column in table.Columns)
        {
            IEnumerable<int> rows = Enumerable.Range(0, table.RowCount);
            if (column.Kind == ColumnKind.Number)
                frame.AddColumn(column.Name, column.Numbers().ToOrdinalSeries());
            else if (column.Kind == ColumnKind.Text)
                frame.AddColumn(column.Name, column.Texts().ToOrdinalSeries());
            else
                frame.AddColumn(
                    column.Name,
                    new Series<int, bool>(rows.Where(row => column[row] is not null).ToDictionary(row => row, row => column[row] is true)));
        }

        return frame;
    }

    /// <summary>A frame's columns, after a column <c>key</c> that holds its row keys.</summary>
    public static Table ToTable<TRow, TColumn>(this Frame<TRow, TColumn> frame) => new([
        Column.Infer("key", [.. frame.RowKeys.Cast<object?>()]),
        .. frame.Columns.Observations.Select(column => Column.Infer(
            Readable.Value(column.Key), [.. frame.RowKeys.Select(row => column.Value.TryGet(row).ValueOrDefault)])),
    ]);
}
