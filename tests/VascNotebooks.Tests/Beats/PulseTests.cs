using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Beats.Drawn;

namespace VascNotebooks.Tests.Beats;

public class PulseTests
{
    private static readonly double[] Times = Steady(61.7, 60);

    [Theory]
    [InlineData(64, 40), InlineData(500, -40)]
    public void FeetPeaksAndAmplitudesAreThoseDrawn(double rateHz, double height)
    {
        PulseSeries series = Pulses.Find(Wave.Pulse.Make(Times, 60, rateHz, noise: 0).Map(value => 80 + height * value));
        AssertTimes(Times, series.Pulses.Select(pulse => pulse.FootS), 0.002);
        AssertTimes(Times.Select(time => time + PulseRiseS), series.Pulses.Select(pulse => pulse.PeakS), 0.001);
        Assert.All(series.Pulses, pulse => Assert.Equal(40, pulse.Amplitude, 0.3));
    }

    [Theory]
    [InlineData(40), InlineData(75)]
    public void ATallDicroticWaveIsNoPulse(double bpm)
    {
        double[] times = Steady(bpm, 60);
        AssertTimes(times, Pulses.Find(Render(times, 60, 64, 0.01, (_, t) => Pulse(t, 60 / bpm, dicrotic: 0.65))).Times(), 0.012);
    }

    [Fact]
    public void AnIrregularRhythmKeepsEveryPulse()
    {
        var random = new SeededRandom(5);
        var times = new List<double> { 0.5 };
        while (times[^1] < 118)
            times.Add(times[^1] + random.Uniform(0.55, 1.2));
        PulseSeries series = Pulses.Find(Render([.. times], 120, 125, 0.005,
            (beat, t) => (0.8 + 0.25 * Math.Sin(2.0 * beat)) * Pulse(t, 1)));
        AssertTimes(times, series.Times(), 0.025);
        Assert.True(series.Coverage > 0.95);
    }

    [Fact]
    public void APulseCutByTheEndHasNoPeakAndOneCutByTheStartIsAbsent()
    {
        PulseSeries series = Pulses.Find(Wave.Pulse.Make([-0.03, 1, 2, 3, 4, 4.89], 5));
        AssertTimes([1, 2, 3, 4, 4.89], series.Times(), 0.01);
        Pulse last = series.Pulses[^1];
        Assert.Equal((double.NaN, double.NaN, false, "cut off"), (last.PeakS, last.Amplitude, last.Accepted, last.Reason));
    }

    [Fact]
    public void ClippedPeaksAreRejectedButCoarseRoundingIsNotClipping()
    {
        Signal wave = Wave.Pulse.Make(Times, 60);
        PulseSeries clipped = Pulses.Find(wave.Altered(20.8, 30.5, value => Math.Min(value, 0.7)));
        Assert.Equal(Times.Length, clipped.Pulses.Length);
        Assert.All(clipped.Pulses, pulse => Assert.Equal(pulse.FootS is > 20.8 and < 30.3 ? "clipped" : null, pulse.Reason));
        PulseSeries coarse = Pulses.Find(wave.Map(value => Math.Round(80 + 12 * value)));
        Assert.Equal(Times.Length, coarse.Pulses.Count(pulse => pulse.Accepted));
    }

    [Fact]
    public void AJoltIsRejected()
    {
        PulseSeries series = Pulses.Find(Render(Times, 60, 64, 0.005, (beat, t) => (beat == 30 ? 6 : 1) * Pulse(t, 1)));
        Assert.All(series.Pulses, (pulse, i) => Assert.Equal(i == 30 ? "high amplitude" : null, pulse.Reason));
        Assert.Equal(2, Variability.Of(series).LeftOut);
    }

    [Fact]
    public void ASymmetricWaveIsTakenAsUprightWithAWarning()
    {
        PulseSeries series = Pulses.Find(new Signal(
            Enumerable.Range(0, 6000).Select(i => double.SinPi(2.4 * i / 100 + 0.2 * double.SinPi(0.5 * i / 100))), 100));
        Assert.False(series.IsInverted || Pulses.Find(series.Signal.Map(value => -value)).IsInverted);
        Assert.Equal(72, series.MeanRateBpm, 0.2);
        Assert.Contains("--polarity", Assert.Single(series.Warnings));
    }
}
