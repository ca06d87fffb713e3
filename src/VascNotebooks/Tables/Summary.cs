using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace VascNotebooks.Tables;

/// <summary>
/// Ordered named values. A value is a number, text, flag, enum, null, <see cref="Summary"/>, <see cref="Table"/> or a sequence of those.
/// </summary>
public sealed class Summary
{
    private readonly OrderedDictionary<string, object?> values = [];

    public IEnumerable<string> Keys => values.Keys;

    public object? this[string key]
    {
        get => values.TryGetValue(key, out object? value)
            ? value
            : throw new InputException($"The summary has no '{key}'. Its keys are: {string.Join(", ", Keys)}.");
        internal set => values[key] = value;
    }

    /// <summary>One JSON object. A number that is not finite is null, and a table is an array of row objects.</summary>
    public string ToJson()
    {
        using var stream = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };
        using (var writer = new Utf8JsonWriter(stream, options))
            Write(writer, this);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The public properties of an options record, under snake_case keys. Options within it become summaries too.</summary>
    internal static Summary FromProperties(object options)
    {
        var summary = new Summary();
        foreach (var property in options.GetType().GetProperties().Where(property => property.GetMethod is { IsStatic: false }))
        {
            object? value = property.GetValue(options);
            bool isNested = value is not null && property.PropertyType.Name.EndsWith("Options", StringComparison.Ordinal);
            summary[JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name)] = isNested ? FromProperties(value!) : value;
        }

        return summary;
    }

    /// <summary>How users spell an enum's value: <c>TwoStep</c> is <c>two-step</c>.</summary>
    internal static string Spell(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null:
            case double number when !double.IsFinite(number):
                writer.WriteNullValue();
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case double or float or int or long:
                writer.WriteNumberValue(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case Enum choice:
                writer.WriteStringValue(Spell(choice));
                break;
            case Summary summary:
                WriteObject(writer, summary.values.Select(entry => (entry.Key, entry.Value)));
                break;
            case Table table:
                writer.WriteStartArray();
                for (int row = 0; row < table.RowCount; row++)
                    WriteObject(writer, table.Columns.Select(column => (column.Name, column[row])));
                writer.WriteEndArray();
                break;
            case IEnumerable items and not string:
                writer.WriteStartArray();
                foreach (object? item in items)
                    Write(writer, item);
                writer.WriteEndArray();
                break;
            default:
                writer.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private static void WriteObject(Utf8JsonWriter writer, IEnumerable<(string Key, object? Value)> entries)
    {
        writer.WriteStartObject();
        foreach ((string key, object? value) in entries)
        {
            writer.WritePropertyName(key);
            Write(writer, value);
        }

        writer.WriteEndObject();
    }
}
