using BenchmarkDotNet.Attributes;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Transit;

namespace VascNotebooks.Benchmarks;

[MemoryDiagnoser]
public class TransitBenchmarks
{
    private Recording recording, window;
    private TransitSimulation twoDevices;

    [GlobalSetup]
    public void Simulate()
    {
        var options = new TransitSimulationOptions { DurationS = 300 };
        recording = TransitSimulator.Simulate(options).Recording;
        window = new Recording(recording["ECG"], recording["finger"]).Slice(0, 10);
        twoDevices = TransitSimulator.Simulate(options with { SecondDevice = new SimulatedClock(3, 100) });
    }

    [Benchmark(Description = "Transit times, 5 min at 200 Hz, three sites and pressure")]
    public TransitSeries FiveMinutes() => TransitTimes.Measure(recording);

    [Benchmark(Description = "PAT, a 10 s live window at 200 Hz")]
    public TransitSeries LiveWindow() => TransitTimes.Measure(window);

    [Benchmark(Description = "Tap alignment, 5 min at 200 Hz")]
    public ClockAlignment Taps() => TapAlignment.Align(twoDevices.Recording, twoDevices.SecondDevice);
}
