using System.IO.Compression;
using System.Runtime.CompilerServices;
using PureHDF.Filters;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Matlab;

/// <summary>
/// The stream that PureHDF reads through. PureHDF trusts a file's structure, so this ends the loops and recursions that damage can
/// send it into, and a read past the end, which it would repeat for ever.
/// </summary>
internal sealed class HdfGuard(BinaryFile file) : FilePart(file, 0, file.Length)
{
    private const long FreeReads = 5_000_000;
    private const int PageBytes = 1 << 12;
    private readonly byte[] page = new byte[PageBytes];
    private long pageStart = -PageBytes, reads;

    static HdfGuard() => H5Filter.Register(new BoundedDeflate());

    public long BytesRead { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++reads > FreeReads + Length || Position < 0 || buffer.Length > Length - Position)
            throw new InvalidDataException();
        BytesRead += buffer.Length;
        if (buffer.Length > PageBytes)
            return base.Read(buffer);

        // Metadata is read a field at a time.
        if (Position < pageStart || Position + buffer.Length > pageStart + PageBytes)
            File.Read(pageStart = Position, page);
        page.AsSpan((int)(Position - pageStart), buffer.Length).CopyTo(buffer);
        Position += buffer.Length;
        return buffer.Length;
    }

    /// <summary>PureHDF's own filter, but a chunk may not inflate past its stated size.</summary>
    private sealed class BoundedDeflate : DeflateFilter, IH5Filter
    {
        private const int ChecksumBytes = 4;

        Memory<byte> IH5Filter.Filter(FilterInfo info)
        {
            if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
                return Filter(info);
            using var stream = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
            var chunk = new byte[info.ChunkSize + ChecksumBytes];
            int count = stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            return stream.ReadByte() < 0 ? chunk.AsMemory(0, count) : throw new InvalidDataException();
        }
    }
}
