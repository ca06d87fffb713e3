using System.Text.RegularExpressions;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>Whether a signal can be a waveform at all.</summary>
internal static partial class WaveformCheck
{
    private const double LeastRateBpm = 20, MostRateBpm = 260;

    // A rate that is held from beat to beat changes less often than this, and a waveform more often.
    private const double MostChangesPerS = 4.5;

    /// <summary>Why a signal cannot be the waveform, with the likely cause; null if it can.</summary>
    public static string? Refusal(Signal signal, DetectorKind kind, double tempo)
    {
        double leastRateHz = kind.LeastRateHz * tempo;
        bool slow = signal.RateHz < leastRateHz;
        if (RateUnit().IsMatch(signal.Unit) || ((slow ? signal.RateHz <= 10 : IsStaircase(signal)) && ValuesCouldBeRates(signal)))
            return $"'{signal.Name}' looks like a heart-rate series, not a waveform. Finding beats needs {kind.Wave} as recorded.";
        return slow
            ? Invariant($"'{signal.Name}' is sampled at {signal.RateHz:0.###} Hz, but {kind.Wave} needs {leastRateHz:0.#} Hz. ") +
                "Check the sampling rate (--rate), and that this is the waveform and not a heart-rate series."
            : null;
    }

    public static bool ValuesCouldBeRates(Signal signal) =>
        signal.Samples.All(value => !(value is < LeastRateBpm or > MostRateBpm)) && signal.Samples.Any(double.IsFinite);

    // Changes that are few, and each alone, so that a waveform which is mostly flat is not taken for one.
    private static bool IsStaircase(Signal signal)
    {
        int changes = 0, running = 0;
        for (int i = 2; i < signal.Length && changes < MostChangesPerS * signal.DurationS; i++)
        {
            bool changed = Math.Abs(signal[i] - signal[i - 1]) > 0;
            changes += changed ? 1 : 0;
            running += changed && signal[i - 1] != signal[i - 2] ? 1 : 0;
        }

        return changes > 2 && changes < MostChangesPerS * signal.DurationS && running < 0.1 * changes;
    }

    [GeneratedRegex(@"^(bpm|beats? ?(/|per) ?min(ute)?|1?/min)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RateUnit();
}
