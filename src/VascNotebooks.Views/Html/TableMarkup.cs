using System.Text;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>A table under a heading, as a part of a view.</summary>
internal sealed record CaptionedTable(string Caption, Table Table);

internal static class TableMarkup
{
    private const int MostRowsInFull = 80;
    private const int RowsAtEachEnd = 8;
    private const int LongestUnwrapped = 40;

    /// <summary>A long table shows its first and last rows, unless all are asked for.</summary>
    public static string Render(Table table, string? caption = null, bool allRows = false)
    {
        var html = new StringBuilder("<div class=\"vasc-table\"><table>");
        if (caption is not null)
            html.Append("<caption>").Append(Headings.ToHtml(caption)).Append("</caption>");
        AppendRow(html.Append("<thead>"), table, "th", column => Headings.ToHtml(column.Name)).Append("</thead><tbody>");
        int hidden = allRows || table.RowCount <= MostRowsInFull ? 0 : table.RowCount - 2 * RowsAtEachEnd;
        for (int row = 0; row < table.RowCount; row++)
        {
            if (hidden > 0 && row == RowsAtEachEnd)
            {
                html.Append(Invariant($"<tr><td colspan=\"{table.Columns.Length}\">… {hidden} more rows</td></tr>"));
                row += hidden;
            }

            AppendRow(html, table, "td", column => Wrappable(Cell(column, row)));
        }

        return html.Append("</tbody></table></div>").ToString();
    }

    private static string Cell(Column column, int row) => column switch
    {
        { Kind: not ColumnKind.Text } => Readable.Value(column[row], column.Name),
        // These columns hold the names of other columns.
        { Name: "measure" or "variable" or "relation" } => Headings.Words(column.TextAt(row) ?? ""),
        _ => column.TextAt(row) ?? "",
    };

    // Only sentences wrap, so that a file name or an interval stays on one line.
    private static string Wrappable(string text) =>
        text.Length > LongestUnwrapped ? $"<div class=\"vasc-prose\">{Markup.Escape(text)}</div>" : Markup.Escape(text);

    private static StringBuilder AppendRow(StringBuilder html, Table table, string tag, Func<Column, string> content) => html
        .Append("<tr>")
        .AppendJoin("", table.Columns.Select(column =>
            $"<{tag}{(column.Kind == ColumnKind.Number ? " class=\"vasc-number\"" : "")}>{content(column)}</{tag}>"))
        .Append("</tr>");
}
