using System.Numerics;
using System.Text;

namespace VascNotebooks.Devices.Tests;

/// <summary>Bytes built straight from the protocols' descriptions, with none of the kit's code.</summary>
internal static class Wire
{
    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Lines(int from, int count, Func<int, FormattableString> line) =>
        Text(string.Concat(Enumerable.Range(from, count).Select(i => Invariant(line(i)) + "\r\n")));

    public static byte[] Bitalino(int sequence, params int[] values)
    {
        var length = new[] { 3, 4, 6, 7, 8, 8 }[values.Length - 1];
        var bits = Binary(sequence % 16, 4) + "00000000" + string.Concat(values.Select((value, i) => Binary(value, i < 4 ? 10 : 6)));
        byte[] frame = [.. bits.PadRight(8 * length, '0').Chunk(8).Select(octet => Convert.ToByte(new string(octet), 2)).Reverse()];
        var remainder = new BigInteger(frame, isUnsigned: true, isBigEndian: true);
        while (remainder.GetBitLength() > 4)
            remainder ^= new BigInteger(0b10011) << (int)(remainder.GetBitLength() - 5);
        frame[^1] |= (byte)remainder;
        return frame;
    }

    public static byte[] ProtoCentral(params byte[] payload) => [0x0A, 0xFA, (byte)payload.Length, 0, 0x02, .. payload, 0x00, 0x0B];

    public static byte[] Int16(int value) => BitConverter.GetBytes((short)value);

    public static byte[] Int32(int value) => BitConverter.GetBytes(value);

    public static byte[] Healthypi4(int ecg, int infrared, byte leadStatus = 0) =>
        ProtoCentral([.. Int16(ecg), .. Int16(-7), .. Int32(infrared), .. Int32(70_000), .. Int16(3650), 14, 98, 72, 80, 120, leadStatus]);

    /// <summary>Frame number <paramref name="i"/> of a stream whose first channel is <c>i % 1000 + 1</c>.</summary>
    public static byte[] Numbered(DeviceProtocol protocol, int i) => protocol switch
    {
        DeviceProtocol.Lines => Text(Invariant($"a:{i % 1000 + 1},b:{i * 0.25}\r\n")),
        DeviceProtocol.Bitalino => Bitalino(i, i % 1000 + 1, i * 37 % 1024, 0, 1023, i % 64, 5),
        DeviceProtocol.Max86150 => ProtoCentral([.. Int16(i % 1000 + 1), 0x0A, 0xFA, 0x00, 0x0B]),
        DeviceProtocol.Healthypi4 => Healthypi4(i % 1000 + 1, 0x0B00FA0A),
        DeviceProtocol.Healthypi5 => ProtoCentral([.. Int32(i % 1000 + 1), .. new byte[18]]),
        _ => ProtoCentral([.. Int16(i % 1000 + 1), .. new byte[7]]),
    };

    public static byte[] Numbered(DeviceProtocol protocol, int from, int count) =>
        [.. Enumerable.Range(from, count).SelectMany(i => Numbered(protocol, i))];

    public static DeviceDecoder Decoder(DeviceProtocol protocol, params string[] channels) =>
        new RecordOptions("test") { Protocol = protocol, Channels = [.. channels] }.NewDecoder();

    public static double[] Channel(this IEnumerable<double[]> rows, int channel) => [.. rows.Select(row => row[channel])];

    public static double[] Count(int from, int count) => [.. Enumerable.Range(from, count).Select(i => (double)i)];

    private static string Binary(int value, int bits) => Convert.ToString(value, 2).PadLeft(bits, '0');
}
