using System.IO.Compression;
using System.Text;

namespace VascNotebooks.Tests.Formats.Binary;

/// <summary>Small files, laid out from the formats' descriptions without the code under test.</summary>
internal static class SampleFiles
{
    public static string Fixture(string name) => Repository.PathOf($"tests/VascNotebooks.Tests/Formats/Binary/Fixtures/{name}");

    public static byte[] Int16s(IEnumerable<int> values) => [.. values.SelectMany(value => new[] { (byte)value, (byte)(value >> 8) })];

    /// <summary>
    /// Records of 2 s with ten samples of "ECG", whose value in µV is half its index, one of a channel with equal limits, and annotations.
    /// </summary>
    /// <param name="notes">Each record's annotations, with | for byte 20, ~ for byte 21 and ; for byte 0.</param>
    public static byte[] Edf(string[] notes = null, string kind = "EDF+C", string records = null, string startdate = "02-MAR-2021")
    {
        notes ??= ["+0||;", "+2||;+2.5~1.5|cold|left hand|;", "+4||;", "+6||;"];
        var (width, prefix) = kind[0] == 'B' ? (3, "BDF") : (2, "EDF");
        static string Fields(int size, params string[] texts) => string.Concat(texts.Select(text => text.PadRight(size)));
        var header = Fields(8, width == 3 ? "ÿBIOSEMI" : "0") + Fields(80, "X X X X", $"Startdate {startdate} X X X")
            + Fields(8, "02.03.21", "23.59.58", "1024") + Fields(44, kind) + Fields(8, records ?? $"{notes.Length}", "2") + Fields(4, "3")
            + Fields(16, "ECG", "dummy", $"{prefix} Annotations") + Fields(80, "", "", "") + Fields(8, "µV", "", "")
            + Fields(8, "-100", "0", "-1") + Fields(8, "100,0", "1", "1") + Fields(8, "-200", "0", "-32768")
            + Fields(8, "200", "0", "32767")
            + Fields(80, "", "", "") + Fields(8, "10", "1", "30") + Fields(32, "", "", "");
        return [.. Encoding.Latin1.GetBytes(header), .. notes.SelectMany((note, record) => Enumerable.Range(10 * record, 11)
            .SelectMany(value => BitConverter.GetBytes(value).Take(width))
            .Concat(
                Encoding.Latin1.GetBytes(note.Replace('|', '\x14').Replace('~', '\x15').Replace(';', '\0').PadRight(30 * width, '\0'))))];
    }

    /// <summary>
    /// At 100 Hz: "ECG", 101 counts that scale to 1 + index / 2; "Resp", 25 doubles at a quarter of the rate, equal to minus their index;
    /// and a marker at 0.5 s.
    /// </summary>
    public static byte[] Acq(int revision, bool bigEndian, bool compressed, int ecgLength = 101)
    {
        var isNew = revision > 60;
        byte[] Ordered(byte[] bytes) => bigEndian ? [.. bytes.Reverse()] : bytes;
        byte[] Short(int value) => Ordered(BitConverter.GetBytes((short)value));
        byte[] Int(int value) => Ordered(BitConverter.GetBytes(value));
        byte[] Real(double value) => Ordered(BitConverter.GetBytes(value));
        byte[] Channel(string name, int length, int divider) => Block(
            300, (0, Int(300)), (6, Encoding.Latin1.GetBytes(name)), (68, [0xB5, (byte)'V']), (88, Int(length)),
            (92, Real(0.5)), (100, Real(1)),
            (isNew ? 152 : 250, Short(divider)));
        byte[] Stream(byte[] samples) => Deflate(samples) is var packed
            ? [.. Block(60, (0, Int(60)), (4, Short(0xB00F)), (52, Int(samples.Length)), (56, Int(packed.Length))), .. packed]
            : null;

        byte[] headers =
        [
            .. Block(
                2500, (2, Int(revision)), (6, Int(2500)), (10, Short(2)), (16, Real(10)), (isNew ? 972 : 1936, Int(compressed ? 1 : 0))),
            .. Channel("ECG", ecgLength, 1), .. Channel("Resp", 25, 4), .. Block(8, (0, isNew ? Int(8) : Short(8))),
            .. Short(2), .. Short(2), .. Short(8), .. Short(1),
        ];
        var (markerHeader, marker) = revision switch { < 61 => (8, 12), < 121 => (25, 16), < 128 => (33, 24), _ => (41, 32) };
        byte[] markers =
        [
            .. Block(markerHeader, (4, Int(isNew ? 2 : 1))), .. Block(marker, (0, Int(50)), (marker - 2, Short(isNew ? 5 : 4))),
            .. "cold\0"u8,
        ];
        return compressed
            ? [.. headers, .. markers, .. "journal"u8, .. Stream(Int16s(Enumerable.Range(0, 101))),
                .. Stream([.. Enumerable.Range(0, 25).SelectMany(i => BitConverter.GetBytes((double)-i))])]
            : [.. headers, .. Enumerable.Range(0, 101)
                .SelectMany(i => Short(i).Concat(i % 4 == 0 && i < 100 ? Real(-i / 4) : [])), .. markers];
    }

    private static byte[] Block(int size, params (int At, byte[] Bytes)[] fields)
    {
        var block = new byte[size];
        foreach (var (at, bytes) in fields)
            bytes.CopyTo(block, at);
        return block;
    }

    private static byte[] Deflate(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Optimal))
            stream.Write(bytes);
        return packed.ToArray();
    }
}
