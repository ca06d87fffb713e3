using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Beats;

/// <summary>
/// Heart-rate or pulse-rate variability from the normal-to-normal (NN) intervals: those in range between two accepted beats, of which
/// neither is ectopic. No difference or spectrum reaches across any other interval.
/// </summary>
public sealed record Variability
{
    private const int LeastIntervals = 5;
    private const double SplineRateHz = 4;

    // A band needs a segment this long. The high band shares the low band's segments where there are any, so that their ratio is fair.
    private const double VlfSegmentS = 256, LfSegmentS = 120, HfSegmentS = 60;
    private const double VlfFromHz = 0.0033, LfFromHz = 0.04, HfFromHz = 0.15, HfToHz = 0.4;

    private Variability(List<Mark> marks)
    {
        List<List<Mark>> runs = Stretches.Runs(marks, i => marks[i].IsNormal);
        double[] intervals = [.. runs.SelectMany(run => run.Select(mark => 1000 * mark.IntervalS))];
        double[] steps = [.. runs.SelectMany(run => run.Zip(run.Skip(1), (first, second) => 1000 * (second.IntervalS - first.IntervalS)))];
        (Intervals, LeftOut) = (intervals.Length, Math.Max(marks.Count - 1, 0) - intervals.Length);
        if (intervals.Length >= LeastIntervals)
            (MeanNnMs, SdnnMs) = (intervals.Average(), Finite.Sd(intervals));
        if (steps.Length >= LeastIntervals - 1)
            (RmssdMs, Pnn50Percent) = (Math.Sqrt(steps.Average(ms => ms * ms)), steps.Average(ms => Math.Abs(ms) > 50 ? 100.0 : 0));

        Signal[] pieces = [.. runs.Select(run => BeatTrain.SplineThrough(run, intervalS => 1000 * intervalS, SplineRateHz))];
        Spectrum? low = Spectrum.Welch(pieces, LfSegmentS);
        VlfMs2 = Spectrum.Welch(pieces, VlfSegmentS)?.Power(VlfFromHz, LfFromHz) ?? double.NaN;
        LfMs2 = low?.Power(LfFromHz, HfFromHz) ?? double.NaN;
        HfMs2 = (low ?? Spectrum.Welch(pieces, HfSegmentS))?.Power(HfFromHz, HfToHz) ?? double.NaN;
        Reason = WhyMissing(pieces.Select(piece => piece.DurationS).DefaultIfEmpty().Max());
    }

    /// <summary>The number of NN intervals.</summary>
    public int Intervals { get; }

    /// <summary>The number of other intervals.</summary>
    public int LeftOut { get; }

    public double MeanNnMs { get; } = double.NaN;

    /// <summary>Divides by N − 1.</summary>
    public double SdnnMs { get; } = double.NaN;

    public double RmssdMs { get; } = double.NaN;

    /// <summary>The share of successive differences that exceed 50 ms.</summary>
    public double Pnn50Percent { get; } = double.NaN;

    /// <summary>The Poincaré plot's width, RMSSD / √2.</summary>
    public double Sd1Ms => RmssdMs / Math.Sqrt(2);

    /// <summary>The Poincaré plot's length, √(2·SDNN² − SD1²).</summary>
    public double Sd2Ms => Math.Sqrt(Math.Max(2 * SdnnMs * SdnnMs - Sd1Ms * Sd1Ms, 0));

    /// <summary>Power from 0.0033 to 0.04 Hz. It needs 256 s of NN intervals without a break.</summary>
    public double VlfMs2 { get; }

    /// <summary>Power from 0.04 to 0.15 Hz. It needs 120 s without a break.</summary>
    public double LfMs2 { get; }

    /// <summary>Power from 0.15 to 0.4 Hz. It needs 60 s without a break.</summary>
    public double HfMs2 { get; }

    public double LfHfRatio => HfMs2 > 0 ? LfMs2 / HfMs2 : double.NaN;

    /// <summary>Which values are missing, and why; null if none is.</summary>
    public string? Reason { get; }

    /// <summary>From the beats between two times, or from all.</summary>
    public static Variability Of(BeatTrain beats, double fromS = double.NegativeInfinity, double toS = double.PositiveInfinity)
    {
        if (!(fromS <= toS))
            throw new InputException(Invariant($"A span must end after it starts, but runs from {fromS} s to {toS} s."));
        List<Mark> marks = beats.Marks.FindAll(mark => mark.TimeS >= fromS && mark.TimeS < toS);

        // The first beat's interval began before the span.
        if (marks.Count > 0)
            marks[0] = new Mark(marks[0].TimeS);
        return new Variability(marks);
    }

    public Summary Summarize() => new()
    {
        ["nn_intervals"] = Intervals,
        ["left_out"] = LeftOut,
        ["mean_nn_ms"] = MeanNnMs,
        ["sdnn_ms"] = SdnnMs,
        ["rmssd_ms"] = RmssdMs,
        ["pnn50_percent"] = Pnn50Percent,
        ["sd1_ms"] = Sd1Ms,
        ["sd2_ms"] = Sd2Ms,
        ["vlf_ms2"] = VlfMs2,
        ["lf_ms2"] = LfMs2,
        ["hf_ms2"] = HfMs2,
        ["lf_hf_ratio"] = LfHfRatio,
        ["reason"] = Reason,
    };

    private string? WhyMissing(double longestS)
    {
        if (double.IsNaN(SdnnMs))
            return $"Variability needs {LeastIntervals} normal intervals, but there are {Intervals}.";
        if (double.IsNaN(RmssdMs))
            return $"Too few of the {Intervals} normal intervals are neighbours for successive differences or a spectrum.";
        string? needs = double.IsNaN(HfMs2) ? Invariant($"HF power needs {HfSegmentS} s, LF {LfSegmentS} s and VLF {VlfSegmentS} s")
            : double.IsNaN(LfMs2) ? Invariant($"LF power needs {LfSegmentS} s and VLF {VlfSegmentS} s")
            : double.IsNaN(VlfMs2) ? Invariant($"VLF power needs {VlfSegmentS} s") : null;
        return needs is null ? null
            : Invariant($"{needs} of normal intervals without a break, but the longest run is {Math.Floor(longestS)} s.");
    }
}
