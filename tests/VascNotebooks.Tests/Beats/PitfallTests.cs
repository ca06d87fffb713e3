using CsCheck;
using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using static VascNotebooks.Tests.Beats.Drawn;

namespace VascNotebooks.Tests.Beats;

/// <summary>Inputs that give believable wrong numbers elsewhere. Each runs through both detectors.</summary>
public class PitfallTests
{
    private static readonly double[] Sixty = Steady(60, 120);

    public static TheoryData<Wave> Waves => [Wave.Ecg, Wave.Pulse];

    [Theory, MemberData(nameof(Waves))]
    public void EitherSignGivesTheSameTimesAndIsReported(Wave wave)
    {
        Signal signal = Simulated(wave, 250);
        BeatTrain upright = wave.Find(signal), inverted = wave.Find(signal.Map(value => -value));
        Assert.InRange(upright.Marks.Count, 33, 37);
        Assert.Equal(upright.Times(), inverted.Times());
        Assert.Equal((false, true), (upright.IsInverted, inverted.IsInverted));
        Assert.Equal(Polarity.Inverted, inverted.Summarize()["polarity"]);
    }

    [Theory, MemberData(nameof(Waves))]
    public void TheSignCanBeSet(Wave wave)
    {
        Signal signal = Simulated(wave, 250);
        BeatTrain found = wave.Find(signal), forced = wave.Find(signal, new BeatOptions { Polarity = Polarity.Inverted });
        Assert.True(forced.IsInverted);
        Assert.Contains("set to be inverted", forced.Methods());
        Assert.True(forced.Times().Min(time => Math.Abs(time - found.Times()[10])) > 0.02);
    }

    [Theory, MemberData(nameof(Waves))]
    public void GainOffsetAndStartDoNotMoveABeat(Wave wave)
    {
        Signal signal = Simulated(wave, 250);
        double[] expected = wave.Find(signal).Times();
        Gen.Select(Gen.Double[-6, 6], Gen.Bool, Gen.Double[-1000, 1000], Gen.Double[0, 1e5]).Sample((power, flip, offset, delayS) =>
        {
            Signal changed = signal.Map(value => (flip ? -1 : 1) * Math.Pow(10, power) * (value + offset)).Shift(delayS);
            AssertTimes(expected, wave.Find(changed).Times().Select(time => time - delayS), 1e-6);
        }, seed: "0000000000aA", iter: 25, threads: 1);
    }

    [Theory, MemberData(nameof(Waves))]
    public void NoIntervalCrossesAGap(Wave wave)
    {
        BeatTrain train = wave.Find(wave.Make(Sixty, 120).Altered(50.2, 60.2, _ => double.NaN));
        AssertTimes(Sixty.Where(time => time is < 50 or > 60), train.Times(), 0.01);
        Assert.Equal(2, train.Marks.Count(mark => double.IsNaN(mark.IntervalS)));
        Assert.Equal(new UnusableSpan(50.2, 60.2, "missing samples"), Assert.Single(train.UnusableSpans));
        Assert.Equal(110 / 120.0, train.Coverage, 1e-9);
        Assert.Contains("91.7 %", Assert.Single(train.Warnings));
        Assert.InRange(Variability.Of(train).RmssdMs, 0, 2);
    }

    [Theory]
    [InlineData(Wave.Ecg, 30), InlineData(Wave.Ecg, 140), InlineData(Wave.Ecg, 220)]
    [InlineData(Wave.Pulse, 30), InlineData(Wave.Pulse, 140), InlineData(Wave.Pulse, 220)]
    public void EveryBeatIsFoundAcrossTheRange(Wave wave, double bpm)
    {
        double[] times = Steady(bpm, 40);
        BeatTrain train = wave.Find(wave.Make(times, 40, noise: 0.02));
        AssertTimes(times, train.Times(), 0.025);
        Assert.All(train.Marks, mark => Assert.True(mark.Accepted && !mark.IsEctopic));
        Assert.Equal(bpm, train.MeanRateBpm, 0.1);
        Assert.Empty(train.Warnings);
    }

