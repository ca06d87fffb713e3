using System.Collections;
using System.Reflection;
using System.Text.Json;
using VascNotebooks.Signals;
using VascNotebooks.Statistics;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>Any of the kit's values that has no view of its own as a summary of its properties, and a list of them as a table.</summary>
internal static class Records
{
    private const int MostDepth = 3, MostItemsInline = 12;

    /// <summary>Whether the type is one of the kit's public values.</summary>
    public static bool IsOne(Type type) =>
        type is { IsVisible: true, IsEnum: false, IsArray: false } && !type.IsAssignableTo(typeof(Exception))
        && type.Assembly.GetName().Name!.Split('.')[0] == nameof(VascNotebooks);

    /// <summary>Whether the type is a sequence of the kit's values, or of such sequences.</summary>
    public static bool IsList(Type type) => type.GetInterfaces()
        .Where(contract => contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IEnumerable<>))
        .Select(contract => contract.GenericTypeArguments[0])
        .Any(item => IsOne(item) || (item != type && IsList(item)));

    public static string TitleOf(object value) => value switch
    {
        StatisticalResult statistic => statistic.Name,
        IReportable result when ResultView.For(result) is { } view => view.Title,
        IEnumerable items => string.Join(", ", items.OfType<object>().Select(TitleOf).Distinct()),
        _ => Capitalised(Headings.Words(Key(value.GetType().Name))),
    };

    public static bool IsSimulated(object value) => value is IEnumerable items
        ? items.OfType<object>().Any(IsSimulated)
        : value.GetType().Namespace == typeof(Simulation.SimulatedBeat).Namespace
            || value.GetType().GetProperty(nameof(IReportable.IsSimulated))?.GetValue(value) is true;

    /// <summary>Its plain properties as facts, and its lists as tables.</summary>
    public static Summary Summarize(object record) => Summarize(record, depth: 1);

    /// <summary>A row per item. The items of inner lists get a row each, numbered from 0 as in code.</summary>
    public static Table ToTable(IEnumerable list)
    {
        Dictionary<string, object?>[] rows = [.. Rows(list).Select(row => row.DistinctBy(cell => cell.Key).ToDictionary())];
        return new Table(rows.SelectMany(row => row.Keys).Distinct()
            .Select(name => (Name: name, Cells: Array.ConvertAll(rows, row => row.GetValueOrDefault(name))))
            .Where(column => column.Name != "reason" || column.Cells.Any(cell => cell is not null))
            .Select(column => Column.Infer(column.Name, column.Cells)));
    }

    private static string Capitalised(string words) => char.IsAscii(words[0]) ? char.ToUpperInvariant(words[0]) + words[1..] : words;

    private static string Key(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private static bool IsPlain(object? value) => value is null or Interval || !(IsOne(value.GetType()) || IsList(value.GetType()));

    private static Summary Summarize(object record, int depth)
    {
        var summary = new Summary();
        foreach ((string key, object? value) in Properties(record))
        {
            summary[key] = value switch
            {
                Table or Summary => value,
                _ when IsPlain(value) || IsNamed(value) || depth == MostDepth => Cell(value, key),
                IEnumerable list => ToTable(list),
                _ => Summarize(value!, depth + 1),
            };
        }

        return summary;
    }

    private static IEnumerable<IEnumerable<(string Key, object? Value)>> Rows(IEnumerable list) =>
        list.Cast<object?>().SelectMany((item, i) => item switch
        {
            null => [[]],
            IEnumerable inner => Rows(inner).Select((row, j) => row.Prepend(("j", j)).Prepend(("i", i))),
            IReportable result => [[.. Cells(result.Summarize(), "", 1), ("warnings", result.Warnings.Count)]],
            _ => [Cells(item, "", 1)],
        });

    // An inner record's name goes before those of its properties, whose endings are their units.
    private static IEnumerable<(string Key, object? Value)> Cells(object record, string prefix, int depth) =>
        Properties(record).SelectMany(property => property.Value switch
        {
            _ when IsPlain(property.Value) || IsNamed(property.Value) || depth == MostDepth =>
                [(prefix + property.Key, Cell(property.Value, property.Key))],
            IEnumerable list => list.OfType<object>().Count() is var count and > MostItemsInline
                ? [(prefix + property.Key, $"{count} items")]
                : list.OfType<object>().SelectMany((item, i) => Cells(item, Invariant($"{prefix}{property.Key}_{i}_"), MostDepth)),
            var inner => Cells(inner!, $"{prefix}{property.Key}_", depth + 1),
        });

    // Inside another value, these are too large to spell out.
    private static bool IsNamed(object? value) => value is IReportable or Signal or Table;

    private static object? Cell(object? value, string key) => value switch
    {
        null or bool or int or long or double or string => value,
        Table table => Invariant($"{table.RowCount} rows"),
        IReportable => value is Recording ? value.ToString() : TitleOf(value),
        IEnumerable items when items.Cast<object?>().Count() is var count && (count > MostItemsInline || !IsPlain(value)) =>
            Invariant($"{count} items"),
        _ => Readable.Value(value, key),
    };

    private static IEnumerable<(string Key, object? Value)> Properties(object record) => record is Summary summary
        ? summary.Keys.Select(key => (key, summary[key]))
        : record.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(property => property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
            .SelectMany(property => property.GetValue(record) switch
            {
                IDictionary entries => entries.Keys.Cast<object>()
                    .Select(key => (Key: Readable.Value(key), Value: entries[key])).OrderBy(entry => entry.Key, StringComparer.Ordinal),
                // An ImmutableArray that was never set throws when it is read.
                var value when property.PropertyType.GetProperty("IsDefault")?.GetValue(value) is true => [],
                var value => (IEnumerable<(string, object?)>)[(Key(property.Name), value)],
            });
}
