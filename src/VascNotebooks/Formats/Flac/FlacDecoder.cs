using VascNotebooks.Formats.Binary;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VascNotebooks.Formats.Flac;

/// <summary>Receives decoded samples of one channel, and may overwrite them.</summary>
internal delegate void FlacBlockHandler(int channel, long firstSample, Span<int> samples);

/// <summary>
/// Decodes any span of a FLAC stream (RFC 9639). A frame that fails its checksum is left out, and the rest keep their places.
/// </summary>
internal sealed class FlacDecoder
{
    private const int StreamInfoStart = 8, StreamInfoEnd = 42;
    private const int MaxMetadataBlocks = 1024;
    private const int MaxDamagedFrames = 1000;
    private const int ScanBytes = 1 << 14;
    private readonly BinaryFile file;
    private readonly int maxBlockSize, bits;
    private readonly long firstFrame;

    public FlacDecoder(BinaryFile file)
    {
        this.file = file;
        byte[] start = file.Read(0, StreamInfoEnd);
        if (start.Length < StreamInfoEnd || !start.AsSpan().StartsWith("fLaC"u8))
            throw new InputException(
                $"'{file.Path}' does not start as a FLAC stream does, though its header says that it is one. Get it again.");

        var info = new BitReader(start.AsSpan(StreamInfoStart));
        info.Unsigned(16); // The smallest block.
        maxBlockSize = (int)info.Unsigned(16);
        info.Unsigned(48); // The smallest and largest frame.
        info.Unsigned(20); // A sampling rate, which WFDB does not use.
        (Channels, bits, Length) = ((int)info.Unsigned(3) + 1, (int)info.Unsigned(5) + 1, info.Unsigned(36));
        firstFrame = SkipMetadata();
    }

    public int Channels { get; }

    /// <summary>Samples in each channel; 0 where the stream does not say.</summary>
    public long Length { get; }

    /// <summary>Returns how many samples of the range were decoded in each channel.</summary>
    public long Read(FrameRange range, FlacBlockHandler handle)
    {
        // Twice the size of a frame that is stored verbatim, which is the most that an encoder has reason to write.
        var window = new Window(file, 2 * Channels * (maxBlockSize * (bits / 8 + 1) + ScanBytes));
        long[][] block = [.. Enumerable.Range(0, Channels).Select(_ => new long[maxBlockSize])];
        var narrow = new int[maxBlockSize];
        long position = Seek(range.First, window, block), next = range.First, decoded = 0;

        int damaged = 0;
        while (next < range.End && NextFrame(position, window, block, ref damaged) is var (first, count, end))
        {
            int from = (int)Math.Clamp(next - first, 0, count), to = (int)Math.Clamp(range.End - first, from, count);
            for (int channel = 0; channel < Channels && from < to; channel++)
            {
                for (int i = from; i < to; i++)
                    narrow[i] = (int)block[channel][i];
                handle(channel, first + from, narrow.AsSpan(from..to));
            }

            (decoded, next, position) = (decoded + to - from, Math.Max(next, first + count), end);
        }

        return decoded;
    }

    private long SkipMetadata()
    {
        long position = 4;
        for (int i = 0; i < MaxMetadataBlocks && file.Read(position, 4) is { Length: 4 } header; i++)
        {
            position += 4 + (ReadInt32BigEndian(header) & 0xFFFFFF);
            if (header[0] >= 0x80)
                return position;
        }

        return StreamInfoEnd;
    }

    /// <summary>Bisects the file for a position shortly before the frame that holds a sample.</summary>
    private long Seek(long sample, Window window, long[][] block)
    {
        long low = firstFrame, high = file.Length;
        for (int damaged = 0; sample > 0 && high - low > ScanBytes;)
        {
            long middle = (low + high) / 2;
            if (NextFrame(middle, window, block, ref damaged) is var (first, _, _) && first <= sample)
                low = middle;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>Decodes the first sound frame at or after a position.</summary>
    private (long First, int Count, long End)? NextFrame(long position, Window window, long[][] block, ref int damaged)
    {
        while (damaged < MaxDamagedFrames && window.From(position) is { IsEmpty: false } bytes)
        {
            if (FlacFrameHeader.Parse(bytes) is { } header && header.Channels == Channels && header.BlockSize <= maxBlockSize)
            {
                if (Decode(header, bytes, block) is int size)
                    return (header.CountsSamples ? header.Number : header.Number * maxBlockSize, header.BlockSize, position + size);
                damaged++;
            }

            int sync = bytes[1..].IndexOf(byte.MaxValue);
            position += sync < 0 ? bytes.Length : sync + 1;
        }

        return null;
    }

    /// <summary>Returns the frame's size in bytes, or null if it is damaged.</summary>
    private int? Decode(FlacFrameHeader header, ReadOnlySpan<byte> bytes, long[][] block)
    {
        var reader = new BitReader(bytes[header.Bytes..]);
        for (int channel = 0; channel < Channels; channel++)
        {
            int depth = (header.Bits > 0 ? header.Bits : bits) + (channel == header.SideChannel ? 1 : 0);
            if (!FlacSubframe.Decode(ref reader, depth, block[channel].AsSpan(0, header.BlockSize)))
                return null;
        }

        int size = header.Bytes + reader.BytesRead + sizeof(ushort);
        if (size > bytes.Length || FlacCrc.OfFrame(bytes[..size]) != 0)
            return null;
        for (int i = 0; header.SideChannel >= 0 && i < header.BlockSize; i++)
            (block[0][i], block[1][i]) = Separate(header.Assignment, block[0][i], block[1][i]);
        return size;
    }

    private static (long Left, long Right) Separate(int assignment, long first, long second)
    {
        long sum = first << 1 | (second & 1);
        return assignment switch
        {
            FlacFrameHeader.LeftSide => (first, first - second),
            FlacFrameHeader.SideRight => (first + second, second),
            _ => ((sum + second) >> 1, (sum - second) >> 1),
        };
    }

    /// <summary>A buffer over the file that always shows a whole frame.</summary>
    private sealed class Window(BinaryFile file, int frameBytes)
    {
        private readonly byte[] buffer = new byte[Math.Min(2L * frameBytes, file.Length)];
        private long start;
        private int count;

        public ReadOnlySpan<byte> From(long position)
        {
            if (position >= file.Length)
                return [];
            if (position < start || Math.Min(position + frameBytes, file.Length) > start + count)
                (start, count) = (position, file.Read(position, buffer));
            return buffer.AsSpan((int)(position - start)..count);
        }
    }
}
