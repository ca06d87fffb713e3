using System.Buffers.Binary;

namespace VascNotebooks.Devices;

/// <summary>
/// BITalino's frame and commands. A frame is one little-endian integer that holds, from the top: sequence, CRC and digital ports in
/// 4 bits each, then four channels of 10 bits and two of 6.
/// </summary>
internal static class BitalinoFrame
{
    public const int Ports = 6;
    public const int SequenceRange = 16;
    public const int HeadBits = 12;
    public const byte StopCommand = 0x00;
    public const byte VersionCommand = 0x07;

    /// <summary>The ECG sensor's full scale: a 3.3 V supply over a gain of 1100.</summary>
    public const double EcgRangeMv = 3;

    /// <summary>The rates that the top two bits of the rate command choose.</summary>
    public static readonly double[] RatesHz = [1, 10, 100, 1000];

    public static int BitsOf(int position) => position < 4 ? 10 : 6;

    public static int Length(int channels) => (HeadBits + Enumerable.Range(0, channels).Sum(BitsOf) + 7) / 8;

    public static int Sequence(ReadOnlySpan<byte> frame) => frame[^1] >> 4;

    public static bool IsIntact(ReadOnlySpan<byte> frame) => Crc(frame) == (frame[^1] & 0x0F);

    /// <summary>The remainder of the frame, with its CRC zeroed, after division by x⁴ + x + 1.</summary>
    public static int Crc(ReadOnlySpan<byte> frame)
    {
        int remainder = 0;
        for (int i = 0; i < frame.Length; i++)
        {
            remainder = TimesX4(remainder) ^ (frame[i] >> 4);
            remainder = TimesX4(remainder) ^ (i < frame.Length - 1 ? frame[i] & 0x0F : 0);
        }

        return remainder;
    }

    /// <summary>The frame's bits, with the sequence at the top of the word.</summary>
    public static ulong Word(ReadOnlySpan<byte> frame)
    {
        Span<byte> padded = stackalloc byte[sizeof(ulong)];
        frame.CopyTo(padded[^frame.Length..]);
        return BinaryPrimitives.ReadUInt64LittleEndian(padded);
    }

    // Modulo the polynomial, x⁴ is x + 1.
    private static int TimesX4(int nibble) => nibble ^ (nibble << 1) ^ (nibble >= 8 ? 0b10011 : 0);
}
