namespace VascNotebooks.Commands.Batches;

/// <summary>What a batch writes beside its table.</summary>
internal static class BatchPaths
{
    /// <summary>Hidden, so that a batch over the folder that holds it does not read it.</summary>
    public static string PartsFolder(string outPath) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(outPath))!, $".{Path.GetFileName(outPath)}.parts");

    public static string Report(string outPath) => Path.ChangeExtension(Path.GetFullPath(outPath), ".html");
}
