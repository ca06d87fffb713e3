using System.Text.Json.Nodes;
using VascNotebooks.Commands;

namespace VascNotebooks.Cli.Notebooks;

/// <summary>One cell of a <see cref="Notebook"/>, without the outputs that the file had.</summary>
internal sealed class Cell(JsonObject json, int number, string defaultKernel)
{
    /// <summary>Its place in the notebook, from 1, Markdown cells included.</summary>
    public int Number => number;

    public string Type { get; } = (string?)json["cell_type"] ?? "raw";

    public string Source { get; set; } = Joined(json["source"]);

    public string Kernel { get; } = KernelNamed((string?)json["metadata"]?["polyglot_notebook"]?["kernelName"]
        ?? (string?)json["metadata"]?["dotnet_interactive"]?["language"]) ?? defaultKernel;

    public bool IsCode => Type == "code";

    public bool IsParameters =>
        IsCode && (ParametersCell.IsOne(Source) || (json["metadata"]?["tags"] as JsonArray ?? []).Any(tag => $"{tag}" == "parameters"));

    /// <summary>A Markdown cell's first heading.</summary>
    public string? Heading =>
        Type == "markdown" ? Source.Split('\n').FirstOrDefault(line => line.StartsWith('#'))?.TrimStart('#').Trim() : null;

    public int? ExecutionCount { get; set; }

    public List<CellOutput> Outputs { get; } = [];

    public static string? KernelNamed(string? language) => language?.ToLowerInvariant() switch
    {
        "c#" => "csharp",
        "f#" => "fsharp",
        var name => name,
    };

    /// <summary>An image that was pasted into a Markdown cell, as a data URL.</summary>
    public string? Attachment(string name) =>
        (json["attachments"]?[name] as JsonObject)?.Select(form => $"data:{form.Key};base64,{Joined(form.Value)}").FirstOrDefault();

    /// <summary>Writes the source and outputs back into the notebook's JSON.</summary>
    public void Store()
    {
        if (!IsCode)
            return;
        json["source"] = Source;
        json["execution_count"] = ExecutionCount;
        json["outputs"] = new JsonArray([.. Outputs.Where(output => output.Text.Length > 0).Select(output => output.ToJson())]);
    }

    private static string Joined(JsonNode? text) =>
        text is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)text ?? "";
}
