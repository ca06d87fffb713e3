using System.Collections.Immutable;
using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

public static partial class Stat
{
    /// <summary>Ordinary least squares of y on x.</summary>
    public static Regression Regress(IEnumerable<double> x, IEnumerable<double> y, double confidence = DefaultConfidence)
    {
        (double[] xs, double[] ys) = Samples.Pairs(x, y);
        int n = xs.Length;
        if (n < 2 || Samples.IsConstant(xs))
            return new Regression { N = n, Reason = n < 2 ? Samples.TooFew(3, "pairs", n) : "x is constant" };
        double[] dx = Samples.Centred(xs), dy = Samples.Centred(ys);
        double meanX = Finite.Mean(xs), spreadX = Samples.Dot(dx, dx), slope = Samples.Dot(dx, dy) / spreadX;
        var line = new Regression { N = n, Slope = slope, Intercept = Finite.Mean(ys) - slope * meanX };
        if (n < 3)
            return line with { Reason = Samples.TooFew(3, "pairs", n) };

        double see = Math.Sqrt(dx.Zip(dy, (a, b) => Math.Pow(b - slope * a, 2)).Sum() / (n - 2));
        double margin = Tails.CriticalT(confidence, n - 2) * see;
        line = line with
        {
            See = see,
            SlopeCi = Interval.Around(slope, margin / Math.Sqrt(spreadX)),
            InterceptCi = Interval.Around(line.Intercept, margin * Math.Sqrt(1.0 / n + meanX * meanX / spreadX)),
        };
        return Samples.IsConstant(ys) ? line with { Reason = "y is constant" } : line with
        {
            R = Math.Clamp(slope * Math.Sqrt(spreadX / Samples.Dot(dy, dy)), -1, 1),
            P = Tails.TwoSidedT(slope * Math.Sqrt(spreadX) / see, n - 2),
        };
    }

    /// <summary>Needs 3 pairs, and 4 for the interval, which comes from Fisher's z.</summary>
    public static CorrelationTest Pearson(IEnumerable<double> x, IEnumerable<double> y, double confidence = DefaultConfidence)
    {
        const string Name = "Pearson's correlation";
        Regression line = Regress(x, y);
        var correlation = new CorrelationTest(Name) { N = line.N, R = line.R, P = line.P, Reason = line.Reason };
        double margin = Tails.CriticalZ(confidence) / Math.Sqrt(line.N - 3);
        return line.N < 4
            ? correlation with { Reason = line.Reason ?? Samples.TooFew(4, "pairs for an interval", line.N) }
            : correlation with { Ci = Interval.Around(Math.Atanh(line.R), margin).Map(Math.Tanh) };
    }

    /// <summary>Entry [i][j] correlates columns i and j over the rows that both have.</summary>
    public static ImmutableArray<ImmutableArray<CorrelationTest>> PearsonMatrix<TSample>(
        IEnumerable<TSample> columns, double confidence = DefaultConfidence) where TSample : IEnumerable<double>
    {
        double[][] all = [.. columns.Select(column => column.ToArray())];
        CorrelationTest[][] lower =
        [
            .. all.Select((row, i) => all[..(i + 1)].Select(column => Pearson(row, column, confidence)).ToArray()),
        ];
        return [.. all.Select((_, i) => all.Select((_, j) => lower[Math.Max(i, j)][Math.Min(i, j)]).ToImmutableArray())];
    }

    /// <summary>
    /// The mean of correlations, one per subject, through Fisher's z with equal weights. Interval and p come from a t-test of the z values.
    /// </summary>
    public static CorrelationTest FisherMean(IEnumerable<double> correlations, double confidence = DefaultConfidence)
    {
        const string Name = "Mean correlation, through Fisher's z";
        double[] z = [.. Finite.Values(correlations).Select(r => Math.Atanh(InputException.ThrowUnlessBetween(r, -1, 1, "A correlation")))];
        if (z.Any(double.IsInfinity))
        {
            double unanimous = z.Distinct().Count() == 1 ? Math.Sign(z[0]) : double.NaN;
            return new CorrelationTest(Name) { N = z.Length, R = unanimous, Reason = "a correlation of ±1 has no Fisher z" };
        }

        PairedTest test = PairedT(z, new double[z.Length], confidence);
        string? reason = z.Length < 2 ? Samples.TooFew(2, "correlations", z.Length)
            : test.Reason is null ? null : "the correlations are all equal";
        return new CorrelationTest(Name)
        {
            N = z.Length,
            R = Math.Tanh(test.Difference),
            Ci = test.Ci.Map(Math.Tanh),
            P = test.P,
            Reason = reason,
        };
    }
}
