using System.Collections.Immutable;
using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

/// <summary>
/// Tests, effect sizes and agreement. A value that is not finite is missing, and takes its partner with it in paired data.
/// Differences are x − y and p values are two-sided. What the data cannot give is NaN, with a <see cref="StatisticalResult.Reason"/>.
/// </summary>
public static partial class Stat
{
    private const double DefaultConfidence = 0.95;

    /// <summary>Quartiles are linear between order statistics, as in NumPy and R.</summary>
    public static DescriptiveSummary Describe(IEnumerable<double> values, double confidence = DefaultConfidence)
    {
        double[] sample = Finite.Values(values);
        int n = sample.Length;
        double mean = Finite.Mean(sample), sd = Finite.Sd(sample), se = sd / Math.Sqrt(n);
        return new DescriptiveSummary
        {
            N = n,
            Mean = mean,
            Sd = sd,
            Se = se,
            MeanCi = n < 2 ? Interval.Missing : Interval.Around(mean, Tails.CriticalT(confidence, n - 1) * se),
            Min = Finite.Min(sample),
            Q1 = Finite.Quantile(sample, 0.25),
            Median = Finite.Median(sample),
            Q3 = Finite.Quantile(sample, 0.75),
            Max = Finite.Max(sample),
            Reason = n < 2 ? Samples.TooFew(2, "values", n) : null,
        };
    }

    public static PairedTest PairedT(IEnumerable<double> x, IEnumerable<double> y, double confidence = DefaultConfidence)
    {
        (double[] first, double[] second) = Samples.Pairs(x, y);
        DescriptiveSummary change = Describe(Samples.Differences(first, second), confidence);
        var test = new PairedTest { N = change.N, Difference = change.Mean };
        if (change.N < 2)
            return test with { Reason = Samples.TooFew(2, "pairs", change.N) };
        if (change.Max - change.Min <= Samples.Rounding(first, second))
            return test with { Reason = "every pair differs by the same amount" };
        double t = change.Mean / change.Se;
        return test with { Ci = change.MeanCi, T = t, Df = change.N - 1, P = Tails.TwoSidedT(t, change.N - 1) };
    }

    /// <summary>Adjusted p values in the order given. A NaN stays NaN and does not count as a test.</summary>
    public static ImmutableArray<double> Bonferroni(IEnumerable<double> pValues)
    {
        double[] p = Probabilities(pValues);
        int tests = p.Count(double.IsFinite);
        return [.. p.Select(value => Math.Min(1, value * tests))];
    }

    /// <inheritdoc cref="Bonferroni"/>
    public static ImmutableArray<double> Holm(IEnumerable<double> pValues)
    {
        double[] p = Probabilities(pValues);
        int[] rising = [.. Enumerable.Range(0, p.Length).Where(i => double.IsFinite(p[i])).OrderBy(i => p[i])];
        double largest = 0;
        for (int rank = 0; rank < rising.Length; rank++)
            p[rising[rank]] = largest = Math.Clamp(p[rising[rank]] * (rising.Length - rank), largest, 1);
        return [.. p];
    }

    private static double[] Probabilities(IEnumerable<double> pValues) =>
        [.. pValues.Select(p => double.IsNaN(p) ? p : InputException.ThrowUnlessBetween(p, 0, 1, "A p value"))];
}
