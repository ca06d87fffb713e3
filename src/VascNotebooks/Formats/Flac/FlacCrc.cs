namespace VascNotebooks.Formats.Flac;

/// <summary>FLAC's two checksums. Each gives 0 over bytes that end with their own right checksum.</summary>
internal static class FlacCrc
{
    // The eight-bit polynomial stands in the high byte, so that one routine serves both.
    private static readonly ushort[] HeaderTable = Tabulate(0x0700), FrameTable = Tabulate(0x8005);

    public static int OfHeader(ReadOnlySpan<byte> bytes) => Compute(HeaderTable, bytes) >> 8;

    public static int OfFrame(ReadOnlySpan<byte> bytes) => Compute(FrameTable, bytes);

    private static ushort Compute(ushort[] table, ReadOnlySpan<byte> bytes)
    {
        ushort crc = 0;
        foreach (byte next in bytes)
            crc = (ushort)(crc << 8 ^ table[crc >> 8 ^ next]);
        return crc;
    }

    private static ushort[] Tabulate(int polynomial) => [.. Enumerable.Range(0, 256).Select(first =>
        (ushort)Enumerable.Range(0, 8).Aggregate(first << 8, (crc, _) => crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : polynomial)))];
}
