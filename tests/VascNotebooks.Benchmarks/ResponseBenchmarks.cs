using BenchmarkDotNet.Attributes;
using VascNotebooks.Numerics;
using VascNotebooks.Responses;
using VascNotebooks.Signals;

namespace VascNotebooks.Benchmarks;

/// <summary>Every fit runs on one thread. 10,000 times faster than 5,001 fits of 0.5 s each is 250 ms.</summary>
[MemoryDiagnoser]
public class ResponseBenchmarks
{
    private readonly Stimulus step = Stimulus.Step(onsetS: 60);
    private readonly ResponseOptions withoutIntervals = new() { Resamples = 0 };
    private Signal sampled, beats;

    [GlobalSetup]
    public void Simulate()
    {
        var random = new SeededRandom(1);
        double At(double timeS) => (timeS - 61.5 is > 0 and var since ? since * since * Math.Exp(-since / 1.5) : 0)
            + 0.04 * Math.Sin(0.3 * timeS) + 0.03 * Math.Sin(0.77 * timeS) + random.Normal(0, 0.02);
        sampled = new Signal(Enumerable.Range(0, 30_001).Select(i => At(50 + i / 1000.0)), rateHz: 1000, startS: 50);
        double[] times = [.. Enumerable.Range(0, 70).Select(beat => 40 + 0.86 * beat + random.Uniform(0, 0.06))];
        beats = Spline.Through(times, times.Select(At), rateHz: 10, maxGapS: 5);
    }

    [Benchmark(Description = "Transfer function, 30,001 samples")]
    public ResponseFit Plain() => TransferFunction.Fit(sampled, step, withoutIntervals);

    [Benchmark(Description = "Transfer function, 30,001 samples, through the low-pass")]
    public ResponseFit Filtered() => TransferFunction.Fit(sampled, step, withoutIntervals with { LowPassHz = 0.15 });

    [Benchmark(Description = "Transfer function, 30,001 samples, with intervals")]
    public ResponseFit WithIntervals() => TransferFunction.Fit(sampled, step);

    [Benchmark(Description = "Transfer function, 30 s of beats, with intervals")]
    public ResponseFit OfBeats() => TransferFunction.Fit(beats, step);
}
