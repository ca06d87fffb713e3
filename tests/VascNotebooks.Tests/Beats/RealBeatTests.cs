using VascNotebooks.Beats;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Beats;

/// <summary>Public recordings. Every beat counts, rejected or not. The output has the figures that docs/beats.md quotes.</summary>
public class RealBeatTests(ITestOutputHelper output)
{
    private const double ToleranceS = 0.15;
    private const string BeatLabels = "NLRBAaJSVrFejnE/fQ?";

    [Theory]
    [InlineData("mitdb", "*.hea", 0, 99.7), InlineData("mitdb", "*.hea", 1, 98)]
    [InlineData("nstdb", "118e24.hea", 0, 99.7), InlineData("nstdb", "118e06.hea", 0, 92)]
    public void RPeaksMatchTheCardiologists(string folder, string pattern, int lead, double leastF1)
    {
        var errorsMs = new List<double>();
        int labelled = 0, found = 0;
        foreach (string path in Directory.GetFiles(Require.SharedData(folder), pattern))
        {
            Recording recording = RecordingFile.Load(path);
            var flutter = TimesOf(recording, "[").Zip(TimesOf(recording, "]")).ToArray();
            double[] Scored(double[] times) =>
                Array.FindAll(times, time => !flutter.Any(span => time >= span.First && time <= span.Second));
            double[] labels = Scored(LabelledBeats(recording)), beats = Scored(RPeaks.Find(recording.Signals[lead]).Times());
            errorsMs.AddRange(Errors(labels, beats, 0).Select(error => 1000 * Math.Abs(error)));
            (labelled, found) = (labelled + labels.Length, found + beats.Length);
        }

        double f1 = 200.0 * errorsMs.Count / (labelled + found);
        output.WriteLine(Invariant($"F1 {f1:0.00} %: {labelled - errorsMs.Count} of {labelled} missed, {found - errorsMs.Count} false"));
        output.WriteLine(Invariant($"Timing: median {Finite.Median(errorsMs):0.0} ms, 95 % {Finite.Quantile(errorsMs, 0.95):0.0} ms"));
        Assert.InRange(f1, leastF1, 100);
        Assert.True(lead > 0 || Finite.Median(errorsMs) < 1000 / 360.0);
    }

    // The least F1 is that of the best of NeuroKit2's methods on the same PPGs and reference, as docs/beats.md describes.
    [Theory]
    [InlineData(ChannelKind.Ppg), InlineData(ChannelKind.Abp)]
    public void PulsesMatchTheEcgInIntensiveCare(ChannelKind kind)
    {
        double[] scores = [.. Directory.GetFiles(Require.SharedData("icu"), "*.hea").Select(path =>
        {
            Recording recording = RecordingFile.Load(path);
            PulseSeries pulses = Pulses.Find(recording.Channel(kind));
            Assert.False(pulses.IsInverted);
            Assert.Equal(pulses.Times(), Pulses.Find(pulses.Signal.Map(value => -value)).Times());
            double[] beats = RPeaks.Find(recording["II"]).Times(), feet = pulses.Times();
            return 200.0 * Enumerable.Range(0, 80).Max(step => Errors(beats, feet, 0.02 * step).Count) / (beats.Length + feet.Length);
        })];
        output.WriteLine(Invariant($"F1: mean {scores.Average():0.0} %, median {Finite.Median(scores):0.0} %"));
        Assert.InRange(scores.Average(), 94.9, 100);
    }

    [Fact]
    public void AcceptedWristPulsesKeepAPlausibleRhythm()
    {
        PulseSeries[] all = [.. Directory.GetFiles(Require.SharedData("stress-wearable"), "BVP.csv", SearchOption.AllDirectories)
            .Select(path => Pulses.Find(RecordingFile.Load(path).Signals[0]))];
        double[] ratios = [.. all.SelectMany(series => series.Marks.Zip(series.Marks.Skip(1))
            .Where(pair => pair.First.IsTrusted && pair.Second.IsTrusted).Select(pair => pair.First.IntervalS / pair.Second.IntervalS))];
        double jumps = ratios.Average(ratio => Math.Max(ratio, 1 / ratio) > 1.3 ? 100.0 : 0);
        double coverage = all.Average(series => series.Coverage);
        output.WriteLine(Invariant($"Coverage {100 * coverage:0} %; {jumps:0.0} % of neighbouring intervals differ by more than 30 %"));
        Assert.DoesNotContain(all, series => series.IsInverted);
        Assert.InRange(coverage, 0.75, 0.95);
        Assert.InRange(jumps, 0, 2);
    }

    internal static double[] LabelledBeats(Recording recording) => TimesOf(recording, BeatLabels);

    internal static bool HasFlutter(Recording recording) => TimesOf(recording, "[").Length > 0;

    private static double[] TimesOf(Recording recording, string labels) =>
        [.. recording.Events.Where(e => e.Label.Length == 1 && labels.Contains(e.Label[0])).Select(e => e.StartS)];

    /// <summary>The timing error of each one-to-one match.</summary>
    internal static List<double> Errors(double[] referenceS, double[] foundS, double delayS)
    {
        var errors = new List<double>();
        for (int i = 0, j = 0; i < referenceS.Length && j < foundS.Length;)
        {
            double error = foundS[j] - referenceS[i] - delayS;
            if (Math.Abs(error) <= ToleranceS)
                errors.Add(error);
            (i, j) = (error >= -ToleranceS ? i + 1 : i, error <= ToleranceS ? j + 1 : j);
        }

        return errors;
    }
}
