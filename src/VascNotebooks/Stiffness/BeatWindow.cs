using VascNotebooks.Beats;
using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

/// <summary>From one R peak to the next.</summary>
/// <param name="Problem">Why it is no beat, or null.</param>
internal readonly record struct BeatWindow(double StartS, double EndS, string? Problem)
{
    private const double LongestS = 6;

    /// <summary>
    /// An R peak only says where a fit starts, and the model holds wherever it does. So a noisy ECG costs no beat, and only missing
    /// samples break a window: the pressure and the PPG decide the rest.
    /// </summary>
    public static BeatWindow[] Between(BeatSeries rPeaks) => [.. rPeaks.Beats.Zip(rPeaks.Beats.Skip(1), (start, end) => new BeatWindow(
        start.TimeS,
        end.TimeS,
        double.IsNaN(end.IntervalS) && HasGap(rPeaks.Signal, start.TimeS, end.TimeS) ? BetaReasons.EcgGap
            : end.TimeS - start.TimeS > LongestS ? BetaReasons.TooLong
            : null))];

    private static bool HasGap(Signal ecg, double fromS, double toS) =>
        ecg.Span[ecg.FirstIndexFrom(fromS)..ecg.FirstIndexFrom(toS)].Contains(double.NaN);
}
