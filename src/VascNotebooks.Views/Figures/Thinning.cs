namespace VascNotebooks.Views;

internal static class Thinning
{
    /// <summary>The most points that one series puts on a page.</summary>
    public const int MostPoints = 6000;

    /// <summary>
    /// The indices to draw: per bucket the least and the greatest value, so that peaks survive, and a missing one, so that gaps do.
    /// </summary>
    public static int[] MinMax(ReadOnlySpan<double> values)
    {
        if (values.Length <= MostPoints)
            return [.. Enumerable.Range(0, values.Length)];
        var kept = new SortedSet<int> { 0, values.Length - 1 };
        int bucket = (int)Math.Ceiling(values.Length / (MostPoints / 3.0 - 1));
        for (int start = 0; start < values.Length; start += bucket)
        {
            int least = -1, greatest = -1, missing = -1;
            for (int i = start; i < Math.Min(start + bucket, values.Length); i++)
            {
                if (double.IsNaN(values[i]))
                {
                    missing = i;
                    continue;
                }

                least = least < 0 || values[i] < values[least] ? i : least;
                greatest = greatest < 0 || values[i] > values[greatest] ? i : greatest;
            }

            kept.UnionWith([least, greatest, missing]);
        }

        kept.Remove(-1);
        return [.. kept];
    }
}
