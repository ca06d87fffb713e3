using System.Text.RegularExpressions;
using VascNotebooks.Formats.Wfdb;

namespace VascNotebooks.Formats.Fetching;

internal sealed record CachedFile(string Name, long Bytes, bool WasDownloaded, bool IsVerified);

/// <summary>One version of one database: its folder on the server, and the copy in the cache.</summary>
internal sealed partial class CachedDatabase
{
    private const string ChecksumsName = "SHA256SUMS.txt", LicenceName = "LICENSE.txt", PageName = ".description.html";
    private const long MaxFileBytes = 16L << 30, MaxListingBytes = 1L << 30, MaxTextBytes = 16L << 20;
    private readonly Dictionary<string, string> checksums = [];
    private readonly OrderedDictionary<string, CachedFile> files = [];
    private readonly RecordName record;
    private readonly Downloader downloader;
    private readonly string folder;

    public CachedDatabase(RecordName record, FetchOptions options, Downloader downloader)
    {
        (this.record, this.downloader) = (record, downloader);
        string cache = options.CacheFolder
            ?? (Environment.GetEnvironmentVariable("VASC_CACHE") is { Length: > 0 } set ? set : DefaultCache);
        folder = Path.GetFullPath(Path.Combine(cache, record.Database, record.Version));
        Address = new Uri(downloader.BaseAddress, $"{record.Database}/{record.Version}/");
    }

    public Uri Address { get; private set; }

    /// <summary>The record's files that have been got.</summary>
    public IEnumerable<CachedFile> Files => files.Values;

    private static string DefaultCache => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "VascNotebooks", "physionet");

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(folder, RelativeName.Checked(name, ChecksumsName)));

    public bool Lists(string name) => checksums.ContainsKey(name);

    /// <summary>
    /// The files that share a file's stem, such as its annotations. Without a listing, only the usual one can be guessed.
    /// </summary>
    public IEnumerable<string> NamedAfter(string name)
    {
        string stem = (name.EndsWith(WfdbHeader.Extension, StringComparison.Ordinal) ? name[..^WfdbHeader.Extension.Length] : name) + ".";
        return checksums.Count == 0 ? [stem + "atr"] : checksums.Keys.Where(other => other.StartsWith(stem, StringComparison.Ordinal));
    }

    /// <summary>Keeps the checksums of the record's folder only: a database may list millions of files.</summary>
    public async Task LoadChecksumsAsync()
    {
        string path = PathOf(ChecksumsName), prefix = record.Record[..(record.Record.LastIndexOf('/') + 1)];
        if (!File.Exists(path) && !await DownloadAsync(ChecksumsName, null, MaxListingBytes))
            return;
        foreach (Match line in File.ReadLines(path).Select(line => ChecksumLine().Match(line)).Where(line => line.Success))
        {
            if (line.Groups["name"].Value is var name && (name.StartsWith(prefix, StringComparison.Ordinal) || name == LicenceName))
                checksums[name] = line.Groups["sum"].Value;
        }

        // What lists nothing may be a proxy's error page, and must not stay in the cache.
        if (checksums.Count == 0)
            File.Delete(path);
    }

    /// <summary>Returns false if the server has no such file.</summary>
    public async Task<bool> TryGetAsync(string name)
    {
        if (files.ContainsKey(name))
            return true;
        bool isCached = IsCached(name);
        if (!isCached && !await DownloadAsync(name, checksums.GetValueOrDefault(name), MaxFileBytes))
            return false;
        files[name] = new CachedFile(name, new FileInfo(PathOf(name)).Length, !isCached, Lists(name));
        return true;
    }

    /// <summary>The licence's path, or null if the database has none.</summary>
    public async Task<string?> GetLicenceAsync() =>
        IsCached(LicenceName)
            || await OptionalAsync(() => DownloadAsync(LicenceName, checksums.GetValueOrDefault(LicenceName), MaxTextBytes))
            ? PathOf(LicenceName)
            : null;

    /// <summary>The HTML of the database's page on the same server; empty for a mirror that has only the files.</summary>
    public async Task<string> GetPageAsync()
    {
        var page = new Uri(Address, $"../../../content/{record.Database}/{record.Version}/");
        string path = PathOf(PageName);
        return File.Exists(path) || await OptionalAsync(() => downloader.GetAsync(page, path, null, MaxTextBytes))
            ? File.ReadAllText(path)
            : "";
    }

    // A record that is whole in the cache must not wait for a network, nor fail for want of its description.
    private async Task<bool> OptionalAsync(Func<Task<bool>> download)
    {
        try
        {
            return Files.Any(file => file.WasDownloaded) && await download();
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            return false;
        }
    }

    private bool IsCached(string name) => File.Exists(PathOf(name)) && Downloader.Matches(PathOf(name), checksums.GetValueOrDefault(name));

    private async Task<bool> DownloadAsync(string name, string? checksum, long maxBytes)
    {
        string path = PathOf(name), escaped = string.Join('/', name.Split('/').Select(Uri.EscapeDataString));
        if (await downloader.GetAsync(new Uri(Address, escaped), path, checksum, maxBytes))
            return true;

        // The base address may be that of a whole site, which keeps its databases under "files".
        var underFiles = new Uri(downloader.BaseAddress, $"files/{record.Database}/{record.Version}/");
        if (Address.AbsolutePath.Contains("/files/", StringComparison.Ordinal)
            || !await downloader.GetAsync(new Uri(underFiles, escaped), path, checksum, maxBytes))
            return false;
        Address = underFiles;
        return true;
    }

    [GeneratedRegex(@"^(?<sum>[0-9a-fA-F]{64}) [ *]?(\./)?(?<name>.+)$")]
    private static partial Regex ChecksumLine();
}
