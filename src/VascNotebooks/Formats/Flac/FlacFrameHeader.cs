using System.Numerics;

namespace VascNotebooks.Formats.Flac;

/// <summary>The header of a frame (RFC 9639, section 9.1).</summary>
/// <param name="Number">Counts samples where blocks vary in size, otherwise frames.</param>
/// <param name="Bits">0 where the stream's own depth applies.</param>
internal readonly record struct FlacFrameHeader(long Number, bool CountsSamples, int BlockSize, int Assignment, int Bits, int Bytes)
{
    public const int LeftSide = 8, SideRight = 9, MidSide = 10;
    private const int SyncCode = 0x7FFC;

    public int Channels => Assignment < LeftSide ? Assignment + 1 : 2;

    /// <summary>The channel that holds a difference, and so needs one more bit; −1 if there is none.</summary>
    public int SideChannel => Assignment switch { SideRight => 0, LeftSide or MidSide => 1, _ => -1 };

    /// <summary>Null unless the bytes start with a header whose checksum is right.</summary>
    public static FlacFrameHeader? Parse(ReadOnlySpan<byte> bytes)
    {
        var reader = new BitReader(bytes);
        if (reader.Unsigned(15) != SyncCode)
            return null;
        bool countsSamples = reader.Unsigned(1) == 1;
        int sizeCode = (int)reader.Unsigned(4), rateCode = (int)reader.Unsigned(4), assignment = (int)reader.Unsigned(4);
        int bits = reader.Unsigned(4) switch { 0 => 0, 2 => 8, 4 => 12, 8 => 16, 10 => 20, 12 => 24, 14 => 32, _ => -1 };
        long number = ReadCodedNumber(ref reader);
        int blockSize = sizeCode switch
        {
            1 => 192,
            <= 5 => 144 << sizeCode,
            6 or 7 => (int)reader.Unsigned(8 * (sizeCode - 5)) + 1,
            _ => 1 << sizeCode,
        };
        reader.Unsigned(rateCode switch { 12 => 8, 13 or 14 => 16, _ => 0 });
        reader.Unsigned(8);

        return reader.Overran || sizeCode == 0 || bits < 0 || assignment > MidSide || FlacCrc.OfHeader(bytes[..reader.BytesRead]) != 0
            ? null
            : new FlacFrameHeader(number, countsSamples, blockSize, assignment, bits, reader.BytesRead);
    }

    // As UTF-8 codes a character, extended to 36 bits.
    private static long ReadCodedNumber(ref BitReader reader)
    {
        long first = reader.Unsigned(8);
        int ones = BitOperations.LeadingZeroCount(~((uint)first << 24));
        long number = first & 0x7F >> ones;
        for (int i = 1; i < ones; i++)
            number = number << 6 | (reader.Unsigned(8) & 0x3F);
        return number;
    }
}
