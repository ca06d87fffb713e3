using System.Collections.Concurrent;
using System.IO.Enumeration;
using VascNotebooks.Formats;
using VascNotebooks.Formats.Wfdb;

namespace VascNotebooks.Batches;

/// <summary>Finds the recordings below a folder, and all the files that each one is read from. A folder is listed only once.</summary>
internal sealed class RecordingFinder
{
    private const int MostFolderLevels = 32;
    private const int MostSegmentLevels = 2;

    private static readonly string[] Endings =
        [".hea", ".edf", ".bdf", ".acq", ".mat", ".csv", ".tsv", ".txt", ".gz", ".parquet", ".xlsx", ".zip"];
    private static readonly string[] Paperwork = ["readme", "license", "licence", "sha256sums", "tags", "info"];
    private readonly ConcurrentDictionary<string, ILookup<string, string>> foldersByStem = [];

    /// <summary>Full paths in ordinal order, without hidden files, corrections, or the parts of a WFDB record.</summary>
    /// <param name="pattern">Wildcards for the file's name. Left out, every name with a known ending.</param>
    public static string[] In(string folder, string? pattern = null)
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MostFolderLevels };
        string[] files = [.. new FileSystemEnumerable<string>(Path.GetFullPath(folder), (ref entry) => entry.ToFullPath(), everywhere)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            // A link back up the tree would list every record again.
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }];
        HashSet<string> parts = [.. files.Where(IsHeader).SelectMany(header => PartsOf(header))];
        return [.. files
            .Where(file => !parts.Contains(file) && !InputFile.HasExtension(file, ".corrections.csv"))
            .Where(file =>
                pattern is null ? LooksLikeRecording(file) : FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(file)))
            .Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// The file itself, its namesakes (corrections, annotations, sidecars), and the signal files and segments that it names.
    /// </summary>
    public string[] FilesOf(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        ILookup<string, string> beside = foldersByStem.GetOrAdd(InputFile.FolderOf(path), folder =>
            (Directory.Exists(folder) ? Directory.EnumerateFiles(folder) : []).ToLookup(FirstStem, StringComparer.OrdinalIgnoreCase));
        // An Empatica session's tags belong to each of its sensors' files.
        IEnumerable<string> files = beside[FirstStem(path)].Concat(beside["tags"]);
        if (Directory.Exists(path))
            files = files.Concat(Directory.EnumerateFiles(path));
        else if (WfdbFiles.FindHeader(path) is { } header)
            files = files.Append(header).Concat(PartsOf(header));
        return [.. files.Where(File.Exists).Distinct().Order(StringComparer.Ordinal)];
    }

    private static string FirstStem(string path) => Path.GetFileName(path).Split('.')[0];

    private static bool IsHeader(string path) => InputFile.HasExtension(path, WfdbHeader.Extension);

    public static bool LooksLikeRecording(string path) =>
        InputFile.HasExtension(path, Endings) && !Paperwork.Contains(FirstStem(path), StringComparer.OrdinalIgnoreCase);

    private static string[] PartsOf(string headerPath, int level = 1)
    {
        try
        {
            WfdbHeader header = InputFile.Read(headerPath, () => WfdbHeaderParser.Parse(headerPath));
            string[] segments = [.. header.Segments
                .Where(segment => segment.Name != WfdbHeader.NoFile)
                .Select(segment => header.Locate(segment.Name + WfdbHeader.Extension))];
            return [.. header.SignalFileNames.Select(header.Locate).Concat(segments)
                .Select(Path.GetFullPath).Where(part => part != headerPath),
                .. level < MostSegmentLevels ? segments.SelectMany(segment => PartsOf(segment, level + 1)) : []];
        }
        catch (InputException)
        {
            // Analysing the record reports the fault.
            return [];
        }
    }
}
