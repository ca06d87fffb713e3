using System.Text;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Formats.Binary.SampleFiles;

namespace VascNotebooks.Tests.Formats.Binary;

public sealed class WfdbTests : IDisposable
{
    private const double Missing = double.NaN;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The bytes are packed by the rules of signal(5). Each packed format ends in a partial group.
    [Theory]
    [InlineData(8, "01FD05", new[] { 1.0, -2, 3 })]
    [InlineData(16, "0100FEFF0080", new[] { 1, -2, Missing })]
    [InlineData(24, "010000FEFFFF000080", new[] { 1, -2, Missing })]
    [InlineData(32, "01000000FEFFFFFF00000080", new[] { 1, -2, Missing })]
    [InlineData(61, "0001FFFE8000", new[] { 1, -2, Missing })]
    [InlineData(80, "817E00", new[] { 1, -2, Missing })]
    [InlineData(160, "0180FE7F0000", new[] { 1, -2, Missing })]
    [InlineData(212, "01F0FE0008FF2301", new[] { 1, -2, Missing, 255, 291 })]
    [InlineData(310, "0218FC870004", new[] { 1, -2, -509, Missing })]
    [InlineData(311, "01F83F200002", new[] { 1, -2, -509, Missing })]
    public void Each_format_gives_its_samples_down_to_the_last(int format, string bytes, double[] expected)
    {
        folder.Write("r.dat", Convert.FromHexString(bytes));

        Assert.Equal(expected, Load($"r 1 100\nr.dat {format} 1").Signals[0].Samples);
    }

    [Fact]
    public void Samples_per_frame_skew_offset_and_baseline_are_honoured()
    {
        folder.Write("r.dat", [9, 9, 9, .. Int16s([10, 12, 100, 14, 16, 200, 18, 20, 300])]);

        var recording =
            Load("r 2 10/1000(5) 3 8:26:04.5 26/10/1994\nr.dat 16x2+3 2(10)/mmHg 16 0 0 0 0 ABP\nr.dat 16:1+3 100 16 100 0 0 0 lead II");

        Assert.Equal([0, 1, 2, 3, 4, 5], recording["ABP"].Samples.ToArray());
        Assert.Equal([1, 2, Missing], recording["lead II"].Samples.ToArray());
        Assert.Equal([(20, "mmHg"), (10, "mV")], recording.Signals.Select(signal => (signal.RateHz, signal.Unit)));
        Assert.Equal(new DateTime(1994, 10, 26, 8, 26, 4, 500), recording.StartTime);
    }

    [Fact]
    public void Each_segment_is_scaled_by_its_own_header()
    {
        folder.Write("layout.hea", "layout 2 10 0\n~ 0 1/mV 8 0 0 0 0 II\n~ 0 1 8 0 0 0 0 ABP");
        folder.Write("a.hea", "a 1 10 2\nr.dat 16 2/mV 16 0 0 0 0 II");
        folder.Write("b.hea", "b 2 10 2\nr.dat 16 4/mmHg 16 0 0 0 0 ABP\nr.dat 16 0.001/uV 16 0 0 0 0 II");
        folder.Write("r.dat", Int16s([4, 8, 12, 16]));

        var recording = Load("r/5 2 10 6\nlayout 0\na 2\n~ 1\nb 2\nlost 1");

        Assert.Equal([2, 4, Missing, 8, 16, Missing], recording["II"].Samples.ToArray());
        Assert.Equal([Missing, Missing, Missing, 1, 3, Missing], recording["ABP"].Samples.ToArray());
        Assert.Equal("mmHg", recording["ABP"].Unit);
        Assert.Contains("'lost' is absent", recording.Warnings.Single());
    }

    [Theory]
    [InlineData("r", "N")]
    [InlineData("r.hea", "N")]
    [InlineData("r_waves.dat", "N")]
    [InlineData("r.qrs", "V")]
    public void A_record_opens_by_any_of_its_files(string name, string firstEvent)
    {
        folder.Write("r_waves.dat", Int16s([1, 2]));
        folder.Write("r.hea", "r 1 100\nr_waves.dat 16 1");
        folder.Write("r.atr", Int16s([1 << 10, 0]));
        folder.Write("r.qrs", Int16s([5 << 10, 0]));

        var recording = RecordingFile.Load(folder.PathOf(name));

        Assert.Equal((2, firstEvent), (recording.Signals[0][1], recording.Events.Single().Label));
    }

