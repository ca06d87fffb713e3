using MathNet.Numerics.Statistics;

namespace VascNotebooks.Numerics;

/// <summary>Descriptive statistics over the finite values alone. Each is NaN when too few remain.</summary>
internal static class Finite
{
    /// <summary>The SD of normal data over its median absolute deviation.</summary>
    public const double SdsPerMad = 1.482602218505602;

    public static double[] Values(IEnumerable<double> values) => [.. values.Where(double.IsFinite)];

    public static double Mean(IEnumerable<double> values) => ArrayStatistics.Mean(Values(values));

    /// <summary>Divides by N − 1.</summary>
    public static double Sd(IEnumerable<double> values) => ArrayStatistics.StandardDeviation(Values(values));

    public static double Min(IEnumerable<double> values) => ArrayStatistics.Minimum(Values(values));

    public static double Max(IEnumerable<double> values) => ArrayStatistics.Maximum(Values(values));

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    /// <summary>Linear between order statistics, as in NumPy and R.</summary>
    public static double Quantile(IEnumerable<double> values, double probability)
    {
        double[] sorted = Values(values);
        Array.Sort(sorted);
        return SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);
    }

    /// <summary>The median absolute deviation, scaled to equal the SD of normal data.</summary>
    public static double RobustSd(IEnumerable<double> values)
    {
        double[] finite = Values(values);
        double median = Median(finite);
        return SdsPerMad * Median(finite.Select(value => Math.Abs(value - median)));
    }
}
