using System.Text.Json;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Formats.Binary;

/// <summary>Files that other programs wrote, against the values that wfdb-python, bioread and MNE read from them.</summary>
public class PublicFileTests
{
    [Theory]
    [InlineData("wfdb/")]
    [InlineData("edf/")]
    [InlineData("acq/")]
    public void Every_channel_matches_the_reference_readers(string folder)
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(Require.SharedData("formats/expected.json")));
        JsonProperty[] files = [.. expected.RootElement.EnumerateObject()
            .Where(file => file.Name.StartsWith(folder, StringComparison.Ordinal))];
        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            Recording recording = RecordingFile.Load(Require.SharedData($"formats/{file.Name}"));
            Assert.Equal(file.Value.GetArrayLength(), recording.Signals.Length);
            foreach ((JsonElement channel, Signal signal) in file.Value.EnumerateArray().Zip(recording.Signals))
                AssertMatches(channel, signal);
            Assert.DoesNotMatch("cut|damaged|checksum|left out", string.Concat(recording.Warnings));
        });
    }

    [Fact]
    public void Record_101_has_the_beats_that_the_database_directory_lists()
    {
        Recording recording = RecordingFile.Load(Require.SharedData("mitdb/101.hea"));

        Assert.Equal([1860, 3, 2], "NAQ".Select(symbol => recording.Events.Count(marker => marker.Label == $"{symbol}")));
        Assert.Equal(("+", "(N"), (recording.Events[0].Label, recording.Events[0].Note));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Every_other_binary_file_opens()
    {
        string[] paths = [.. Directory.GetFiles(Require.SharedData("formats/wfdb"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) is not ("LICENSE.upstream" or "huge.qrs" or "3234460_layout.hea"))
            .Where(path => !path.Contains("constant", StringComparison.Ordinal))
            .Concat(Directory.GetFiles(Require.SharedData("scg")))];

        Assert.All(paths, path => Assert.NotEqual(0, RecordingFile.Load(path, new LoadOptions { RateHz = 5000 }).Signals[0].Length));
        Assert.Equal(1e10 / 250, RecordingFile.Load(Require.SharedData("formats/wfdb/huge.qrs")).Events.Single().StartS);
        Assert.Equal(new Marker("Sleep stage W", 0, 30), RecordingFile.Load(Require.SharedData("formats/edf/test_edfann.edf")).Events[0]);
    }

    [Theory]
    [InlineData("acq/physio-3.8.1.acq")]
    [InlineData("acq/physio-5.0.1-c.acq")]
    public void AcqKnowledge_markers_are_at_the_same_times_in_every_revision(string name) => Assert.Equal(
        [("Segment 1", 0), ("Breathe In", 4.309), ("Breathe Out", 6.0995)],
        RecordingFile.Load(Require.SharedData($"formats/{name}")).Events.Take(3).Select(marker => (marker.Label, marker.StartS)));

    [Theory]
    [InlineData("wfdb/03700181.hea")]
    [InlineData("wfdb/binformats.hea")]
    [InlineData("wfdb/mixedsignals.hea")]
    [InlineData("wfdb/041s.hea")]
    [InlineData("wfdb/multi-segment/s25047/s25047-2704-05-04-10-44.hea")]
    [InlineData("edf/test_generator.bdf")]
    [InlineData("edf/test_utf8.edf")]
    [InlineData("acq/physio-5.0.1.acq")]
    [InlineData("acq/physio-3.8.1-c.acq")]
    public void A_span_equals_that_slice_of_the_whole(string name)
    {
        string path = Require.SharedData($"formats/{name}");
        Recording whole = RecordingFile.Load(path);
        var span = new LoadOptions { FromS = whole.EndS * 0.437, ToS = whole.EndS * 0.611 };

        Recording part = RecordingFile.Load(path, span), expected = whole.Slice(span.FromS, span.ToS);

        Assert.Equal(expected.Events.ToArray(), part.Events.ToArray());
        Assert.All(expected.Signals.Zip(part.Signals), pair =>
        {
            Assert.Equal(pair.First.StartS, pair.Second.StartS, 1e-9);
            Assert.True(pair.First.Span.SequenceEqual(pair.Second.Span));
        });
    }

    private static void AssertMatches(JsonElement channel, Signal signal)
    {
        double Number(string key) => channel.GetProperty(key).GetDouble();
        Assert.Equal((channel.GetProperty("name").GetString(), channel.GetProperty("unit").GetString()), (signal.Name, signal.Unit));
        Assert.Equal((Number("samples"), Number("missing")), (signal.Length, signal.CountMissing()));
        Assert.Equal(Number("rate_hz"), signal.RateHz, 1e-9);
        double tolerance = 1e-8 * Math.Max(Math.Abs(Number("min")), Math.Abs(Number("max")));
        Assert.Equal(Number("min"), Finite.Min(signal.Samples), tolerance);
        Assert.Equal(Number("max"), Finite.Max(signal.Samples), tolerance);
        Assert.Equal(Number("mean"), Finite.Mean(signal.Samples), tolerance);
    }
}
