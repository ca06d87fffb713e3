using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Cycles;
using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

/// <summary>From one R peak to the next.</summary>
/// <param name="Problem">Why it is no beat, or null.</param>
internal readonly record struct BeatWindow(double StartS, double EndS, string? Problem)
{
    private const double LongestS = 6;

    /// <summary>Why the cycles do not trust the pressure or the PPG in it, or null. It is fitted all the same.</summary>
    public string? Doubt { get; init; }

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

    /// <summary>With the verdicts on the pulses that the fit reads.</summary>
    /// <param name="pressureDelayS">By how much the pressure is read later than the window.</param>
    public BeatWindow Judged(PulseChannel pressure, double pressureDelayS, PulseChannel ppg, double ppgDelayS) => this with
    {
        Doubt = pressure.ReasonBetween(StartS + pressureDelayS, EndS + pressureDelayS) switch
        {
            Reasons.NoPulse => BetaReasons.NoPulse,
            { } reason => $"pressure: {reason}",
            null => ppg.ReasonBetween(StartS + ppgDelayS, EndS + ppgDelayS) is { } reason ? $"PPG: {reason}" : null,
        },
    };

    private static bool HasGap(Signal ecg, double fromS, double toS) =>
        ecg.Span[ecg.FirstIndexFrom(fromS)..ecg.FirstIndexFrom(toS)].Contains(double.NaN);
}
