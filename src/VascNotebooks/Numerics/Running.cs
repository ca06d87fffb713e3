using System.Numerics;

namespace VascNotebooks.Numerics;

internal static class Running
{
    public static double[] Median(ReadOnlySpan<double> values, int reach) => Quantile(values, reach, reach, 0.5);

    /// <summary>
    /// For each value, the nearest-rank quantile of the window around it. Near an end the window slides inwards and keeps its length.
    /// No value may be missing.
    /// </summary>
    public static double[] Quantile(ReadOnlySpan<double> values, int before, int after, double probability)
    {
        var quantiles = new double[values.Length];
        int length = Math.Min(before + after + 1, values.Length), rank = (int)(probability * (length - 1) + 0.5);
        double[] sorted = values[..length].ToArray();
        Array.Sort(sorted);
        for (int i = 0, start = 0; i < values.Length; i++)
        {
            if (i - before > start && start + length < values.Length)
                Replace(sorted, values[start], values[start++ + length]);
            quantiles[i] = sorted[rank];
        }

        return quantiles;
    }

    /// <summary>The median of the values present within a number of places on each side. The window shrinks near an end.</summary>
    public static double[] MedianOfPresent(double[] values, int reach)
    {
        var medians = new double[values.Length];
        var window = new List<double>(2 * reach + 2);
        for (int i = -reach; i < values.Length; i++)
        {
            if (i + reach < values.Length && values[i + reach] is var entering && !double.IsNaN(entering))
                window.Insert(window.BinarySearch(entering) is var place && place < 0 ? ~place : place, entering);
            if (i > reach && !double.IsNaN(values[i - reach - 1]))
                window.RemoveAt(window.BinarySearch(values[i - reach - 1]));
            if (i >= 0)
                medians[i] = window.Count == 0 ? double.NaN : (window[(window.Count - 1) / 2] + window[window.Count / 2]) / 2;
        }

        return medians;
    }

    private static void Replace(Span<double> sorted, double leaving, double entering)
    {
        int from = CountBelow(sorted, leaving), to = CountBelow(sorted, entering);
        if (to > from)
            sorted[(from + 1)..to].CopyTo(sorted[from..]);
        else
            sorted[to..from].CopyTo(sorted[(to + 1)..]);
        sorted[to > from ? to - 1 : to] = entering;
    }

    // For windows this short, counting without a branch is faster than a binary search.
    private static int CountBelow(ReadOnlySpan<double> values, double limit)
    {
        Vector<long> counts = Vector<long>.Zero;
        int i = 0, count = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            counts -= Vector.LessThan(new Vector<double>(values[i..]), new Vector<double>(limit));
        for (; i < values.Length; i++)
            count += values[i] < limit ? 1 : 0;
        return count + (int)Vector.Sum(counts);
    }
}