    [Theory]
    [InlineData(Wave.Ecg, 20), InlineData(Wave.Ecg, 280), InlineData(Wave.Pulse, 20), InlineData(Wave.Pulse, 280)]
    public void OutsideTheRangeThereIsAWarningUntilItIsWidened(Wave wave, double bpm)
    {
        double[] times = Steady(bpm, 60);
        Signal signal = wave.Make(times, 60);
        Assert.Contains(wave.Find(signal).Warnings, warning => warning.Contains($"about {bpm} bpm") && warning.Contains("--max-bpm"));
        BeatTrain widened = wave.Find(signal, new BeatOptions { MinimumBpm = 15, MaximumBpm = 300 });
        AssertTimes(times, widened.Times(), 0.025);
        Assert.Empty(widened.Warnings);
    }

    [Theory, MemberData(nameof(Waves))]
    public void AMouseHeartIsFoundWithItsRange(Wave wave)
    {
        var mouse = new Signal(wave.Make(Sixty, 120).Samples, rateHz: 2500);
        BeatTrain train = wave.Find(mouse, new BeatOptions { MinimumBpm = 300, MaximumBpm = 1200 });
        AssertTimes(Sixty.Select(time => time / 10), train.Times(), 0.005);
    }

    [Theory]
    [InlineData(Wave.Ecg, 25), InlineData(Wave.Ecg, 70), InlineData(Wave.Ecg, 1000), InlineData(Wave.Ecg, 2500)]
    [InlineData(Wave.Pulse, 25), InlineData(Wave.Pulse, 70), InlineData(Wave.Pulse, 1000), InlineData(Wave.Pulse, 2500)]
    public void AWrongSamplingRateIsQuestioned(Wave wave, double statedHz)
    {
        var misread = new Signal(Simulated(wave, wave == Wave.Ecg && statedHz < 50 ? 500 : 250).Samples, statedHz);
        if (wave == Wave.Ecg && statedHz < 50)
            Assert.Contains("--rate", Assert.Throws<InputException>(() => wave.Find(misread)).Message);
        else
            Assert.Contains(wave.Find(misread).Warnings, warning => warning.Contains("--rate"));
    }

