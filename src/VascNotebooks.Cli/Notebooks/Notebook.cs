using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using VascNotebooks.Commands;

namespace VascNotebooks.Cli.Notebooks;

/// <summary>A Jupyter notebook, format 4. What the runner does not change is written back as it was read.</summary>
internal sealed class Notebook
{
    private const long MostBytes = 512L << 20;
    private readonly JsonObject root;

    private Notebook(string path, JsonObject root, JsonArray cells)
    {
        (FullPath, this.root) = (Path.GetFullPath(path), root);
        string language = Cell.KernelNamed((string?)root["metadata"]?["kernelspec"]?["language"]) is "fsharp" ? "fsharp" : "csharp";
        Cells = [.. cells.Select((cell, index) => new Cell(cell!.AsObject(), index + 1, language))];
    }

    public string FullPath { get; }

    public IReadOnlyList<Cell> Cells { get; }

    public string Title =>
        Cells.Select(cell => cell.Heading).FirstOrDefault(heading => heading is not null) ?? Path.GetFileNameWithoutExtension(FullPath);

    public static Notebook Load(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"There is no notebook '{path}'. Check the path; `vasc new FOLDER` writes the kit's notebooks.");
        if (new FileInfo(path).Length > MostBytes)
            throw new InputException($"'{path}' is larger than {MostBytes >> 20} MB. Clear its outputs first.");
        try
        {
            return JsonNode.Parse(File.ReadAllText(path)) is JsonObject root && root["cells"] is JsonArray cells
                && cells.All(cell => cell is JsonObject)
                ? new Notebook(path, root, cells)
                : throw new JsonException("It has no list of cells.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                $"'{path}' is not a Jupyter notebook of format 4. {error.Message} Save it as .ipynb from Jupyter or VS Code.", error);
        }
    }

    /// <summary>Writes the values into the parameters cell. Values from <c>VASC_PARAM_NAME</c> apply too, below these.</summary>
    public void SetParameters(IReadOnlyDictionary<string, string> values, string callerFolder)
    {
        Cell[] cells = [.. Cells.Where(cell => cell.IsParameters)];
        string[] names = [.. cells.SelectMany(cell => ParametersCell.Names(cell.Source))];
        Dictionary<string, string> all = ParametersCell.FromEnvironment();
        foreach ((string name, string value) in values)
        {
            if (!names.Select(ParametersCell.Key).Contains(ParametersCell.Key(name)))
            {
                throw new InputException($"The notebook has no parameter '{name}'. " + (names.Length > 0
                    ? $"Its parameters are: {string.Join(", ", names)}."
                    : "Add a cell that starts with `// Parameters` and has lines such as `var subjects = 11;`."));
            }

            all[ParametersCell.Key(name)] = value;
        }

        foreach (Cell cell in cells)
            cell.Source = ParametersCell.Override(cell.Source, all, callerFolder);
    }

    public string ToJson()
    {
        foreach (Cell cell in Cells)
            cell.Store();
        return root.ToJsonString(
            new JsonSerializerOptions { WriteIndented = true, IndentSize = 1, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }
}
