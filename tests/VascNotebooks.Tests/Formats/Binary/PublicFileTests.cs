using System.Text.Json;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Formats.Binary;

/// <summary>Files that other programs wrote, against the values that wfdb-python, bioread and MNE read from them.</summary>
public class PublicFileTests
{
    private static Recording Load(string path) => RecordingFile.Load(path);

    [Theory]
    [InlineData("wfdb/")]
    [InlineData("edf/")]
    [InlineData("acq/")]
    public void Every_channel_matches_the_reference_readers(string folder)
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(Require.SharedData("formats/expected.json")));
        JsonProperty[] files = [.. expected.RootElement.EnumerateObject().Where(file => file.Name.StartsWith(folder, StringComparison.Ordinal))];
        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            Recording recording = Load(Require.SharedData($"formats/{file.Name}"));
            Assert.Equal(file.Value.GetArrayLength(), recording.Signals.Length);
            foreach ((JsonElement channel, Signal signal) in file.Value.EnumerateArray().Zip(recording.Signals))
                AssertMatches(channel, signal);
            Assert.DoesNotMatch("cut|damaged|checksum|left out", string.Concat(recording.Warnings));
        });
    }

    [Fact]
    public void Record_101_has_the_beats_that_the_database_directory_lists()
    {
        Recording recording = Load(Require.SharedData("mitdb/101.hea"));

        Assert.Equal([1860, 3, 2], "NAQ".Select(symbol => recording.Events.Count(marker => marker.Label == $"{symbol}")));
        Assert.Equal(("+", "(N"), (recording.Events[0].Label, recording.Events[0].Note));
        Assert.Empty(recording.Warnings);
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
