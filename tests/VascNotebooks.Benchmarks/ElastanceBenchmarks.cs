using BenchmarkDotNet.Attributes;
using VascNotebooks.Elastance;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Benchmarks;

/// <summary>A simulated sweep of 80 s at 1 kHz, from loaded signals to the curve with its intervals.</summary>
[MemoryDiagnoser]
public class ElastanceBenchmarks
{
    private readonly Recording sweep = ProbeSimulator.Simulate().Recording;

    [Benchmark]
    public ElastanceCurve LockIn() => WallElastance.Estimate(sweep);

    [Benchmark]
    public ElastanceCurve LockInWithoutEcg() => WallElastance.Estimate(new Recording(sweep["force"], sweep["displacement"]));

    [Benchmark]
    public ElastanceCurve MultipleFrequency() => WallElastance.Estimate(sweep, new ElastanceOptions { Method = ElastanceMethod.Multiple });
}
