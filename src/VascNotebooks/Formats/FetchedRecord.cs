using System.Collections.Immutable;
using VascNotebooks.Formats.Fetching;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats;

/// <summary>A PhysioNet record in the local cache, with the credit that its use requires.</summary>
public sealed class FetchedRecord : IReportable
{
    private readonly ImmutableArray<CachedFile> files;

    internal FetchedRecord(string name, string path, Credit credit, ImmutableArray<CachedFile> files, string[] warnings) =>
        (Name, Path, Citation, Licence, this.files, Warnings) = (name, path, credit.Citation, credit.Licence, files, warnings);

    /// <summary>As DATABASE/VERSION/RECORD.</summary>
    public string Name { get; }

    /// <summary>The file to give to <see cref="RecordingFile.Load"/>.</summary>
    public string Path { get; }

    public string Citation { get; }

    public string Licence { get; }

    public IReadOnlyList<string> Warnings { get; }

    bool IReportable.IsSimulated => false;

    /// <summary>A row per file.</summary>
    public Table ToTable() => Table.Of(files)
        .Add("file", file => file.Name)
        .Add("bytes", file => (double)file.Bytes)
        .Add("downloaded", file => file.WasDownloaded)
        .Add("verified", file => file.IsVerified)
        .Build();

    public Summary Summarize() => new()
    {
        ["record"] = Name,
        ["path"] = Path,
        ["citation"] = Citation,
        ["licence"] = Licence,
        ["files"] = ToTable(),
    };

    public override string ToString() => Path;
}
