using VascNotebooks.Formats.Fetching;
using VascNotebooks.Formats.Wfdb;

namespace VascNotebooks.Formats;

/// <summary>PhysioNet's open-access databases.</summary>
public static class PhysioNet
{
    /// <summary>
    /// Downloads a record's header, signals, segments and annotations into the cache, and checks them against the published checksums.
    /// A record that is already there needs no network, and a download that was cut off goes on where it stopped.
    /// </summary>
    /// <param name="record">DATABASE/VERSION/RECORD, such as <c>mitdb/1.0.0/100</c>, or the path of any one file of a database.</param>
    /// <exception cref="IOException">The server could not be reached, or kept failing.</exception>
    public static FetchedRecord Fetch(
        string record, FetchOptions? options = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Task.Run(() => FetchAsync(RecordName.Parse(record), options ?? new FetchOptions(), progress, cancellation), cancellation)
            .GetAwaiter().GetResult();

    private static async Task<FetchedRecord> FetchAsync(
        RecordName record, FetchOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        using var downloader = new Downloader(options, progress, cancellation);
        var database = new CachedDatabase(record, options, downloader);
        await database.LoadChecksumsAsync();

        string main = record.FileNames.FirstOrDefault(database.Lists) ?? record.FileNames[0];
        if (!await database.TryGetAsync(main))
            throw new InputException(
                $"There is no record '{record}' at {database.Address}. The database's RECORDS file lists its records.");
        if (main.EndsWith(WfdbHeader.Extension, StringComparison.Ordinal))
            await GetPartsAsync(database, main, isSegment: false);
        foreach (string name in database.NamedAfter(main))
            await database.TryGetAsync(name);

        Credit credit = await Credit.FindAsync(record, database);
        string[] unverified = [.. database.Files.Where(file => !file.IsVerified).Select(file => file.Name)];
        string[] warnings = unverified.Length == 0
            ? []
            : [$"No checksum is published for {string.Join(", ", unverified)}, so damage would go unnoticed."];
        return new FetchedRecord(record.ToString(), database.PathOf(main), credit, [.. database.Files], warnings);
    }

    private static async Task GetPartsAsync(CachedDatabase database, string headerName, bool isSegment)
    {
        WfdbHeader header = WfdbHeaderParser.Parse(database.PathOf(headerName));
        string folder = headerName[..(headerName.LastIndexOf('/') + 1)];
        async Task GetAsync(string name)
        {
            if (!await database.TryGetAsync(folder + RelativeName.Checked(name, headerName)))
                throw new InputException(
                    $"'{headerName}' needs '{name}', which is not at {database.Address}. Try another mirror with --base-url.");
        }

        foreach (string name in header.SignalFileNames)
            await GetAsync(name);
        foreach (string name in header.Segments.Select(segment => segment.Name).Distinct()
            .Where(name => name != WfdbHeader.NoFile && !isSegment))
        {
            await GetAsync(name + WfdbHeader.Extension);
            await GetPartsAsync(database, folder + name + WfdbHeader.Extension, isSegment: true);
        }
    }
}
