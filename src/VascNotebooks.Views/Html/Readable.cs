using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using VascNotebooks.Statistics;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>Values as a person wants to read them, on a page or in a terminal. Files and JSON keep every digit.</summary>
internal static class Readable
{
    public const string Missing = "–";

    /// <param name="name">The key or column. Times keep their milliseconds.</param>
    public static string Value(object? value, string name = "") => value switch
    {
        null or double.NaN => Missing,
        double number => Number(number, name.EndsWith("_s", StringComparison.Ordinal) ? 3 : 0),
        bool flag => flag ? "yes" : "no",
        Enum choice => Summary.Spell(choice),
        System.Numerics.Complex root =>
            Value(root.Real) + (root.Imaginary == 0 ? "" : $" {(root.Imaginary < 0 ? '-' : '+')} {Value(Math.Abs(root.Imaginary))}i"),
        ITuple parts => $"({Value(Enumerable.Range(0, parts.Length).Select(i => parts[i]), name)})",
        Interval ci => double.IsNaN(ci.Width) ? Missing : $"{Value(ci.Low, name)} to {Value(ci.High, name)}",
        IEnumerable<double> ends when name.Split('_').Contains("ci") => string.Join(" to ", ends.Select(end => Value(end, name))),
        IEnumerable items and not string => string.Join(", ", items.Cast<object?>().Select(item => Value(item, name))),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? Missing,
    };

    /// <summary>The entries that fit on a line, with those of nested summaries under joined keys.</summary>
    public static IEnumerable<(string Key, string Text)> Facts(Summary summary) => summary.Keys.SelectMany(key => summary[key] switch
    {
        null or Table or IEnumerable<Summary> => [],
        Summary nested => Facts(nested).Select(fact => ($"{key}.{fact.Key}", fact.Text)),
        var value => Value(value, key) is { Length: > 0 } text ? [(key, text)] : [],
    });

    /// <summary>The entries that are tables, or sequences of summaries.</summary>
    public static IEnumerable<(string Key, Table Table)> Tables(Summary summary) => summary.Keys
        .Select(key => (Key: key, Table: summary[key] switch
        {
            Table table => table,
            IEnumerable<Summary> rows =>
                Table.Concat(rows.Select(row => new Table(Facts(row).Select(fact => Column.Of(fact.Key, [fact.Text]))))),
            _ => new Table(),
        }))
        .Where(entry => entry.Table.RowCount > 0);

    private static string Number(double number, int leastDecimals)
    {
        double size = Math.Abs(number);
        if (size is > 0 and < 1e-4 or >= 1e9)
            return number.ToString("0.##e0", CultureInfo.InvariantCulture);
        int decimals = size == 0 ? 0 : Math.Max(leastDecimals, (size < 1 ? 2 : 3) - (int)Math.Floor(Math.Log10(size)));
        return (size == 0 ? 0 : number).ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }
}
