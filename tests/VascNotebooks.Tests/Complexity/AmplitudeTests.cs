using VascNotebooks.Beats;
using VascNotebooks.Complexity;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Tests.Complexity;

public class AmplitudeTests(ITestOutputHelper output)
{
    private static readonly StressStudySimulation Simulation = StressStudySimulator.Simulate(new() { Subjects = 1 });
    private static readonly Recording Recording = Simulation.Study.Open(Simulation.Study.Files[0]);
    private static readonly AmplitudeOptions Published = new() { Detector = PulseMethod.Published };

    [Theory]
    [InlineData(PulseMethod.Default)]
    [InlineData(PulseMethod.Published)]
    public void EachWavelengthGivesItsTrueAmplitudes(PulseMethod detector)
    {
        StressPulse[] truth = Simulation.Pulses("S01");
        var all = PulseAmplitudes.FindAll(Recording, new AmplitudeOptions { Detector = detector });
        Assert.Equal(["green", "blue", "IR", "red"], all.Select(series => series.Signal.Name));
        foreach ((AmplitudeSeries series, double gain, double level) in all.Zip([1, 0.72, 0.52, 0.5], [90.0, 70, 160, 140]))
        {
            PulseAmplitude[] found = [.. series.Pulses.Where(pulse => pulse.Accepted)];
            double[] errors =
                [.. found.Select(pulse => pulse.Ac / gain / truth.MinBy(t => Math.Abs(t.OnsetS + t.RiseS - pulse.PeakS)).Amplitude - 1)];
            output.WriteLine(Invariant($"{detector} {series.Signal.Name}: {found.Length} of {truth.Length}, ") +
                Invariant($"median |error| {Finite.Median(errors.Select(Math.Abs)):P1}"));
            Assert.InRange(found.Length, 0.92 * truth.Length, truth.Length);
            Assert.InRange(Finite.Median(errors.Select(Math.Abs)), 0, series.Signal.Name == "green" ? 0.025 : 0.08);
            Assert.Equal(level, Finite.Median(found.Select(pulse => pulse.Dc)), 0.3);
        }
    }

    [Fact]
    public void ThePublishedDetectorIgnoresSignAndGain()
    {
        Signal ppg = Recording["green"].Slice(0, 120);
        AmplitudeSeries upright = PulseAmplitudes.Find(ppg, Published),
            inverted = PulseAmplitudes.Find(ppg.Map(value => -4 * value), Published);
        Assert.True(inverted.IsInverted && !upright.IsInverted);
        Assert.Equal(upright.Pulses.Select(pulse => (pulse.PeakS, 4 * pulse.Ac)), inverted.Pulses.Select(pulse => (pulse.PeakS, pulse.Ac)));
    }

    [Fact]
    public void NoPublishedPulseCrossesAGap()
    {
        Signal ppg = Recording.Slice(0, 120).Correct(Correction.BadSpan(50, 60))["green"];
        AmplitudeSeries series = PulseAmplitudes.Find(ppg, Published);
        Assert.InRange(series.Pulses.Length, 90, 170);
        Assert.All(series.Pulses, pulse => Assert.True(pulse.PeakS < 50 || pulse.PeakS - pulse.IntervalS >= 60));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void FlatOrNoiseGivesNoPulsesAndAReason(double sd)
    {
        var random = new SeededRandom(1);
        AmplitudeSeries series =
            PulseAmplitudes.Find(new Signal(Enumerable.Range(0, 6000).Select(_ => random.Normal(0, sd)), 100), Published);
        Assert.Empty(series.Pulses);
        Assert.NotEmpty(series.Warnings);
    }

    [Fact]
    public void ATallPulseIsAnOutlier()
    {
        Signal clean = Recording["green"].Slice(0, 60);
        double peakS = PulseAmplitudes.Find(clean, Published).Pulses[30].PeakS;
        var spiked = new Signal(
            clean.Samples.Select((value, i) => Math.Abs(clean.TimeAt(i) - peakS) < 0.03 ? value + 10 : value), clean.RateHz);
        string ReasonWith(AmplitudeOptions options) =>
            PulseAmplitudes.Find(spiked, options).Pulses.Single(pulse => Math.Abs(pulse.PeakS - peakS) < 0.05).Reason;
        Assert.Equal("amplitude outlier", ReasonWith(Published));
        Assert.Null(ReasonWith(Published with { OutlierSds = double.PositiveInfinity }));
    }

    // F1 against the ECG's beats within 150 ms, at each record's best delay. NeuroKit2's best method scores 94.8 %.
    [Fact]
    public void ThePublishedDetectorMatchesNeuroKitOnIntensiveCareRecords()
    {
        double[] scores = [.. Directory.GetFiles(Require.SharedData("icu"), "*.hea").Select(path =>
        {
            Recording recording = RecordingFile.Load(path);
            double[] beats = [.. RPeaks.Find(recording["II"]).Beats.Select(beat => beat.TimeS)];
            double[] peaks = [.. PulseAmplitudes.Find(recording.Channel(ChannelKind.Ppg), Published).Pulses.Select(pulse => pulse.PeakS)];
            return 200.0 * Enumerable.Range(0, 80).Max(step => Matches(beats, peaks, 0.02 * step)) / (beats.Length + peaks.Length);
        })];
        output.WriteLine(Invariant($"F1: mean {scores.Average():0.0} %, median {Finite.Median(scores):0.0} %"));
        Assert.InRange(scores.Average(), 94.8, 100);
    }

    // Each beat takes the first peak within reach, and each peak counts once.
    private static int Matches(double[] beatsS, double[] peaksS, double delayS) => beatsS
        .Select(beat => (Beat: beat + delayS, Next: Array.BinarySearch(peaksS, beat + delayS - 0.15) is < 0 and var after ? ~after : -1))
        .Where(pair => pair.Next >= 0 && pair.Next < peaksS.Length && peaksS[pair.Next] <= pair.Beat + 0.15)
        .DistinctBy(pair => pair.Next).Count();
}
