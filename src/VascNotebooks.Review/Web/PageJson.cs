using System.Text.Json;
using System.Text.Json.Serialization;

namespace VascNotebooks.Review;

internal static class PageJson
{
    /// <summary>Keys in camel case, choices as in <c>bad-span</c>, and null for a missing number.</summary>
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false), new MissingAsNull() },
        RespectRequiredConstructorParameters = true,
    };

    private sealed class MissingAsNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble() is var number && double.IsFinite(number) ? number : throw new JsonException("A number is too large.");

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(value);
            else
                writer.WriteNullValue();
        }
    }
}
