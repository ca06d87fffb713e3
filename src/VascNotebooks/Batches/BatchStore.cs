using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using VascNotebooks.Formats;
using VascNotebooks.Tables;

namespace VascNotebooks.Batches;

/// <summary>One recording's outcome: an output or an error.</summary>
internal sealed record BatchPart(BatchOutput? Output, string? Error);

/// <summary>
/// Finished work, in a file per recording, each written whole or not at all. It is a cache: a part that is stale, damaged or from another
/// build reads as absent.
/// </summary>
internal sealed class BatchStore(string folder)
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSettings.Plain) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>The stored outcome, if the item's settings and the content of its files are what they were.</summary>
    public BatchPart? Find(BatchItem item)
    {
        try
        {
            using FileStream stream = File.OpenRead(PathOf(item));
            Stored stored = JsonSerializer.Deserialize<Stored>(stream, Json)!;
            // As in git: equal sizes and times spare reading the files, and a file that was only touched costs no analysis.
            bool isCurrent = stored.Settings == item.Settings && (stored.Stamps == Stamps(item) || stored.Content == Content(item));
            return !isCurrent ? null
                : stored.Error is not null ? new BatchPart(null, stored.Error)
                : new BatchPart(
                    new BatchOutput(ToTable(stored.Rows), ToTable(stored.Headlines), stored.Warnings, stored.IsSimulated), null);
        }
        catch (Exception error) when (error is IOException or JsonException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Analyses the item and stores the outcome. A failure is an outcome too, so that the other items go on.</summary>
    public BatchPart Analyse(BatchItem item)
    {
        string stamps = Stamps(item), content = "";
        BatchPart part;
        try
        {
            content = Content(item);
            part = new BatchPart(item.Analyse(), null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            part = new BatchPart(null, error is InputException or IOException ? error.Message : $"{error.GetType().Name}: {error.Message}");
        }

        BatchOutput output = part.Output ?? new BatchOutput(new Table(), new Table(), [], false);
        var stored = new Stored(
            item.Settings, stamps, content, part.Error, output.Warnings, output.IsSimulated, ToColumns(output.Headlines),
            ToColumns(output.Rows));
        AtomicFile.Write(PathOf(item), stream => JsonSerializer.Serialize(stream, stored, Json));
        return part;
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    private static string Stamps(BatchItem item) => Hash(string.Join('\n', item.Files.Select(path =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path) : null)
            is FileInfo { Exists: true } file
            ? Invariant($"{path} {file.Length} {file.LastWriteTimeUtc.Ticks}")
            : path)));

    private static string Content(BatchItem item) => Hash(string.Join('\n', item.Files.Select(path =>
    {
        using FileStream stream = InputFile.Open(path);
        return $"{Path.GetFileName(path)} {Convert.ToHexString(SHA256.HashData(stream))}";
    })));

    private static StoredColumn[] ToColumns(Table table) => [.. table.Columns.Select(column => column.Kind switch
    {
        ColumnKind.Number => new StoredColumn(column.Name, [.. column.Numbers()], null, null),
        ColumnKind.Text => new StoredColumn(column.Name, null, [.. column.Texts()], null),
        _ => new StoredColumn(column.Name, null, null, [.. Enumerable.Range(0, column.Count).Select(row => (bool?)column[row])]),
    })];

    private static Table ToTable(StoredColumn[] columns) =>
        new(columns.Select(column =>
            new Column(column.Name, column.Numbers ?? column.Texts ?? (Array?)column.Flags ?? throw new JsonException())));

    private string PathOf(BatchItem item) => Path.Combine(folder, Hash(item.Name)[..32] + ".json");

    private sealed record StoredColumn(string Name, double[]? Numbers, string?[]? Texts, bool?[]? Flags);

    private sealed record Stored(
        string Settings, string Stamps, string Content, string? Error, string[] Warnings, bool IsSimulated, StoredColumn[] Headlines,
        StoredColumn[] Rows);
}
