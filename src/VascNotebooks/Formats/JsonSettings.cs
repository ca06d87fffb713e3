using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace VascNotebooks.Formats;

internal static class JsonSettings
{
    /// <summary>Every serialiser starts here. A file-based app has no reflection for JSON unless the options ask for it.</summary>
    public static JsonSerializerOptions Plain { get; } = new() { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
}
