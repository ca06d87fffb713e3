using BenchmarkDotNet.Attributes;
using VascNotebooks.Complexity;
using VascNotebooks.Learning;
using VascNotebooks.Numerics;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;

namespace VascNotebooks.Benchmarks;

[MemoryDiagnoser]
public class EntropyBenchmarks
{
    private readonly double[] small = Noise(120), medium = Noise(4000), large = Noise(30_000), wide = Noise(120, sd: 30);
    private readonly string labels = Path.Combine(Repository.SharedData, "stress-wearable", "labels.csv");

    [Benchmark(Description = "SampEn, N = 120")]
    public double SampEn120() => Entropy.Sample(small);

    [Benchmark(Description = "SampEn, N = 4,000")]
    public double SampEn4000() => Entropy.Sample(medium);

    [Benchmark(Description = "SampEn, N = 30,000")]
    public double SampEn30000() => Entropy.Sample(large);

    [Benchmark(Description = "Entropy profile, N = 120")]
    public EntropyProfile Profile120() => Entropy.Profile(small);

    [Benchmark(Description = "Entropy profile, N = 120, SD 30")]
    public EntropyProfile WideProfile120() => Entropy.Profile(wide);

    /// <summary>On stress-wearable where it is present, and otherwise on a simulated study of about its size.</summary>
    [Benchmark(Description = "Features and validation, 35 subjects")]
    public TrainingReport FeaturesAndValidation()
    {
        return Classifier.Train(File.Exists(labels)
            ? PpgFeatures.Extract(StudyFile.Load(labels))
            : PpgFeatures.Extract(
                StressStudySimulator.Simulate(new() { Subjects = 35, Wavelengths = 1, RateHz = 64 }).Study,
                new FeatureOptions { StepS = 30 }));
    }

    private static double[] Noise(int count, double sd = 1)
    {
        var random = new SeededRandom(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.Normal(0, sd))];
    }
}
