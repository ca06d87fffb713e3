using System.Collections.Immutable;
using VascNotebooks.Numerics;

namespace VascNotebooks.Devices.Tests;

public class DecoderPropertyTests
{
    private const int Cases = 100;

    public static TheoryData<DeviceProtocol> Protocols => [.. Enum.GetValues<DeviceProtocol>()];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Any_split_of_the_bytes_decodes_alike(DeviceProtocol protocol)
    {
        var clean = Wire.Numbered(protocol, 0, 120);
        foreach (var random in Seeds())
        {
            var bytes = clean.ToList();
            for (var fault = 0; fault < 4; fault++)
            {
                var at = random.Index(bytes.Count - 40);
                bytes.RemoveRange(at, random.Index(40));
                bytes.InsertRange(at, random.Index(20) == 0 ? Enumerable.Repeat((byte)'7', 5000) : Garbage(random, random.Index(40)));
            }

            var whole = Wire.Decoder(protocol).Decode([.. bytes]);
            var (decoder, pieces, longest) = (Wire.Decoder(protocol), new List<double[]>(), 1 << random.Index(8));
            for (int at = 0, length; at < bytes.Count; at += length)
                pieces.AddRange(decoder.Decode([.. bytes.GetRange(at, length = Math.Min(1 + random.Index(longest), bytes.Count - at))]));

            Assert.True(whole.Length > 50);
            Assert.True(whole.SelectMany(row => row).SequenceEqual(pieces.SelectMany(row => row)));
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void After_garbage_every_frame_but_the_first_is_decoded(DeviceProtocol protocol)
    {
        byte[] before = Wire.Numbered(protocol, 0, 20), after = Wire.Numbered(protocol, 20, 30);
        foreach (var random in Seeds())
        {
            var cut = random.Index(before.Length);

            var rows = Wire.Decoder(protocol).Decode([.. before[..cut], .. Garbage(random, 1 + random.Index(600)), .. after]);

            Assert.Equal(Wire.Count(22, 29), rows.Channel(0).TakeLast(29));
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Noise_alone_gives_no_frame(DeviceProtocol protocol) =>
        Assert.Empty(Wire.Decoder(protocol).Decode(Garbage(new SeededRandom(1), 200_000)));

    [Fact]
    public void A_line_without_an_end_takes_no_memory_and_costs_one_sample()
    {
        var (decoder, digits) = (Wire.Decoder(DeviceProtocol.Lines), Enumerable.Repeat((byte)'1', 1 << 20).ToArray());
        decoder.Decode(Wire.Numbered(DeviceProtocol.Lines, 0, 3));

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var megabyte = 0; megabyte < 200; megabyte++)
            decoder.Decode(digits);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
        Assert.Equal([double.NaN, 5], decoder.Decode([(byte)'\n', .. Wire.Numbered(DeviceProtocol.Lines, 4)]).Channel(0));
    }

    [Fact]
    public void A_users_decoder_records_like_the_kits_own()
    {
        using var folder = new TempFolder();
        var port = new ScriptedPort().Send([9, 0xFF, 1, 0xFF, 2, 0xFF, 3, 0xFF, 4]);

        var take = port.Record(folder, new RecordOptions("test") { Decoder = () => new OneByteDecoder(), DurationS = 0.3 });

        Assert.Equal([1, 2, 3], take.Load()["pulse"].Samples.ToArray());
        Assert.Equal("SE"u8.ToArray(), port.Commands);
    }

    [Fact]
    public void A_users_decoder_that_finds_nothing_cannot_fill_memory_or_hang()
    {
        var decoder = new OneByteDecoder { IsStuck = true };
        Assert.Empty(decoder.Decode(new byte[10 * DeviceDecoder.BufferBytes]));

        decoder.IsStuck = false;

        Assert.Equal([[7]], decoder.Decode([0xFF, 7]));
    }

    private static IEnumerable<SeededRandom> Seeds() => Enumerable.Range(0, Cases).Select(seed => new SeededRandom(seed));

    private static byte[] Garbage(SeededRandom random, int length) => [.. Enumerable.Range(0, length).Select(_ => (byte)random.Index(256))];

    private sealed class OneByteDecoder : DeviceDecoder
    {
        public bool IsStuck { get; set; }

        public override ImmutableArray<DeviceChannel> Channels => [new("pulse")];

        public override double? RateHz => 10;

        public override ImmutableArray<byte> StartCommands => [(byte)'S'];

        public override ImmutableArray<byte> StopCommands => [(byte)'E'];

        protected override int Read(ArraySegment<byte> bytes)
        {
            if (IsStuck || bytes.Count < 2)
                return 0;
            if (bytes[0] != 0xFF)
                return 1;
            Emit(bytes[1]);
            return 2;
        }
    }
}
