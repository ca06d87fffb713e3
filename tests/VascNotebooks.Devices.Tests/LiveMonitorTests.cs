using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;
using VascNotebooks.Transit;

namespace VascNotebooks.Devices.Tests;

public sealed class LiveMonitorTests : IDisposable
{
    private static readonly PainScale Scale = new(1.5, 0.5);
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_live_measures_follow_the_simulated_truth()
    {
        var played = CardiovascularSimulator.Simulate(new()
        {
            DurationS = 50,
            RateHz = 250,
            BetaFactorAt = time => 1 + 0.5 * Math.Clamp((time - 22) / 4, 0, 1),
        });

        var live = new LiveMonitor(Played(played.Recording), Scale).Measure();

        SimulatedBeat[] last = [.. played.Beats.Where(beat => beat.TimeS > 40)];
        Assert.Equal(60 * (last.Length - 1) / (last[^1].TimeS - last[0].TimeS), live.HeartRateBpm, 1.0);
        Assert.Equal(TransitTimes.Measure(played.Recording.Slice(30, 50)).Sites[0].MedianPatMs, live.PatMs, 3.0);
        Assert.Equal(0.6, live.Beta, 0.03);
        Assert.Equal(1.5, live.BetaN, 0.06);
        Assert.Equal(20 / (1 + Math.Exp(1.5 / Math.Sqrt(0.5))), live.Enrs, 0.3);
        Assert.Equal(["ECG", "ABP", "PPG"], live.Qualities.Where(channel => channel.Quality > 0.8).Select(channel => channel.Channel));
    }

    [Fact]
    public void There_is_no_enrs_before_the_baseline_is_over()
    {
        var played = CardiovascularSimulator.Simulate(new() { DurationS = 12, RateHz = 250 }).Recording;

        var live = new LiveMonitor(Played(played), Scale).Measure();

        Assert.Equal(0.4, live.Beta, 0.03);
        Assert.Equal([double.NaN, double.NaN], [live.BetaN, live.Enrs]);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(5)]
    public void Noise_or_too_low_a_rate_gives_no_number(double rateHz)
    {
        var random = new SeededRandom(1);
        var noise = new Recording(((string[])["ECG", "ABP", "PPG"]).Select(name =>
            new Signal(Enumerable.Range(0, (int)(25 * rateHz)).Select(_ => random.Normal(80, 5)), rateHz, name)));

        var live = new LiveMonitor(Played(noise), Scale).Measure();

        Assert.All([live.HeartRateBpm, live.PatMs, live.Beta, live.Enrs], value => Assert.True(double.IsNaN(value)));
        Assert.DoesNotContain(live.Qualities, channel => channel.Quality > 0.2);
    }

    private Recorder Played(Recording recording)
    {
        var options = Demo.Options(folder, null);
        var recorder = Recorder.Start(options with { Demo = options.Demo with { Recording = recording } });
        recorder.Wait();
        return recorder;
    }
}
