using VascNotebooks.Formats;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Formats.Binary.SampleFiles;

namespace VascNotebooks.Tests.Formats.Binary;

public sealed class EdfReaderTests : IDisposable
{
    private static readonly string[] Interrupted = ["+0.25||;", "+2.25||;", "+10.25||;+11.25|back|;", "+12.25||;"];
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("EDF+C")]
    [InlineData("BDF+C")]
    public void Two_second_records_give_the_right_rate_and_a_dummy_channel_is_skipped(string kind)
    {
        var recording = Load(Edf(kind: kind));

        var ecg = recording.Signals.Single();
        Assert.Equal(("ECG", "µV", 5), (ecg.Name, ecg.Unit, ecg.RateHz));
        Assert.Equal(Enumerable.Range(0, 40).Select(i => i / 2.0), ecg.Samples);
        Assert.Equal([new Marker("cold", 2.5, 1.5), new Marker("left hand", 2.5, 1.5)], recording.Events.ToArray());
        Assert.Equal(new DateTime(2021, 3, 2, 23, 59, 58), recording.StartTime);
        Assert.Contains("'dummy' is left out", recording.Warnings.Single());
    }

    [Fact]
    public void A_discontinuous_file_has_gaps_and_counts_time_from_its_first_sample()
    {
        var recording = Load(Edf(Interrupted, "EDF+D"));

        var ecg = recording["ECG"];
        Assert.Equal((70, 30, 9.5, 10), (ecg.Length, ecg.CountMissing(), ecg[19], ecg[50]));
        Assert.Equal(new Marker("back", 11), recording.Events.Single());
        Assert.Equal(new DateTime(2021, 3, 2, 23, 59, 58, 250), recording.StartTime);
    }

    [Fact]
    public void A_span_of_a_discontinuous_file_keeps_its_times()
    {
        var ecg = Load(Edf(Interrupted, "EDF+D"), new LoadOptions { FromS = 11, ToS = 12.4 })["ECG"];

        Assert.Equal((11, 12.5, 7), (ecg.StartS, ecg[0], ecg.Length));
    }

    [Theory]
    [InlineData("99999999", 40, "holds 4 of the 99999999")]
    [InlineData("-1", 40, "not closed")]
    [InlineData("3", 30, "goes on")]
    public void A_wrong_count_of_records_gives_a_warning(string records, int samples, string warning)
    {
        var recording = Load(Edf(records: records));

        Assert.Equal(samples, recording["ECG"].Length);
        Assert.Contains(warning, recording.Warnings[0]);
    }

    [Fact]
    public void A_jump_in_a_file_that_calls_itself_continuous_gives_a_warning() =>
        Assert.Contains("says otherwise", Load(Edf(Interrupted)).Warnings[^1]);

    [Fact]
    public void A_withheld_date_gives_no_start_time() => Assert.Null(Load(Edf(startdate: "X")).StartTime);

    [Fact]
    public void A_gap_too_long_to_hold_is_refused() =>
        Assert.Contains("--from", Assert.Throws<InputException>(() => Load(Edf(["+0||;", "+999999999||;"], "EDF+D"))).Message);

    [Fact]
    public void The_status_channel_of_a_BDF_file_gives_triggers()
    {
        var bytes = Edf(["+0||;"], "BDF+C");
        "Status"u8.CopyTo(bytes.AsSpan(256));

        Assert.Equal(Enumerable.Range(1, 9).Select(i => new Marker($"trigger {i}", i / 5.0)), Load(bytes).Events);
    }

    // The name has no ending, so the format must be recognised by content.
    private Recording Load(byte[] bytes, LoadOptions options = null) => RecordingFile.Load(folder.Write("night", bytes), options);
}
