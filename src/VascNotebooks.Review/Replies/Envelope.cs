using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

/// <summary>Evenly spaced samples or, where a column holds many, the least and the greatest of each.</summary>
/// <param name="Greatest">Null if <paramref name="Least"/> are the samples themselves.</param>
internal sealed record Wave(double StartS, double StepS, double[] Least, double[]? Greatest);

/// <summary>Gives any part of a signal at a screen's resolution, in a time that hardly grows with its length.</summary>
internal sealed class Envelope(Signal signal)
{
    private const int MostSamplesPerColumn = 4, Block = 64, LeastBlocksPerColumn = 8;
    private readonly (double[] Least, double[] Greatest) blocks = InBuckets(signal.Span, signal.Span, Block);

    public Signal Signal => signal;

    public Wave Within(Window window)
    {
        int first = Math.Max(signal.FirstIndexFrom(window.FromS) - 1, 0);
        int end = Math.Min(signal.FirstIndexFrom(window.ToS) + 1, signal.Length);
        double perColumn = Math.Min((window.ToS - window.FromS) * signal.RateHz / window.Columns, signal.Length);
        if (perColumn <= MostSamplesPerColumn)
            return new Wave(signal.TimeAt(first), 1 / signal.RateHz, signal.Span[first..end].ToArray(), null);

        // Buckets start at multiples of their length, so that a pan does not change their extremes.
        int unit = perColumn >= Block * LeastBlocksPerColumn ? Block : 1, bucket = (int)(perColumn / unit);
        Range units = (first / unit / bucket * bucket)..((end + unit - 1) / unit);
        (double[] least, double[] greatest) = unit == 1
            ? InBuckets(signal.Span[units], signal.Span[units], bucket)
            : InBuckets(blocks.Least.AsSpan(units), blocks.Greatest.AsSpan(units), bucket);
        return new Wave(signal.TimeAt((double)units.Start.Value * unit), bucket * unit / signal.RateHz, least, greatest);
    }

    // A bucket is missing only if all of it is.
    private static (double[] Least, double[] Greatest) InBuckets(ReadOnlySpan<double> lows, ReadOnlySpan<double> highs, int bucket)
    {
        int count = (lows.Length + bucket - 1) / bucket;
        double[] least = new double[count], greatest = new double[count];
        for (int k = 0; k < count; k++)
        {
            Range part = (k * bucket)..Math.Min((k + 1) * bucket, lows.Length);
            (double low, double high) = (Extremes.Of(lows[part]).Low, Extremes.Of(highs[part]).High);
            (least[k], greatest[k]) = low <= high ? (low, high) : (double.NaN, double.NaN);
        }

        return (least, greatest);
    }
}
