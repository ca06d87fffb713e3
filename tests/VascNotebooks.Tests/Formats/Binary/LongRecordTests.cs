using System.Globalization;
using VascNotebooks.Formats;
using VascNotebooks.Formats.Edf;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Formats.Binary;

public sealed class LongRecordTests : IDisposable
{
    private const int RateHz = 50, Samples = 24 * 3600 * RateHz;
    private const string ReadCounter = "/proc/thread-self/io";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("day.hea")]
    [InlineData("day.edf")]
    public void A_day_loads_in_the_memory_of_its_samples_and_a_span_without_reading_the_rest(string name)
    {
        var path = WriteDay(name);
        var span = new LoadOptions { FromS = 80_000, ToS = 80_060 };
        var before = GC.GetAllocatedBytesForCurrentThread();
        var whole = RecordingFile.Load(path);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, Samples * sizeof(double), Samples * sizeof(double) * 1.1);
        Assert.Equal(
            whole.Signals[0].Slice(span.FromS, span.ToS).Samples.ToArray(), RecordingFile.Load(path, span).Signals[0].Samples.ToArray());

        before = BytesRead();
        RecordingFile.Load(path, span);
        Assert.InRange(BytesRead() - before, 60 * RateHz * sizeof(short), Samples * sizeof(short) / 30);
    }

    private static long BytesRead() => File.Exists(ReadCounter)
        ? long.Parse(File.ReadLines(ReadCounter).First().Split(' ')[1], CultureInfo.InvariantCulture)
        : throw Xunit.Sdk.SkipException.ForSkip("This system does not count the bytes that a thread reads.");

    private string WriteDay(string name)
    {
        var bytes = new byte[Samples * sizeof(short)];
        new Random(1).NextBytes(bytes);
        folder.Write("day.dat", bytes);
        var header = folder.Write("day.hea", $"day 1 {RateHz} {Samples}\nday.dat 16 200");
        if (name == "day.edf")
            EdfWriter.Write(new Recording(RecordingFile.Load(header).Signals), folder.PathOf(name));
        return folder.PathOf(name);
    }
}
