using System.Numerics;

namespace VascNotebooks.Complexity.Measures;

/// <summary>
/// Counts the pairs of templates that match within a tolerance, about 60 pairs to a machine word. The values near one value are a range of
/// the sorted series, so its row of the match matrix is the difference of two prefix sets. Templates match where rows agree along a diagonal.
/// </summary>
internal static class TemplateMatches
{
    private const int WordBits = 64;

    /// <summary>Pairs that match over <paramref name="dimension"/> values, and over one more. A template with a missing value is left out.</summary>
    public static (long Shorter, long Longer) Count(ReadOnlySpan<double> series, int dimension, double tolerance)
    {
        (int[] ranks, (int From, int To)[] neighbours) = Rank(series, tolerance);
        bool[] whole = WholeTemplates(series, dimension);
        ulong[] prefixes = new ulong[series.Length + 1], rows = new ulong[series.Length];
        long shorter = 0, longer = 0;
        for (int first = 0; first < whole.Length; first += WordBits - dimension)
        {
            int end = Math.Min(first + WordBits - dimension, whole.Length);
            FillPrefixes(prefixes, ranks.AsSpan(first..(end + dimension)));
            for (int i = 0; i < end + dimension; i++)
                rows[i] = prefixes[neighbours[i].To] ^ prefixes[neighbours[i].From];
            (long inShorter, long inLonger) = CountBlock(rows, whole.AsSpan(0, end), first, dimension);
            (shorter, longer) = (shorter + inShorter, longer + inLonger);
        }

        return (shorter, longer);
    }

    /// <summary>For each start, whether the longer template has all its values.</summary>
    public static bool[] WholeTemplates(ReadOnlySpan<double> series, int dimension)
    {
        var whole = new bool[Math.Max(series.Length - dimension, 0)];
        for (int i = 0, present = 0; i < series.Length; i++)
        {
            present = double.IsNaN(series[i]) ? 0 : present + 1;
            if (present > dimension)
                whole[i - dimension] = true;
        }

        return whole;
    }

    // Bit b of a row stands for the value at first + b. Each template is paired with the later ones in the block.
    private static (long Shorter, long Longer) CountBlock(ulong[] rows, ReadOnlySpan<bool> whole, int first, int dimension)
    {
        ulong partners = 0;
        for (int j = first; j < whole.Length; j++)
            partners |= whole[j] ? 1UL << (j - first) : 0;
        long shorter = 0, longer = 0;
        for (int i = 0; i < whole.Length; i++)
        {
            if (i >= first)
                partners &= ~(1UL << (i - first));
            ulong matches = whole[i] ? partners & rows[i] : 0;
            for (int k = 1; k < dimension; k++)
                matches &= rows[i + k] >> k;
            shorter += BitOperations.PopCount(matches);
            longer += BitOperations.PopCount(matches & (rows[i + dimension] >> dimension));
        }

        return (shorter, longer);
    }

    // prefixes[k] holds the block's values that rank below k.
    private static void FillPrefixes(ulong[] prefixes, ReadOnlySpan<int> blockRanks)
    {
        Array.Clear(prefixes);
        for (int bit = 0; bit < blockRanks.Length; bit++)
            prefixes[blockRanks[bit] + 1] = 1UL << bit;
        ulong below = 0;
        for (int k = 0; k < prefixes.Length; k++)
            prefixes[k] = below |= prefixes[k];
    }

    // Each value's rank, and the range of ranks within the tolerance of it. Missing values sort first and have no neighbours.
    private static (int[] Ranks, (int From, int To)[] Neighbours) Rank(ReadOnlySpan<double> series, double tolerance)
    {
        double[] sorted = series.ToArray();
        int[] order = [.. Enumerable.Range(0, sorted.Length)], ranks = new int[sorted.Length];
        Array.Sort(sorted, order);
        var neighbours = new (int From, int To)[sorted.Length];
        for (int rank = 0, from = 0, to = 0; rank < sorted.Length; rank++)
        {
            ranks[order[rank]] = rank;
            if (double.IsNaN(sorted[rank]))
            {
                from = to = rank + 1;
                continue;
            }

            while (sorted[rank] - sorted[from] > tolerance)
                from++;
            while (to < sorted.Length && sorted[to] - sorted[rank] <= tolerance)
                to++;
            neighbours[order[rank]] = (from, to);
        }

        return (ranks, neighbours);
    }
}
