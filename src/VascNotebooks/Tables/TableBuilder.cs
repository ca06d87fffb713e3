namespace VascNotebooks.Tables;

/// <summary>Lays typed rows out as a table, a column at a time.</summary>
internal sealed class TableBuilder<T>(T[] rows)
{
    private readonly List<Column> columns = [];

    public TableBuilder<T> Add(string name, Func<T, double> cell) => Add(Column.Of(name, rows.Select(cell)));

    public TableBuilder<T> Add(string name, Func<T, string?> cell) => Add(Column.Of(name, rows.Select(cell)));

    public TableBuilder<T> Add(string name, Func<T, bool> cell) => Add(Column.Of(name, rows.Select(cell)));

    public Table Build() => new(columns);

    private TableBuilder<T> Add(Column column)
    {
        columns.Add(column);
        return this;
    }
}
