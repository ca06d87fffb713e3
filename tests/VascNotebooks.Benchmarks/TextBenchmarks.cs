using BenchmarkDotNet.Attributes;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Benchmarks;

/// <summary>A 100 MB CSV of simulated noise: time and three channels at 500 Hz, whose samples take 77 MB.</summary>
[MemoryDiagnoser]
public class TextBenchmarks
{
    private const int Rows = 3_200_000;
    private const double RateHz = 500;

    private readonly string folder = Directory.CreateTempSubdirectory("vasc-benchmark").FullName;
    private Recording recording;
    private string csv;

    internal static void WriteCsv(string csv)
    {
        var random = new Random(1);
        double Noise() => 4 * random.NextDouble() - 2;
        File.WriteAllLines(csv, Enumerable.Range(0, Rows)
            .Select(row => Invariant($"{row / RateHz:F3},{Noise():F4},{90 + 20 * Noise():F2},{Noise():F5}"))
            .Prepend("time_s,ECG (mV),ABP (mmHg),PPG"));
    }

    [GlobalSetup]
    public void WriteFiles()
    {
        csv = Path.Combine(folder, "plain.csv");
        WriteCsv(csv);
        recording = RecordingFile.Load(csv);
    }

    [GlobalCleanup]
    public void DeleteFiles() => Directory.Delete(folder, recursive: true);

    [Benchmark]
    public Recording LoadCsv() => RecordingFile.Load(csv);

    [Benchmark]
    public void SaveCsv() => RecordingFile.Save(recording, Path.Combine(folder, "saved.csv"));

    [Benchmark]
    public void SaveParquet() => RecordingFile.Save(recording, Path.Combine(folder, "saved.parquet"));
}
