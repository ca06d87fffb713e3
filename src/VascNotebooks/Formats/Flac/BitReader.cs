using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VascNotebooks.Formats.Flac;

/// <summary>Reads bits, the most significant first. Past the end it gives zeros and sets <see cref="Overran"/>.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    // The bits of a 64-bit window that are valid wherever in a byte it starts.
    private const int WindowBits = 57;
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private long position;

    public readonly bool Overran => position > 8L * bytes.Length;

    /// <summary>The bytes read so far, a partly read one included.</summary>
    public readonly int BytesRead => (int)((position + 7) >> 3);

    public long Unsigned(int bits) => bits == 0 ? 0 : (long)(Take(bits) >> (64 - bits));

    public long Signed(int bits) => bits == 0 ? 0 : (long)Take(bits) >> (64 - bits);

    /// <summary>Counts zeros up to the next one.</summary>
    public long Unary()
    {
        for (long start = position; !Overran; position += WindowBits)
        {
            int zeros = BitOperations.LeadingZeroCount(Take(0));
            if (zeros < WindowBits)
                return (position += zeros + 1) - start - 1;
        }

        return 0;
    }

    private ulong Take(int bits)
    {
        long at = position >> 3;
        ulong window = at + sizeof(ulong) <= bytes.Length ? ReadUInt64BigEndian(bytes[(int)at..]) : Tail(at);
        window <<= (int)(position & 7);
        position += bits;
        return window;
    }

    private readonly ulong Tail(long at)
    {
        ulong window = 0;
        for (long i = at; i < at + sizeof(ulong); i++)
            window = window << 8 | (i < bytes.Length ? bytes[(int)i] : 0u);
        return window;
    }
}
