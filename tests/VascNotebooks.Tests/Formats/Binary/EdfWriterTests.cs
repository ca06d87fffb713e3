using System.Diagnostics;
using System.Text.Json.Nodes;
using VascNotebooks.Formats;
using VascNotebooks.Formats.Edf;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Formats.Binary;

public sealed class EdfWriterTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Target => folder.PathOf("out.edf");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(250, 250, 4)]
    [InlineData(360, 360, 2.825)]
    [InlineData(2000, 3.90625, 7.3)]
    [InlineData(249.89, 62.4725, 9)]
    [InlineData(99.98734212, 99.98734212, 30)]
    [InlineData(125, 1 / 60.0, 180)]
    public void Mixed_and_fractional_rates_come_back(double fastHz, double slowHz, double durationS)
    {
        Signal[] signals = [Wave("fast", fastHz, durationS), Wave("slow", slowHz, durationS)];

        foreach (var (written, read) in signals.Zip(RoundTrip(new Recording(signals)).Signals))
        {
            Assert.Equal(written.RateHz, read.RateHz, 1e-7 * written.RateHz);
            AssertSameValues(written, read);
        }
    }

    [Fact]
    public void No_gain_or_offset_is_clipped()
    {
        var random = new Random(1);
        double Magnitude() => (random.Next(2) * 2 - 1) * Math.Pow(10, random.NextDouble() * 24 - 12);
        Signal[] signals = [.. Enumerable.Range(0, 200)
            .Select(i => (Gain: i % 10 == 0 ? 0 : Magnitude(), Offset: i % 3 == 0 ? 0 : Magnitude()))
            .Select(scale => Wave("x", 10, 10).Map(value => value * scale.Gain + scale.Offset))];

        Assert.All(signals.Zip(RoundTrip(new Recording(signals)).Signals), pair => AssertSameValues(pair.First, pair.Second));
    }

    [Fact]
    public void Names_units_gaps_events_the_clock_and_the_simulated_label_come_back()
    {
        var recording = Described();

        var read = RoundTrip(recording);

        Assert.Equal(
            recording.Signals.Select(signal => (signal.Name, signal.Unit)), read.Signals.Select(signal => (signal.Name, signal.Unit)));
        Assert.All(recording.Signals.Zip(read.Signals), pair => AssertSameValues(pair.First, pair.Second));
        Assert.Equal(recording.Events.ToArray(), read.Events.ToArray());
        Assert.Equal((recording.StartTime, true), (read.StartTime, read.IsSimulated));
        Assert.Empty(read.Warnings);
    }

    // The fixture was written from Described() when the free-text fields had their first form.
    [Fact]
    public void A_file_of_version_1_still_opens()
    {
        var read = RecordingFile.Load(SampleFiles.Fixture("export-1.edf"));

        Assert.Equal(Described().Events.ToArray(), read.Events.ToArray());
        Assert.All(Described().Signals, signal => AssertSameValues(signal, read[signal.Name]));
    }

    [Fact]
    public void A_file_of_a_later_version_is_refused()
    {
        using var scratch = new TempFolder();
        byte[] bytes = File.ReadAllBytes(SampleFiles.Fixture("export-1.edf"));
        bytes[bytes.AsSpan().IndexOf("VascNotebooks_1"u8) + "VascNotebooks_".Length] = (byte)'2';

        Assert.Contains("VascNotebooks_2", Assert.Throws<InputException>(() => RecordingFile.Load(scratch.Write("a.edf", bytes))).Message);
    }

    [Fact]
    public void A_slice_starts_at_a_sample_of_every_channel_and_keeps_its_clock()
    {
        var start = new DateTime(2020, 1, 1);
        var whole = new Recording(Wave("fast", 100, 9), Wave("slow", 4, 9)) { StartTime = start, Events = [new Marker("cold", 5)] };

        var read = RoundTrip(whole.Slice(3.1, 8));

        Assert.Equal((start.AddSeconds(3), 2), (read.StartTime, read.Events.Single().StartS));
        Assert.Equal((10, 1), (read["fast"].CountMissing(), read["slow"].CountMissing()));
        Assert.Equal(whole["slow"][13], read["slow"][1], 1e-4);
    }

    [Fact]
    public void Many_events_at_one_time_all_fit()
    {
        Marker[] events = [.. Enumerable.Range(0, 300).Select(i => new Marker($"event {i}", 3.9))];

        Assert.Equal(events, RoundTrip(new Recording(Wave("x", 10, 4)) { Events = [.. events] }).Events);
    }

    [Fact]
    public void Channels_between_each_others_samples_are_refused_and_nothing_is_written()
    {
        var recording = new Recording(Wave("a", 100, 1), Wave("b", 100, 1).Shift(0.005));

        Assert.Contains("0.005 s", Assert.Throws<InputException>(() => EdfWriter.Write(recording, Target)).Message);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void BioSig_reads_the_same_rates_and_values()
    {
        var recording = new Recording(Wave("ECG", 250, 4), Wave("ABP", 250, 4).Map(value => 90 + 30 * value))
        {
            Events = [new Marker("cold", 1.5)],
        };
        EdfWriter.Write(recording, Target);

        var header = JsonNode.Parse(BioSig("-JSON", Target));
        BioSig("-CSV", Target, folder.PathOf("out.csv"));

        Assert.Equal((250, 1.5), ((double)header["Samplingrate"], (double)header["EVENT"][0]["POS"]));
        var columns = RecordingFile.Load(folder.PathOf("out.csv"), new LoadOptions { RateHz = 250 }).Signals;
        Assert.All(recording.Signals.Index(), channel => AssertSameValues(channel.Item, columns[channel.Index]));
    }

    private static string BioSig(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(Require.Program("save2gdf"), arguments) { RedirectStandardOutput = true });
        return process.StandardOutput.ReadToEnd();
    }

    private static Recording Described() => new Recording(
        Wave("x", 8, 4.5).Rename("EDA – left hand, filtered", "µS").Map(value => value > 0.9 ? double.NaN : value),
        Wave("EDF Annotations", 2, 3), Wave("=1+1", 1, 2).Map(_ => double.NaN))
    {
        StartTime = new DateTime(2704, 5, 4, 10, 44, 18, 529),
        Events = [new Marker("Kälte", 0.125, 2) { Note = "4 °C" }, new Marker("after the end", 99)],
    }.AsSimulated();

    private static Signal Wave(string name, double rateHz, double durationS) =>
        new(Enumerable.Range(0, (int)(rateHz * durationS)).Select(i => Math.Sin(0.37 * i)), rateHz, name);

    // Half a step of 16 bits, and what rounding the range to eight characters, or printing six digits, may add.
    private static void AssertSameValues(Signal written, Signal read)
    {
        var (min, max) = (Finite.Min(written.Samples), Finite.Max(written.Samples));
        var tolerance = (max - min) / 100_000 + 5e-6 * Math.Abs(max);
        Assert.Equal(written.Samples, read.Samples, (x, y) => x.Equals(y) || Math.Abs(x - y) <= tolerance);
    }

    private Recording RoundTrip(Recording recording)
    {
        EdfWriter.Write(recording, Target);
        return RecordingFile.Load(Target);
    }
}