    [Theory]
    [InlineData(Wave.Ecg, 125, 10), InlineData(Wave.Ecg, 500, 120), InlineData(Wave.Pulse, 64, 10), InlineData(Wave.Pulse, 250, 120)]
    public void WhiteNoiseGivesNoBeatsAndTheReason(Wave wave, double rateHz, double durationS)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new SeededRandom(seed);
            BeatTrain train = wave.Find(new Signal(Enumerable.Range(0, (int)(rateHz * durationS)).Select(_ => random.Normal()), rateHz));
            Assert.Empty(train.Marks);
            Assert.Contains("noise", Assert.Single(train.Warnings));
            Assert.Equal(0, train.Coverage);
            Assert.True(double.IsNaN(train.MeanRateBpm));
        }
    }

    [Theory]
    [InlineData(0, 5000, "flat"), InlineData(80, 5000, "flat"), InlineData(double.NaN, 5000, "missing")]
    [InlineData(0, 3, "short"), InlineData(0, 0, "no samples")]
    public void ADeadChannelGivesNoBeatsAndTheReason(double value, int length, string reason) => Assert.All(Enum.GetValues<Wave>(), wave =>
    {
        BeatTrain train = wave.Find(new Signal(Enumerable.Repeat(value, length), 250));
        Assert.Empty(train.Marks);
        Assert.Contains(reason, Assert.Single(train.Warnings));
        Assert.Equal(0, train.ToTable().RowCount);
        Assert.Equal(train.ToSignal().Length, train.ToSignal().CountMissing());
    });

    [Theory]
    [InlineData(Wave.Ecg, 0.1, "flat signal"), InlineData(Wave.Ecg, 5, "clipped")]
    [InlineData(Wave.Pulse, 0.1, "flat signal"), InlineData(Wave.Pulse, 5, "clipped")]
    public void AFlatOrClippedStretchIsMarkedAndTheRestUnchanged(Wave wave, double level, string reason)
    {
        Signal clean = wave.Make(Sixty, 120);
        BeatTrain train = wave.Find(clean.Altered(40.2, 70.2, _ => level));
        AssertTimes(wave.Find(clean).Times().Where(time => time is < 40 or > 70), train.Times(), 1e-4);
        Assert.Equal(new UnusableSpan(40.2, 70.2, reason), Assert.Single(train.UnusableSpans));
    }

    [Theory, MemberData(nameof(Waves))]
    public void ATenthOfTheGainIsMarkedAndKeepsOneBeatPerCycle(Wave wave)
    {
        Signal clean = wave.Make(Sixty, 120);
        BeatTrain train = wave.Find(clean.Altered(40.2, 60.2, value => value / 10));
        AssertTimes(wave.Find(clean).Times(), train.Times(), 1e-4);
        Assert.All(train.Marks, mark => Assert.Equal(mark.TimeS is > 40 and < 60 ? "low amplitude" : null, mark.Reason));
        UnusableSpan span = Assert.Single(train.UnusableSpans);
        AssertTimes([40, 60], [span.StartS, span.EndS], 0.1);
    }

    [Theory, MemberData(nameof(Waves))]
    public void ABurstOfNoiseIsMarkedAndTheRestUnchanged(Wave wave)
    {
        var random = new SeededRandom(3);
        BeatTrain train = wave.Find(wave.Make(Sixty, 120).Altered(40.2, 70.2, _ => random.Normal(0, 0.5)));
        AssertTimes(Sixty.Where(time => time is < 39 or > 71), train.Times().Where(time => time is < 39 or > 71), 0.01);
        Assert.DoesNotContain(train.Marks, mark => mark.Accepted && mark.TimeS is > 41 and < 69);
        Assert.Equal(0.75, train.Coverage, 0.025);
    }

    [Theory, MemberData(nameof(Waves))]
    public void APauseIsNotFilled(Wave wave)
    {
        double[] times = [.. Sixty.Where(time => time is (< 30 or > 33) and (< 60 or > 75))];
        BeatTrain train = wave.Find(wave.Make(times, 120, noise: 0.02));
        AssertTimes(times, train.Times(), 0.015);
        Assert.Equal(4, train.Marks[30].IntervalS, 0.01);
        Assert.InRange(Variability.Of(train).SdnnMs, 0, 5);
    }

    [Theory]
    [InlineData(Wave.Ecg, 0.05, 9.9), InlineData(Wave.Ecg, 0.15, 9.5), InlineData(Wave.Pulse, 0.1, 9.5), InlineData(Wave.Pulse, 0.15, 9.3)]
    public void BeatsAtBothEndsAreFound(Wave wave, double firstS, double lastS)
    {
        double[] times = [.. Enumerable.Range(0, 11).Select(beat => double.Lerp(firstS, lastS, beat / 10.0))];
        BeatTrain train = wave.Find(wave.Make(times, 10));
        AssertTimes(times, train.Times(), 0.01);
        Assert.All(train.Marks, mark => Assert.True(mark.Accepted));
    }

    [Theory, MemberData(nameof(Waves))]
    public void TwoSecondsGiveTheirBeatsAndNoVariability(Wave wave)
    {
        BeatTrain train = wave.Find(wave.Make([0.3, 1.3], 2));
        AssertTimes([0.3, 1.3], train.Times(), 0.01);
        Assert.Equal(60, train.MeanRateBpm, 0.2);
        Assert.True(double.IsNaN(Variability.Of(train).SdnnMs));
        Assert.Contains("there are 1", Variability.Of(train).Reason);
    }

    [Theory, MemberData(nameof(Waves))]
    public void LiveWindowsAgreeWithTheWholeRecording(Wave wave)
    {
        Signal signal = Simulated(wave, 250);
        double[] whole = wave.Find(signal).Times();
        for (double fromS = 0; fromS < 20; fromS += 0.37)
        {
            double[] found = [.. wave.Find(signal.Slice(fromS, fromS + 10)).Marks.Where(mark => mark.Accepted).Select(mark => mark.TimeS)];
            Assert.All(found, time => Assert.Contains(whole, known => Math.Abs(known - time) < 0.01));
            Assert.All(whole.Where(time => time > fromS + 0.1 && time < fromS + 9.6),
                time => Assert.Contains(found, t => Math.Abs(t - time) < 0.002));
        }
    }

    [Theory]
    [InlineData(Wave.Ecg, 100), InlineData(Wave.Ecg, 128), InlineData(Wave.Ecg, 360)]
    [InlineData(Wave.Pulse, 64), InlineData(Wave.Pulse, 199)]
    public void ALowRateAndTenKilohertzGiveTheSameTimes(Wave wave, double rateHz)
    {
        double[] times = Steady(71.3, 20);
        AssertTimes(wave.Find(wave.Make(times, 20, 10_000, noise: 0)).Times(),
            wave.Find(wave.Make(times, 20, rateHz, noise: 0)).Times(), 0.001);
    }

    [Theory, MemberData(nameof(Waves))]
    public void AHeartRateSeriesIsRecognised(Wave wave)
    {
        static double Bpm(double timeS) => 70 + 4 * Math.Sin(1.5 * timeS) + 3 * Math.Sin(0.6 * timeS);
        Signal Series(double rateHz, Func<double, double> at, string unit = "") =>
            new(Enumerable.Range(0, (int)(120 * rateHz)).Select(i => at(i / rateHz)), rateHz, "signal", unit);
        Assert.All(
            [Series(1, Bpm), Series(250, Bpm, "bpm"), Series(250, time => Bpm(Math.Floor(time)))],
            signal => Assert.Contains("heart-rate series", Assert.Throws<InputException>(() => wave.Find(signal)).Message));
        Assert.Contains(wave.Find(Series(100, Bpm)).Warnings, warning => warning.Contains("heart-rate series"));
    }

    [Theory, MemberData(nameof(Waves))]
    public void GapsAnywhereLeaveAConsistentResult(Wave wave)
    {
        Signal clean = Simulated(wave, 125);
        Gen<double> fillings = Gen.Int[0, 2].Select(i => new[] { double.NaN, 0, 50 }[i]);
        Gen.Select(Gen.Double[0, 30], Gen.Double[0.001, 3], fillings).Array[1, 25].Sample(holes =>
        {
            Signal signal = holes.Aggregate(clean, (s, hole) => s.Altered(hole.Item1, hole.Item1 + hole.Item2, _ => hole.Item3));
            BeatTrain train = wave.Find(signal);
            Assert.Equal(train.Times().Order(), train.Times());
            Assert.All(train.UnusableSpans.Zip(train.UnusableSpans.Skip(1)),
                pair => Assert.True(pair.First.EndS <= pair.Second.StartS + 1e-9));
            Assert.All(train.Marks.Where(mark => mark.IntervalS > 0),
                mark => Assert.Equal(0, signal.Slice(mark.TimeS - mark.IntervalS, mark.TimeS).CountMissing()));
            Assert.Equal(train.Marks.Count, train.Summarize()["beats"]);
        }, seed: "0000000000aA", iter: 100, threads: 1);
    }

    [Theory]
    [InlineData(100, 60, "below"), InlineData(0, 220, "--min-bpm"), InlineData(30, double.NaN, "--max-bpm")]
    public void ABadRangeIsRefused(double least, double most, string expected) => Assert.Contains(expected, Assert.Throws<InputException>(
        () => RPeaks.Find(Wave.Ecg.Make([1], 2), new BeatOptions { MinimumBpm = least, MaximumBpm = most })).Message);

    private static Signal Simulated(Wave wave, double rateHz) =>
        CardiovascularSimulator.Simulate(new() { DurationS = 30, RateHz = rateHz })
            .Recording[wave == Wave.Ecg ? "ECG" : "PPG"];
}
