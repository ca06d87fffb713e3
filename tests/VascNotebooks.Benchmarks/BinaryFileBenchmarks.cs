using BenchmarkDotNet.Attributes;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Benchmarks;

/// <summary>A simulated record of 24 hours, with three 16-bit channels at 250 Hz (130 MB on disk, 518 MB of samples).</summary>
[MemoryDiagnoser]
public class BinaryFileBenchmarks
{
    private const int RateHz = 250, Channels = 3, Frames = 24 * 3600 * RateHz;
    private static readonly LoadOptions FiveMinutes = new() { FromS = 12 * 3600, ToS = 12 * 3600 + 300 };
    private string folder = "";

    [Params("day.hea", "day.edf")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void WriteRecord()
    {
        folder = Directory.CreateTempSubdirectory("vasc").FullName;
        var bytes = new byte[Frames * Channels * sizeof(short)];
        new Random(1).NextBytes(bytes);
        File.WriteAllBytes(Path.Combine(folder, "day.dat"), bytes);
        var header = Path.Combine(folder, "day.hea");
        File.WriteAllLines(header, [Invariant($"day {Channels} {RateHz} {Frames}"), .. Enumerable.Repeat("day.dat 16 200", Channels)]);
        if (Name == "day.edf")
            RecordingFile.Save(RecordingFile.Load(header), Path.Combine(folder, Name));
    }

    [GlobalCleanup]
    public void DeleteRecord() => Directory.Delete(folder, recursive: true);

    [Benchmark]
    public Recording LoadFiveMinutes() => RecordingFile.Load(Path.Combine(folder, Name), FiveMinutes);

    [Benchmark]
    public Recording LoadDay() => RecordingFile.Load(Path.Combine(folder, Name));
}
