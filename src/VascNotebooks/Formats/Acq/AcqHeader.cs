using System.Collections.Immutable;
using VascNotebooks.Formats.Binary;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VascNotebooks.Formats.Acq;

/// <summary>
/// The headers of an AcqKnowledge or Biopac Student Lab file. BIOPAC's Application Note 156 covers revisions up to 45; the positions in
/// later ones are those that the bioread project found.
/// </summary>
internal sealed class AcqHeader
{
    private const int FirstRevision = 30, LastRevision = 400;
    private const int DividerRevision = 38, CompressionRevision = 41, Version4Revision = 61, ExtraHeaderRevision = 124;
    private const int MaxChannels = 1024, MaxTypeSearchBytes = 4096;

    public AcqHeader(BinaryFile file)
    {
        IsBigEndian = IsBigEndianStart(file.Read(0, 12)) ?? throw new InvalidDataException("it does not start with a known revision");
        var cursor = new ByteCursor(file.Open(0), IsBigEndian);
        cursor.Skip(2);
        (Revision, int size, int channels, int axis) = (cursor.Int32(), cursor.Int32(), cursor.Int16(), cursor.Int16());
        cursor.Skip(2);
        double tickMs = cursor.Double();
        if (!(tickMs is >= 1e-9 and <= 1e12))
            throw new InvalidDataException(Invariant($"its sampling interval is {tickMs} ms"));
        (RateHz, IsAgainstTime) = (1000 / tickMs, axis is 0 or 1);

        IsCompressed = Revision >= CompressionRevision && Reaches(cursor, IsVersion4 ? 972 : 1936, size) && cursor.Int32() != 0;
        int extraHeaders = Revision >= ExtraHeaderRevision && Reaches(cursor, 2398, size) ? cursor.Int16() : 0;
        cursor.SkipTo(size);
        for (int i = 0; i < extraHeaders; i++)
            cursor.SkipTo(cursor.Position + cursor.Int32());

        AcqChannel[] described = [.. Enumerable.Range(1, channels).Select(number => ReadChannel(cursor, number))];
        // Next comes the hardware's own data, which starts with its size.
        long typesStart = cursor.Position + (IsVersion4 ? cursor.Int32() : (ushort)cursor.Int16());
        (DataStart, int[] sampleBytes) = FindSampleTypes(file, typesStart, channels);
        Channels = [.. described.Select((channel, i) => channel with { SampleBytes = sampleBytes[i] })];
    }

    public int Revision { get; }

    public bool IsVersion4 => Revision >= Version4Revision;

    public bool IsBigEndian { get; }

    public bool IsCompressed { get; }

    /// <summary>False for a spectrum or another graph whose horizontal axis is not time.</summary>
    public bool IsAgainstTime { get; }

    /// <summary>The base rate, of which each channel's rate is a whole fraction.</summary>
    public double RateHz { get; }

    public ImmutableArray<AcqChannel> Channels { get; }

    /// <summary>Where the samples start or, in a compressed file, the markers.</summary>
    public long DataStart { get; }

    /// <summary>The format has no signature, so this asks in which byte order its first fields make sense. Null if in neither.</summary>
    public static bool? IsBigEndianStart(ReadOnlySpan<byte> head)
    {
        static bool IsPlausible(int revision, int size, int channels) =>
            revision is >= FirstRevision and <= LastRevision && size is >= 24 and < 1 << 20 && channels is > 0 and <= MaxChannels;

        if (head.Length < 12)
            return null;
        if (IsPlausible(ReadInt32BigEndian(head[2..]), ReadInt32BigEndian(head[6..]), head[10] << 8 | head[11]))
            return true;
        return IsPlausible(ReadInt32LittleEndian(head[2..]), ReadInt32LittleEndian(head[6..]), head[11] << 8 | head[10]) ? false : null;
    }

    /// <summary>The bytes of interleaved samples that come before a tick.</summary>
    public long BytesBefore(long tick) => Channels.Sum(channel => channel.CountBefore(tick) * channel.SampleBytes);

    // Headers grew with the revisions, so a field exists only if its header is long enough.
    private static bool Reaches(ByteCursor cursor, long field, long headerEnd)
    {
        if (field >= headerEnd)
            return false;
        cursor.SkipTo(field);
        return true;
    }

    private AcqChannel ReadChannel(ByteCursor cursor, int number)
    {
        long start = cursor.Position, end = start + cursor.Int32();
        cursor.SkipTo(start + 6);
        string name = cursor.Text(40);
        cursor.SkipTo(start + 68);
        (string unit, int length, double scale, double offset) = (cursor.Text(20), cursor.Int32(), cursor.Double(), cursor.Double());
        int divider = Revision >= DividerRevision && Reaches(cursor, start + (IsVersion4 ? 152 : 250), end) ? (ushort)cursor.Int16() : 1;
        cursor.SkipTo(end);
        return length >= 0
            ? new AcqChannel(name.Length > 0 ? name : Invariant($"channel {number}"), unit, length, Math.Max(divider, 1), scale, offset)
            : throw new InvalidDataException(Invariant($"channel {number} claims {length} samples"));
    }

    // Some files have undocumented bytes before the table of sample sizes and types.
    private (long End, int[] SampleBytes) FindSampleTypes(BinaryFile file, long start, int channels)
    {
        byte[] bytes = file.Read(start, MaxTypeSearchBytes + 4 * channels);
        int Field(int at) => IsBigEndian ? bytes[at] << 8 | bytes[at + 1] : bytes[at + 1] << 8 | bytes[at];
        for (int table = 0; table + 4 * channels <= bytes.Length; table++)
        {
            IEnumerable<int> entries = Enumerable.Range(0, channels).Select(channel => table + 4 * channel);
            if (entries.All(at => (Field(at), Field(at + 2)) is (sizeof(double), 0 or 1) or (sizeof(short), 2)))
                return (start + table + 4 * channels, [.. entries.Select(Field)]);
        }

        throw new InvalidDataException("the types of its samples are not found");
    }
}
