using VascNotebooks.Beats;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using static VascNotebooks.Tests.Beats.Drawn;

namespace VascNotebooks.Tests.Beats;

public class RPeakTests
{
    private static readonly double[] Times = Steady(72.3, 60);

    [Theory]
    [InlineData(100, 0.0012), InlineData(250, 0.0006), InlineData(1000, 0.0004)]
    public void TimesAreFinerThanASample(double rateHz, double toleranceS)
    {
        var truth = CardiovascularSimulator.Simulate(new() { RateHz = rateHz, InvertEcg = true });
        AssertTimes(truth.Beats.Select(beat => beat.TimeS), RPeaks.Find(truth.Recording["ECG"]).Times(), toleranceS);
    }

    [Theory]
    [InlineData(60, 1.5, 0.05), InlineData(40, 1, 0.025), InlineData(75, 2, 0.04), InlineData(120, 1.2, 0.03)]
    public void ATallTWaveIsNoBeat(double bpm, double height, double widthS)
    {
        double[] times = Steady(bpm, 60);
        Signal ecg = Render(times, 60, 250, 0.01, (_, t) => Complex(t, 60 / bpm, height, widthS));
        AssertTimes(times, RPeaks.Find(ecg).Times(), 0.002);
    }

    [Theory]
    [InlineData(2, -1.5), InlineData(3, 4), InlineData(10, -0.8)]
    public void AVentricularBeatIsAcceptedAsEctopic(int every, double height)
    {
        bool IsEarly(int beat) => beat % every == every - 1;
        double[] times = [.. Times.Select((time, beat) => IsEarly(beat) ? time - 0.3 : time)];
        BeatSeries series = RPeaks.Find(Render(times, 60, 360, 0.01,
            (beat, t) => IsEarly(beat) ? height * (Bump(t, 0, 0.028) - 0.35 * Bump(t, 0.22, 0.07)) : Complex(t, 0.83)));
        AssertTimes(times, series.Times(), 0.006);
        Assert.All(series.Beats, (beat, i) => Assert.Equal((true, IsEarly(i)), (beat.Accepted, beat.IsEctopic)));
        Assert.False(Variability.Of(series).SdnnMs > 2);
    }

    [Fact]
    public void APacingSpikeAndItsComplexAreOneBeat()
    {
        Signal ecg = Render(Times, 60, 1000, 0.01,
            (_, t) => 3 * Bump(t, -0.07, 0.0007) - 1.2 * Bump(t, 0, 0.025) + 0.5 * Bump(t, 0.3, 0.06));
        AssertTimes(Times, RPeaks.Find(ecg).Times(), 0.002);
    }

    [Fact]
    public void ABlockedPWaveIsNoBeat()
    {
        Signal ecg = Render(Times, 60, 360, 0.005, (beat, t) => beat % 3 == 2 ? 0.15 * Bump(t, -0.15, 0.023) : Complex(t, 0.83));
        AssertTimes(Times.Where((_, beat) => beat % 3 != 2), RPeaks.Find(ecg).Times(), 0.002);
    }

    [Theory]
    [InlineData(1), InlineData(-1)]
    public void TimingDoesNotJumpBetweenTwoWavesOfLikeHeight(int secondSign)
    {
        Signal ecg = Render(Times, 60, 500, 0.01,
            (beat, t) => Bump(t, 0, 0.01) + secondSign * (1 + 0.15 * Math.Sin(beat)) * Bump(t, 0.045, 0.01));
        AssertTimes(Times.Skip(1).Select(_ => 60 / 72.3), RPeaks.Find(ecg).Beats.Skip(1).Select(beat => beat.IntervalS), 0.001);
    }

    [Theory]
    [InlineData(50), InlineData(60)]
    public void MainsHumAndWanderBarelyMoveABeat(double mainsHz)
    {
        Signal ecg = Wave.Ecg.Make(Times, 60, 500);
        var dirty = new Signal(ecg.Samples.Select((mv, i) => mv + 0.3 * Math.Sin(Math.Tau * mainsHz * i / 500) + Math.Sin(i / 300.0)), 500);
        BeatSeries series = RPeaks.Find(dirty);
        AssertTimes(Times, series.Times(), 0.003);
        Assert.All(series.Beats, beat => Assert.True(beat.Accepted));
    }

    [Fact]
    public void ComplexesCutOffByAnAmplifierAreRejected()
    {
        Signal ecg = Render(Times, 60, 250, 0.005, (_, t) => Bump(t, 0, 0.02) + 0.1 * Bump(t, 0.28, 0.05));
        BeatSeries series = RPeaks.Find(ecg.Altered(20, 30, mv => Math.Min(2 * mv, 0.6)));
        AssertTimes(Times, series.Times(), 0.03);
        Assert.All(series.Beats, beat => Assert.Equal(beat.TimeS is > 20 and < 30 ? "clipped" : null, beat.Reason));
    }

    [Fact]
    public void AFastRunOfWideBeatsIsFollowed()
    {
        double[] run = [.. Enumerable.Range(0, 40).Select(beat => 20 + 0.33 * beat)];
        double[] times = [.. Times.Where(time => time is < 19.6 or > 34).Concat(run).Order()];
        Signal ecg = Render(times, 60, 250, 0.01,
            (beat, t) => run.Contains(times[beat]) ? 1.5 * Bump(t, 0, 0.03) - 0.6 * Bump(t, 0.16, 0.05) : Complex(t, 0.83));
        AssertTimes(times, RPeaks.Find(ecg).Times(), 0.01);
    }

    [Theory]
    [InlineData(0.1, 1, 0.6), InlineData(0.05, 0.9, 1), InlineData(0, 0.45, 1), InlineData(0.25, 1, 0)]
    public void RIsTimedBesideADeeperSOrANormalQInEitherSign(double q, double r, double s)
    {
        Signal ecg = Render(Times, 60, 250, 0.01,
            (_, t) => -q * Bump(t, -0.028, 0.008) + r * Bump(t, 0, 0.01) - s * Bump(t, 0.032, 0.01) + 0.25 * Bump(t, 0.28, 0.05));
        BeatSeries upright = RPeaks.Find(ecg), reversed = RPeaks.Find(ecg.Map(mv => -mv));
        AssertTimes(Times, upright.Times(), 0.004);
        Assert.Equal(upright.Times(), reversed.Times());
        Assert.Equal((false, true), (upright.IsInverted, reversed.IsInverted));
    }

    [Theory]
    [InlineData(0.5, 0.25, 0), InlineData(0.3, 0.15, 0.032)]
    public void AnRWaveThatShrinksDoesNotMoveTheTimesToAnotherWave(double early, double late, double waveS)
    {
        double[] times = Steady(72.3, 330);
        Signal ecg = Render(times, 330, 250, 0.005,
            (beat, t) => (times[beat] < 220 ? early : late) * Bump(t, 0, 0.01) - Bump(t, 0.032, 0.01));
        AssertTimes(times.Select(time => time + waveS), RPeaks.Find(ecg).Times(), 0.005);
    }
}
