using VascNotebooks.Beats;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Beats.Drawn;

namespace VascNotebooks.Tests.Beats;

public class BeatCorrectionTests
{
    private static readonly double[] Times = Steady(60, 30);

    public static TheoryData<Wave> Waves => [Wave.Ecg, Wave.Pulse];

    [Theory, MemberData(nameof(Waves))]
    public void BeatsAreRemovedAddedAndMoved(Wave wave)
    {
        BeatTrain train = Corrected(wave,
            Correction.RemoveBeat(5.6), Correction.AddBeat(10), Correction.AddBeat(20.52), Correction.RemoveBeat(20.5));
        AssertTimes(Times.Except([5.5, 20.5]).Concat([10, 20.52]).Order(), train.Times(), 0.006);
        AssertTimes([2, 0.5, 0.5], [train.Marks[5].IntervalS, train.Marks[9].IntervalS, train.Marks[10].IntervalS], 0.01);
        Assert.All(train.Marks, mark => Assert.True(mark.Accepted));
        Assert.Empty(train.Warnings);
        Assert.EndsWith("took effect: 1 beat added, 1 beat removed and 1 beat moved.", train.Methods());
    }

    [Theory, MemberData(nameof(Waves))]
    public void ABadSpanHoldsNoBeatAndTakesNone(Wave wave)
    {
        BeatTrain train = Corrected(wave, Correction.BadSpan(10.2, 15.2), Correction.AddBeat(12));
        AssertTimes(Times.Where(time => time is < 10 or > 15), train.Times(), 0.006);
        Assert.True(double.IsNaN(train.Marks[10].IntervalS));
        Assert.Contains(train.Warnings,
            warning => warning.StartsWith("No usable signal for an added beat in 'drawn' at 12 s", StringComparison.Ordinal));
    }

    [Theory, MemberData(nameof(Waves))]
    public void AnEditThatMatchesNothingIsReported(Wave wave)
    {
        BeatTrain train = Corrected(
            wave, Correction.RemoveBeat(7.1), Correction.RemoveBeat(7500), Correction.AddBeat(3.52), Correction.EctopicBeat(9.1));
        AssertTimes(Times, train.Times(), 0.006);
        Assert.Collection(train.Warnings,
            warning => Assert.Contains("No beat to remove in 'drawn' at 7.1 s, 7500 s", warning),
            warning => Assert.Contains("already a beat in 'drawn' at 3.52 s", warning),
            warning => Assert.Contains("No beat to mark as normal or ectopic in 'drawn' at 9.1 s", warning));
        Assert.DoesNotContain("Manual", train.Methods());
    }

    [Theory, MemberData(nameof(Waves))]
    public void AVerdictOverrulesTheDetectorsAndDecidesWhichIntervalsCount(Wave wave)
    {
        var recording = new Recording(wave.Make([.. Times.Select(time => time == 10.5 ? 10.25 : time)], 30));
        BeatTrain found = wave.Find(recording["drawn"]), ruled = wave.Find(
            recording.Correct(Correction.NormalBeat(10.25), Correction.EctopicBeat(20.5), Correction.NormalBeat(25.5))["drawn"]);

        AssertTimes([10.25], found.Marks.Where(mark => mark.IsEctopic).Select(mark => mark.TimeS), 0.02);
        AssertTimes([20.5], ruled.Marks.Where(mark => mark.IsEctopic).Select(mark => mark.TimeS), 0.02);
        AssertTimes([0.5, 20.5, 21.5], ruled.Marks.Where(mark => !mark.IsNormal).Select(mark => mark.TimeS), 0.02);
        Assert.EndsWith("took effect: 1 beat marked normal and 1 beat marked ectopic.", ruled.Methods());
    }

    [Fact]
    public void AnAddedPulseIsMeasuredAndARejectedOneCanBeRestored()
    {
        Signal wave = Render(Times, 30, 250, 0, (beat, t) => (beat == 10 ? 0.02 : beat == 20 ? 6 : 1) * Pulse(t, 1));
        Assert.Equal(Times.Length - 2, Pulses.Find(wave).Pulses.Count(pulse => pulse.Accepted));
        PulseSeries series = Pulses.Find(new Recording(wave).Correct(Correction.AddBeat(10.5), Correction.AddBeat(20.6))["drawn"]);
        AssertTimes(Times, series.Pulses.Where(pulse => pulse.Accepted).Select(pulse => pulse.FootS), 0.002);
        Assert.Equal(10.5 + PulseRiseS, series.Pulses[10].PeakS, 0.002);
        Assert.EndsWith("took effect: 1 beat added and 1 beat accepted.", series.Methods());
    }

    private static BeatTrain Corrected(Wave wave, params Correction[] edits) =>
        wave.Find(new Recording(wave.Make(Times, 30)).Correct(edits)["drawn"]);
}
