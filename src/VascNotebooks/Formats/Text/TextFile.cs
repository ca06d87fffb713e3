using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using VascNotebooks.Formats.Sheets;

namespace VascNotebooks.Formats.Text;

/// <summary>Text in any common encoding, plain or gzipped, from a file or an archive. It can be read more than once.</summary>
internal sealed class TextFile
{
    private const int BufferBytes = 1 << 15;
    private const int LeastHeadLines = 20;
    private const int MaxHeadChars = 1 << 22;

    private readonly Func<Stream> openStored;
    private readonly bool isGzip;
    private readonly Encoding? wide;

    private TextFile(string name, long storedBytes, Func<Stream> openStored)
    {
        (Name, StoredBytes, this.openStored) = (name, storedBytes, openStored);
        isGzip = IsGzip(Start(openStored()));
        wide = TextEncodings.Wide(Start(OpenBytes()));
    }

    public string Name { get; }

    public long StoredBytes { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>True once bytes have been met that are not UTF-8.</summary>
    public bool IsWestern { get; private set; }

    /// <summary>The first lines, whole.</summary>
    public string Head => field ??= ReadHead();

    /// <summary>Takes one quick pass over the bytes.</summary>
    public TextExtent Extent => field ??= Measure();

    public static TextFile Open(string path) => new(path, new FileInfo(path).Length, () => InputFile.Open(path));

    /// <summary>Usable while the archive is open.</summary>
    public static TextFile Open(string archivePath, ZipArchiveEntry entry) =>
        new($"{archivePath}/{entry.FullName}", entry.Length, entry.Open);

    /// <summary>The text at the start of a file, from its first bytes.</summary>
    public static string Peek(ReadOnlySpan<byte> head)
    {
        byte[] bytes = head.ToArray();
        try
        {
            using TextReader reader = new TextFile("", bytes.Length, () => new MemoryStream(bytes)).OpenText();
            var text = new char[head.Length];
            return new string(text, 0, reader.ReadBlock(text));
        }
        catch (InvalidDataException)
        {
            return "";
        }
    }

    public TextReader OpenText()
    {
        var reader = new StreamReader(
            OpenBytes(), wide ?? TextEncodings.Lenient(WarnOfCodePage), detectEncodingFromByteOrderMarks: false, BufferBytes);
        while (reader.Peek() == '\uFEFF')
            reader.Read();
        return reader;
    }

    private static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    private static byte[] Start(Stream stream)
    {
        using (stream)
        {
            var start = new byte[4];
            return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }
    }

    private Stream OpenBytes() => isGzip ? new GZipStream(openStored(), CompressionMode.Decompress) : openStored();

    private void WarnOfCodePage()
    {
        if (!IsWestern)
            Warnings.Add($"'{Name}' is not UTF-8, and was read as Windows-1252. If names or units look wrong, save it as UTF-8.");
        IsWestern = true;
    }

    private string ReadHead()
    {
        using TextReader reader = OpenText();
        var text = new StringBuilder();
        var block = new char[BufferBytes];
        int read, lines = 0;
        do
        {
            read = reader.ReadBlock(block);
            text.Append(block, 0, read);
            lines += Math.Max(block.AsSpan(0, read).Count('\n'), block.AsSpan(0, read).Count('\r'));
        }
        while (read == block.Length && lines < LeastHeadLines && text.Length < MaxHeadChars);

        string head = text.ToString();
        return read == block.Length && head.AsSpan().LastIndexOfAny('\n', '\r') is > 0 and int end ? head[..end] : head;
    }

    private TextExtent Measure()
    {
        using Stream stored = openStored();
        using Stream bytes = isGzip ? new GZipStream(stored, CompressionMode.Decompress) : stored;
        var block = new byte[BufferBytes];
        long total = 0, feeds = 0, returns = 0, comments = 0;
        byte last = (byte)'\n', lastOfText = last;
        for (int read; (read = bytes.Read(block)) > 0;)
        {
            ReadOnlySpan<byte> part = block.AsSpan(0, read);
            (total, feeds, returns) = (total + read, feeds + part.Count((byte)'\n'), returns + part.Count((byte)'\r'));
            comments += part.Count("\n#"u8) + (last == '\n' && part[0] == '#' ? 1 : 0);
            last = part[^1];
            lastOfText = wide is not null && part.LastIndexOfAnyExcept((byte)0) is >= 0 and int at ? part[at] : last;
            if (isGzip)
                SheetLimits.CheckExpansion(Name, stored.CanSeek ? stored.Position : StoredBytes, total);
        }

        bool endsMidLine = lastOfText is not ((byte)'\n' or (byte)'\r');
        bool isCutOff = isGzip && stored.CanSeek && LostItsEnd(stored, total, endsMidLine);
        return new TextExtent(Math.Max(feeds, returns) - comments + (endsMidLine ? 1 : 0), endsMidLine, isCutOff);
    }

    // A gzip file ends with its unpacked size. One joined from several ends with the smaller size of its last part.
    private static bool LostItsEnd(Stream gzip, long unpacked, bool endsMidLine)
    {
        Span<byte> size = stackalloc byte[sizeof(uint)];
        gzip.Position = Math.Max(gzip.Length - size.Length, 0);
        gzip.ReadAtLeast(size, size.Length, throwOnEndOfStream: false);
        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(size);
        return stated != (uint)unpacked && (stated > unpacked || endsMidLine);
    }
}

/// <param name="Lines">Without those that start with '#'.</param>
internal sealed record TextExtent(long Lines, bool EndsMidLine, bool IsCutOff);
