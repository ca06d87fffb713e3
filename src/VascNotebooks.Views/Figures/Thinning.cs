namespace VascNotebooks.Views;

/// <summary>Chooses the points that stand for a long series. charts.js does the same for the part that is zoomed into.</summary>
internal static class Thinning
{
    /// <summary>The most points of one series that are drawn at a time.</summary>
    public const int MostPoints = 6000;

    /// <summary>The most samples that one chart holds for zooming: an hour of three channels at 250 Hz, and their beats.</summary>
    public const int MostHeld = 3_000_000;

    /// <summary>
    /// The indices that a layer takes in: all, if a chart could hold them. Of a longer series more than <see cref="MostHeld"/> remain,
    /// so that it never passes for a whole one.
    /// </summary>
    public static int[] MinMax(ReadOnlySpan<double> values) => InBuckets(values, values.Length / (MostHeld + 1));

    /// <summary>The indices to draw, at most <see cref="MostPoints"/>.</summary>
    public static int[] Drawn(ReadOnlySpan<double> values) =>
        InBuckets(values, values.Length <= MostPoints ? 1 : (int)Math.Ceiling(values.Length / (MostPoints / 3.0 - 1)));

    // Each bucket gives its least and greatest value, so that peaks survive, and a missing one, so that gaps do, or else its first.
    private static int[] InBuckets(ReadOnlySpan<double> values, int bucket)
    {
        if (bucket <= 1)
            return [.. Enumerable.Range(0, values.Length)];
        var kept = new List<int> { 0 };
        for (int start = 0; start < values.Length; start += bucket)
        {
            int least = start, greatest = start, third = start;
            for (int i = start; i < Math.Min(start + bucket, values.Length); i++)
            {
                if (double.IsNaN(values[i]))
                {
                    third = i;
                    continue;
                }

                least = values[i] >= values[least] ? least : i;
                greatest = values[i] <= values[greatest] ? greatest : i;
            }

            Span<int> chosen = [least, greatest, third];
            chosen.Sort();
            foreach (int index in chosen)
                Keep(index);
        }

        Keep(values.Length - 1);
        return [.. kept];

        void Keep(int index)
        {
            if (index > kept[^1])
                kept.Add(index);
        }
    }
}