    [Fact]
    public void Annotations_keep_their_own_clock_symbols_long_steps_and_notes()
    {
        static byte[] Aux(string text) =>
            [.. Int16s([63 << 10 | text.Length]), .. Encoding.Latin1.GetBytes(text.PadRight((text.Length + 1) / 2 * 2, '\0'))];
        folder.Write("r.dat", Int16s([1]));
        folder.Write("r.atr", [
            .. Int16s([22 << 10]), .. Aux("## time resolution: 1000"), .. Int16s([22 << 10]), .. Aux("42 k a symbol of its own"),
            .. Int16s([28 << 10 | 500, 61 << 10 | 3]), .. Aux("5 µg"), .. Int16s([59 << 10, 1, 0, 42 << 10 | 4, 0])]);

        Assert.Equal([new Marker("+", 0.5) { Note = "5 µg" }, new Marker("k", 66.04)], Load("r 1 100\nr.dat 16 1").Events.ToArray());
    }

    [Theory]
    [InlineData("iso-8859-1")]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_header_reads_the_same_however_it_was_saved(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        folder.Write("r.dat", Int16s([207]));
        var header =
            folder.Write("r.hea", [.. encoding.Preamble, .. encoding.GetBytes("# note\r\n\r\n r\t1  100\r\nr.dat 16 10.0/µV \r\n")]);

        Assert.Equal((20.7, "µV"), RecordingFile.Load(header).Signals.Select(signal => (signal[0], signal.Unit)).Single());
    }

    [Theory]
    [InlineData("r 1 100 999999999999\nr.dat 16 1", "holds 2 of the 999999999999")]
    [InlineData("r 1 100 2\nr.dat 16 1 16 0 1 4", "checksum")]
    [InlineData("r 1 100 2\nr.dat 16 0", "not calibrated")]
    [InlineData("r 1\nr.dat 16 1", "250 Hz")]
    public void A_doubtful_record_gives_its_samples_with_a_warning(string header, string warning)
    {
        folder.Write("r.dat", Int16s([1, 2]));

        var recording = Load(header);

        Assert.Equal(2, recording.Signals[0].Length);
        Assert.Contains(warning, recording.Warnings.Single());
    }

    [Theory]
    [InlineData("r 1 100\n../r.dat 16", "not inside")]
    [InlineData("r 1 100\n/r.dat 16", "not inside")]
    [InlineData("r 1 100\nC:\\r.dat 16", "not inside")]
    [InlineData("r/1 1 100\nsub/../../r 5", "not inside")]
    [InlineData("r/1 1 100\nr 5", "segments of its own")]
    [InlineData("r 1 100\nr.dat 17", "17 is not")]
    [InlineData("r 1 100\nr.dat 16 20,7", "'20,7'")]
    [InlineData("r 2 100\nr.dat 16", "2 signals, but 1")]
    [InlineData("r 1 100\nabsent.dat 16", "'absent.dat' is absent")]
    [InlineData("r/2 1 100\npart 1\n~ 999999999", "--from and --to")]
    public void A_wrong_header_is_refused_with_the_cause(string header, string message)
    {
        folder.Write("r.dat", Int16s([1]));
        folder.Write("part.hea", "part 1 100\nr.dat 16");

        Assert.Contains(message, Assert.Throws<InputException>(() => Load(header)).Message);
    }

    [Theory]
    [InlineData(0, 40_000)]
    [InlineData(30_001, 31_000)]
    public void FLAC_from_the_reference_encoder_decodes_exactly(int from, int to)
    {
        File.Copy(Fixture("stereo.flac"), folder.PathOf("r.dat"));
        var indices = Enumerable.Range(from, to - from).ToArray();
        static double First(long n) => (int)(3000 * Math.Sin(0.02 * n)) + (n * n * 7919 >> 5) % 41;

        var recording = Load("r 2 1\nr.dat 516 1\nr.dat 516 1", new LoadOptions { FromS = from, ToS = to });

        Assert.Equal(indices.Select(n => First(n)), recording.Signals[0].Samples);
        Assert.Equal(indices.Select(n => First(n) + n % 7), recording.Signals[1].Samples);
    }

    [Fact]
    public void A_damaged_FLAC_frame_becomes_a_gap_and_the_rest_keeps_its_place()
    {
        var bytes = File.ReadAllBytes(Fixture("stereo.flac"));
        folder.Write("r.dat", bytes);
        var whole = Load("r 2 1\nr.dat 516 1\nr.dat 516 1").Signals[0];
        bytes[20_000] ^= 1;
        folder.Write("r.dat", bytes);

        var damaged = RecordingFile.Load(folder.PathOf("r.hea"));

        Assert.Equal((1024, whole[39_999]), (damaged.Signals[0].CountMissing(), damaged.Signals[0][39_999]));
        Assert.Contains("1024 samples", damaged.Warnings.Single());
    }

    private Recording Load(string header, LoadOptions options = null) => RecordingFile.Load(folder.Write("r.hea", header), options);
}
