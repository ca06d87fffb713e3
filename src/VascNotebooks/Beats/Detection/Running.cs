namespace VascNotebooks.Beats.Detection;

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

    private static void Replace(double[] sorted, double leaving, double entering)
    {
        int i = sorted.AsSpan().IndexOf(leaving);
        for (; i + 1 < sorted.Length && sorted[i + 1] < entering; i++)
            sorted[i] = sorted[i + 1];
        for (; i > 0 && sorted[i - 1] > entering; i--)
            sorted[i] = sorted[i - 1];
        sorted[i] = entering;
    }
}
