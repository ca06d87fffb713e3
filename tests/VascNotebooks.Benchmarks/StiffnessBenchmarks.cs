using BenchmarkDotNet.Attributes;
using VascNotebooks.Beats;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Benchmarks;

/// <summary>Five simulated minutes, about 350 beats.</summary>
[MemoryDiagnoser]
public class StiffnessBenchmarks
{
    private Recording recording;
    private WallSignals filtered;
    private BeatWindow[] windows;

    [Params(250, 1000)]
    public int RateHz { get; set; }

    [Params(BetaMethod.TwoStep, BetaMethod.Direct)]
    public BetaMethod Method { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        recording = CardiovascularSimulator.Simulate(new() { DurationS = 300, RateHz = RateHz, PpgDelayS = 0.95 }).Recording;
        filtered = WallSignals.Prepare(recording["ABP"], recording["PPG"], 15);
        windows = BeatWindow.Between(RPeaks.Find(recording["ECG"]));
    }

    /// <summary>From loaded signals: R peaks, filters, the lag and every beat.</summary>
    [Benchmark]
    public BetaSeries WholeEstimate() => Beta.Estimate(recording, new BetaOptions { Method = Method });

    [Benchmark]
    public int BeatFitsAlone() => Beta.FitBeats(filtered, windows, 0.95, new BetaOptions { Method = Method }).Length;
}
