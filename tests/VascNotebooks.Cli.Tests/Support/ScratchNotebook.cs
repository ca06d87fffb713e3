using System.Text.Json.Nodes;

namespace VascNotebooks.Cli.Tests;

internal static class ScratchNotebook
{
    /// <summary>Writes <c>test.ipynb</c> with <c>load.dib</c> beside it. A cell that starts with "# " is Markdown.</summary>
    public static string Write(TempFolder folder, params string[] cells)
    {
        File.Copy(Repository.PathOf("notebooks/load.dib"), folder.PathOf("load.dib"), overwrite: true);
        var notebook = JsonNode.Parse("""
            { "metadata": { "kernelspec": { "name": "vasc", "language": "C#", "display_name": "VascNotebooks" } },
              "nbformat": 4, "nbformat_minor": 4 }
            """);
        notebook["cells"] = new JsonArray([.. cells.Select(source =>
        {
            var cell = JsonNode.Parse(source.StartsWith("# ", StringComparison.Ordinal)
                ? """{ "cell_type": "markdown", "metadata": {} }"""
                : """{ "cell_type": "code", "metadata": {}, "outputs": [], "execution_count": null }""");
            cell["source"] = source;
            return cell;
        })]);
        return folder.Write("test.ipynb", notebook.ToJsonString());
    }

    /// <summary>The text of each cell's outputs in an executed notebook.</summary>
    public static string[] Outputs(string path) => [.. JsonNode.Parse(File.ReadAllText(path))["cells"].AsArray().Select(cell =>
        string.Concat(
            (cell["outputs"]?.AsArray() ?? [])
                .Select(output => Text(output["text"] ?? output["evalue"] ?? output["data"]?.AsObject().First().Value))))];

    private static string Text(JsonNode node) => node is JsonArray lines ? string.Concat(lines.Select(line => (string)line)) : (string)node;
}
