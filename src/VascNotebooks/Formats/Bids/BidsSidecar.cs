using System.Text.Json;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Bids;

/// <summary>What the JSON beside a BIDS physiological recording says, together with what it inherits from the folders above.</summary>
/// <param name="StartS">The first sample's time, counted from the start of the scan.</param>
internal sealed record BidsSidecar(string[] Columns, string[] ColumnUnits, double RateHz, double StartS)
{
    private const int MaxMegabytes = 4;

    // The data type, session, subject and data set folders.
    private const int Levels = 4;

    /// <summary>The JSON files that apply, nearest first: those whose name has only parts that the recording's has.</summary>
    public static IEnumerable<string> Find(string dataPath)
    {
        string[] parts = InputFile.Stem(dataPath).Split('_');
        string? folder = InputFile.FolderOf(dataPath);
        for (int level = 0; level < Levels && folder is not null; level++)
        {
            IEnumerable<string> files = Directory.EnumerateFiles(folder, $"*{parts[^1]}.json", new EnumerationOptions());
            foreach (string file in files.Where(file => !InputFile.Stem(file).Split('_').Except(parts).Any())
                .OrderByDescending(file => file.Length))
                yield return file;
            folder = File.Exists(Path.Combine(folder, "dataset_description.json")) ? null : Path.GetDirectoryName(folder);
        }
    }

    public static BidsSidecar Read(string dataPath, double? givenRateHz)
    {
        string[] files = [.. Find(dataPath)];
        if (files.Length == 0)
        {
            throw new InputException(
                $"'{dataPath}' needs its '{InputFile.Stem(dataPath)}.json', which names the columns and the rate. Put it beside the file.");
        }

        JsonElement[] levels = [.. files.Select(file => InputFile.Decode(file, "JSON", () => Parse(file)))];
        return InputFile.Decode(files[0], "a BIDS sidecar", () =>
        {
            JsonElement? Value(string key) =>
                levels.Select(level => level.TryGetProperty(key, out JsonElement value) ? value : (JsonElement?)null)
                .FirstOrDefault(value => value is not null);
            double? Number(string key) => Value(key) is { } value ? Sheets.NumberShape.Of(value.ToString())?.Value : null;
            string[] columns = [.. (Value("Columns") ?? throw new FormatException("it has no Columns"))
                .EnumerateArray().Select(name => name.ToString())];
            string[] units = Array.ConvertAll(columns, column =>
                Value(column) is { ValueKind: JsonValueKind.Object } about && about.TryGetProperty("Units", out JsonElement unit)
                    ? unit.ToString()
                    : "");
            double rateHz = Number("SamplingFrequency") ?? givenRateHz
                ?? throw new InputException($"'{files[0]}' has no SamplingFrequency. Add it, or give the rate with --rate.");
            return columns.Length > 0
                ? new BidsSidecar(columns, units, rateHz, Number("StartTime") ?? 0)
                : throw new FormatException("its Columns are empty");
        });
    }

    private static JsonElement Parse(string path) => JsonElement.Parse(
        StoredText.Decode(BinaryFile.ReadAll(path, MaxMegabytes, "a JSON sidecar")),
        new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
}
