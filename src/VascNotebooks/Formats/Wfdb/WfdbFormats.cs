using static System.Buffers.Binary.BinaryPrimitives;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>The sample formats of signal(5) in the WFDB Applications Guide.</summary>
internal static class WfdbFormats
{
    /// <summary>
    /// Stores the difference from the sample before, so it has no code for a missing one and can only be read from the start.
    /// </summary>
    public const int Differences = 8;

    public static bool IsKnown(int format) => Bits(format) > 0;

    public static bool IsFlac(int format) => format is 508 or 516 or 524;

    /// <summary>The stored value that marks a missing sample: the most negative one.</summary>
    public static long MissingValue(int format) => format == Differences ? long.MinValue : -(1L << (Bits(format) - 1));

    /// <summary>The smallest group of samples that fills whole bytes.</summary>
    public static (int Samples, int Bytes) Group(int format) => format switch
    {
        212 => (2, 3),
        310 or 311 => (3, 4),
        _ => (1, Bits(format) / 8),
    };

    /// <summary>How many whole samples these bytes hold, those of a last, partial group included.</summary>
    public static long SamplesIn(int format, long bytes) => format switch
    {
        212 => bytes * 2 / 3,
        310 => bytes / 4 * 3 + bytes % 4 / 2,
        311 => bytes / 4 * 3 + Math.Max(bytes % 4 - 1, 0),
        _ => bytes / Group(format).Bytes,
    };

    /// <summary>Unpacks whole groups.</summary>
    public static void Unpack(int format, ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        switch (format)
        {
            case 212:
                Unpack212(bytes, samples);
                break;
            case 310 or 311:
                UnpackTenBits(format, bytes, samples);
                break;
            case 16:
                for (int i = 0; i < samples.Length; i++)
                    samples[i] = ReadInt16LittleEndian(bytes.Slice(2 * i, 2));
                break;
            default:
                for (int i = 0; i < samples.Length; i++)
                    samples[i] = Sample(format, bytes, i);
                break;
        }
    }

    private static int Bits(int format) => format switch
    {
        8 or 80 or 508 => 8,
        310 or 311 => 10,
        212 => 12,
        16 or 61 or 160 or 516 => 16,
        24 or 524 => 24,
        32 => 32,
        _ => 0,
    };

    private static int Sample(int format, ReadOnlySpan<byte> bytes, int i) => format switch
    {
        8 => (sbyte)bytes[i],
        80 => bytes[i] + sbyte.MinValue,
        61 => ReadInt16BigEndian(bytes[(2 * i)..]),
        160 => ReadUInt16LittleEndian(bytes[(2 * i)..]) + short.MinValue,
        24 => ReadUInt16LittleEndian(bytes[(3 * i)..]) | (sbyte)bytes[3 * i + 2] << 16,
        _ => ReadInt32LittleEndian(bytes[(4 * i)..]),
    };

    // The middle byte holds the high four bits of both samples.
    private static void Unpack212(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        for (int i = 0, at = 0; i < samples.Length; i += 2, at += 3)
        {
            samples[i] = Signed(bytes[at] | bytes[at + 1] << 8, 12);
            samples[i + 1] = Signed(bytes[at + 2] | bytes[at + 1] >> 4 << 8, 12);
        }
    }

    // 311 packs three samples end to end. 310 puts one in each 16-bit word, above an unused bit, and splits the third between their tops.
    private static void UnpackTenBits(int format, ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        for (int i = 0, at = 0; i < samples.Length; i += 3, at += 4)
        {
            int word = ReadInt32LittleEndian(bytes[at..]);
            (int first, int second, int third) = format == 311
                ? (word, word >> 10, word >> 20)
                : (word >> 1, word >> 17, (word >> 11 & 0x1F) | word >>> 27 << 5);
            (samples[i], samples[i + 1], samples[i + 2]) = (Signed(first, 10), Signed(second, 10), Signed(third, 10));
        }
    }

    private static int Signed(int value, int bits) => value << (32 - bits) >> (32 - bits);
}
