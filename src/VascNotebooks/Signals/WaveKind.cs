using VascNotebooks.Numerics;

namespace VascNotebooks.Signals;

/// <summary>Tells an ECG from a pulse wave where the name does not.</summary>
internal static class WaveKind
{
    private const double LeastRateHz = 50, BlockS = 3, StepS = 0.02;
    private const int MostBlocks = 15;

    // A QRS complex covers over half the signal's range within one step, and a pulse's upstroke under a third.
    private const double LeastEcgStep = 0.45;

    public static bool IsEcg(Signal signal)
    {
        int block = Math.Min((int)(BlockS * signal.RateHz), signal.Length), step = (int)Math.Round(StepS * signal.RateHz);
        if (signal.RateHz < LeastRateHz || block <= 2 * step)
            return false;
        int count = Math.Min(MostBlocks, signal.Length / block);
        return Finite.Median(Enumerable.Range(0, count).Select(k =>
        {
            ReadOnlySpan<double> samples = signal.Span.Slice((int)((long)k * (signal.Length / block) / count) * block, block);
            double largest = 0;
            for (int i = step; i < samples.Length; i++)
                largest = Math.Max(largest, Math.Abs(samples[i] - samples[i - step]));
            return largest / Extremes.Of(samples).Range;
        })) > LeastEcgStep;
    }
}
