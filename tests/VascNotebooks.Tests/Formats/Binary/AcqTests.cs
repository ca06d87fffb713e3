using VascNotebooks.Formats;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Formats.Binary.SampleFiles;

namespace VascNotebooks.Tests.Formats.Binary;

public sealed class AcqTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(38, false, false)]
    [InlineData(45, false, true)]
    [InlineData(61, true, false)]
    [InlineData(108, true, true)]
    [InlineData(124, false, false)]
    [InlineData(132, true, false)]
    [InlineData(132, false, true)]
    public void Mixed_rates_and_types_are_read_with_their_markers(int revision, bool bigEndian, bool compressed)
    {
        var recording = Load(Acq(revision, bigEndian, compressed));

        Assert.Equal(
            [("ECG", "µV", 100), ("Resp", "µV", 25)], recording.Signals.Select(signal => (signal.Name, signal.Unit, signal.RateHz)));
        Assert.Equal(Enumerable.Range(0, 101).Select(i => 1 + i / 2.0), recording["ECG"].Samples);
        Assert.Equal(Enumerable.Range(0, 25).Select(i => (double)-i), recording["Resp"].Samples);
        Assert.Equal(new Marker("cold", 0.5), recording.Events.Single());
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_header_that_promises_more_than_the_file_has_gives_what_is_there()
    {
        var recording = Load(Acq(45, false, false, ecgLength: int.MaxValue)[..^25]);

        Assert.Equal(101, recording["ECG"].Length);
        Assert.Contains("cut short", recording.Warnings[0]);
    }

    [Fact]
    public void A_compressed_channel_that_fails_its_checksum_is_missing()
    {
        var bytes = Acq(132, true, true);
        bytes[^1] ^= 1;

        var recording = Load(bytes);

        Assert.Equal((0, 25), (recording["ECG"].CountMissing(), recording["Resp"].CountMissing()));
        Assert.Contains("'Resp'", recording.Warnings.Single());
    }

    [Fact]
    public void A_compressed_file_that_claims_too_much_is_refused() =>
        Assert.Contains("limit", Assert.Throws<InputException>(() => Load(Acq(132, true, true, ecgLength: int.MaxValue))).Message);

    private Recording Load(byte[] bytes) => RecordingFile.Load(folder.Write("lab", bytes));
}
