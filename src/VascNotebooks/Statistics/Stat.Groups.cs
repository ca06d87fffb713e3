using System.Collections.Immutable;
using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

public static partial class Stat
{
    private const string NoErrorVariance = "there is no variation beyond the differences compared";

    /// <summary>Tukey's HSD for independent groups, in Kramer's form when sizes differ. Pairs come as (0, 1), (0, 2) … (1, 2) ….</summary>
    public static ImmutableArray<PairComparison> Tukey<TSample>(IEnumerable<TSample> groups, double confidence = DefaultConfidence)
        where TSample : IEnumerable<double>
    {
        double[][] samples = Array.ConvertAll(Samples.Groups(groups), Finite.Values);
        int df = samples.Sum(sample => Math.Max(0, sample.Length - 1));
        double squares = samples.Select(Samples.Centred).Sum(centred => Samples.Dot(centred, centred));
        return ComparePairs(samples, squares, df, confidence);
    }

    /// <summary>Tukey's HSD on the error term of <see cref="RepeatedMeasuresAnova"/>. It assumes sphericity.</summary>
    /// <param name="conditions">A sequence per condition, with subjects in one order. A subject who misses any is left out.</param>
    public static ImmutableArray<PairComparison> TukeyWithinSubjects<TSample>(
        IEnumerable<TSample> conditions, double confidence = DefaultConfidence) where TSample : IEnumerable<double>
    {
        var design = new WithinSubjects(Samples.Groups(conditions));
        var pairs = ComparePairs(design.Conditions, design.ErrorSquares, design.ErrorDf, confidence);
        return [.. pairs.Select(pair => pair with { Name = "Tukey's HSD within subjects", N = design.Subjects })];
    }

    /// <summary>One within-subject factor, with Mauchly's test and both corrections for sphericity.</summary>
    /// <param name="conditions">A sequence per condition, with subjects in one order. A subject who misses any is left out.</param>
    public static AnovaResult RepeatedMeasuresAnova<TSample>(IEnumerable<TSample> conditions) where TSample : IEnumerable<double>
    {
        var design = new WithinSubjects(Samples.Groups(conditions));
        if (design.Subjects < 2)
            return new AnovaResult { N = design.Subjects, Reason = Samples.TooFew(2, "subjects with every condition", design.Subjects) };
        return Math.Sqrt(design.ErrorSquares / design.ErrorDf) <= Samples.Rounding(design.Conditions)
            ? new AnovaResult { N = design.Subjects, Reason = NoErrorVariance }
            : design.Anova();
    }

    private static ImmutableArray<PairComparison> ComparePairs(double[][] samples, double errorSquares, int df, double confidence)
    {
        int groups = samples.Count(sample => sample.Length > 0);
        double sd = Math.Sqrt(errorSquares / df);
        string? reason = df < 1 ? "too few values to estimate the error" : sd <= Samples.Rounding(samples) ? NoErrorVariance : null;
        double critical = reason is null && groups > 1 ? Tails.Critical(q => StudentizedRange.Tail(q, groups, df), confidence) : double.NaN;
        return [.. samples.SelectMany((_, i) => Enumerable.Range(i + 1, samples.Length - i - 1).Select(j => Compare(i, j)))];

        PairComparison Compare(int i, int j)
        {
            (double[] x, double[] y) = (samples[i], samples[j]);
            var pair = new PairComparison { N = x.Length + y.Length, First = i, Second = j, Difference = Finite.Mean(x) - Finite.Mean(y) };
            if (reason is not null || double.IsNaN(pair.Difference))
                return pair with { Reason = reason ?? EmptyGroup };
            double se = sd * Math.Sqrt((1.0 / x.Length + 1.0 / y.Length) / 2), q = Math.Abs(pair.Difference) / se;
            return pair with { Ci = Interval.Around(pair.Difference, critical * se), Q = q, P = StudentizedRange.Tail(q, groups, df) };
        }
    }
}
