using System.Text.Json.Nodes;

namespace VascNotebooks.Cli.Notebooks;

/// <param name="Kind">A MIME type, or one of the three constants.</param>
/// <param name="DisplayId">Names a display that a later event may replace.</param>
internal sealed record CellOutput(string Kind, string Text, string? DisplayId = null)
{
    public const string StandardOut = "stdout";
    public const string StandardError = "stderr";
    public const string Error = "error";

    public JsonObject ToJson() => Kind switch
    {
        StandardOut or StandardError => new() { ["output_type"] = "stream", ["name"] = Kind, ["text"] = Text },
        Error => new()
        {
            ["output_type"] = "error",
            ["ename"] = "Error",
            ["evalue"] = Text,
            ["traceback"] = new JsonArray(JsonValue.Create(Text)),
        },
        _ => new() { ["output_type"] = "display_data", ["data"] = new JsonObject { [Kind] = Text }, ["metadata"] = new JsonObject() },
    };
}
