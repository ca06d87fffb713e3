using System.Globalization;
using nietras.SeparatedValues;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats;

public static class TableFile
{
    public static Table Load(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"There is no file '{path}'. Check the path.");
        using SepReader reader = Sep.Reader(o => o with { Unescape = true, HasHeader = false }).FromFile(path);
        var rows = new List<string[]>();
        foreach (SepReader.Row row in reader)
            rows.Add(row[..].ToStringsArray());
        return new Table(rows[0].Select((name, i) => Parse(name, [.. rows.Skip(1).Select(row => row[i].Length == 0 ? null : row[i])])));
    }

    public static void Save(Table table, string path) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', table.Columns.Select(column => Quote(column.Name))));
        for (int row = 0; row < table.RowCount; row++)
            writer.WriteLine(string.Join(',', table.Columns.Select(column => Quote(column.TextAt(row) ?? ""))));
    });

    private static string Quote(string text) => text.AsSpan().ContainsAny(",;\"\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private static Column Parse(string name, string?[] cells)
    {
        var column = new Column(name, cells);
        if (name == "subject")
            return column;
        if (cells.All(cell => cell is null || double.TryParse(cell, CultureInfo.InvariantCulture, out _)))
            return Column.Of(name, column.Numbers());
        return cells.All(cell => cell is null or "true" or "false")
            ? new Column(name, Array.ConvertAll(cells, cell => cell is null ? (bool?)null : cell == "true"))
            : column;
    }
}
