using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>
/// A search that is set for people finds every second or third beat of a mouse, at a rate that a person could have. So where the rate
/// found is high, or there is none, some seconds are searched again at a mouse's pace.
/// </summary>
internal static class FastHearts
{
    private const double SuspectBpm = 130, LeastFastBpm = 300, LeastRatio = 1.7;
    private const double MouseTempo = 4, TrialS = 6, LeastNormalShare = 0.9, LeastQuality = 0.9;
    private const int LeastBeats = 12;
    private static readonly BeatOptions AnyRate = new() { MinimumBpm = 100, MaximumBpm = 1200 };

    /// <summary>The tempo at which the ECG should be searched again, or null if the first search stands.</summary>
    public static double? TempoFor(Signal ecg, Findings first)
    {
        double firstBpm = 60 / Finite.Median(Intervals(first.Marks.FindAll(mark => mark.Accepted)));
        if (first.Tempo > 1 || firstBpm < SuspectBpm || ecg.RateHz < MouseTempo * QrsDetector.Kind.LeastRateHz)
            return null;
        double fromS = ecg.StartS + Math.Max(ecg.DurationS - TrialS, 0) / 2;
        using var search = new BeatSearch(ecg.Slice(fromS, fromS + TrialS), AnyRate, QrsDetector.Kind, tempo: MouseTempo);
        Findings trial = search.Run(Polarity.Auto);
        double[] intervals = Intervals(trial.Marks);
        double bpm = 60 / Finite.Median(intervals);
        bool isHeart = trial.Marks.Count >= LeastBeats && trial.Marks.Count(mark => mark.IsNormal) >= LeastNormalShare * intervals.Length
            && Finite.Median(trial.Marks.Select(mark => mark.Quality)) > LeastQuality;
        return isHeart && bpm > LeastFastBpm && !(bpm < LeastRatio * firstBpm) ? MouseTempo : null;
    }

    private static double[] Intervals(List<Mark> marks) => [.. marks.Zip(marks.Skip(1), (earlier, later) => later.TimeS - earlier.TimeS)];
}
