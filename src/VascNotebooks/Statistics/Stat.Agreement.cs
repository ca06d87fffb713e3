using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

public static partial class Stat
{
    private const double LimitInSds = 1.96;

    /// <summary>Regression, percentage difference, paired t-test and Bland–Altman analysis of two methods on independent pairs.</summary>
    /// <param name="confidence">Of the intervals. The limits of agreement always span 95 % of differences.</param>
    public static MethodAgreement Agreement(IEnumerable<double> reference, IEnumerable<double> test, double confidence = DefaultConfidence)
    {
        double[] x = [.. reference], y = [.. test];
        Regression line = Regress(x, y, confidence);
        PairedTest paired = PairedT(y, x, confidence);
        AgreementPair[] pairs =
            [.. x.Select((value, i) => new AgreementPair(i, value, y[i])).Where(pair => double.IsFinite(pair.Difference))];
        int n = pairs.Length;
        double sd = Finite.Sd(pairs.Select(pair => pair.Difference));
        double limitSe = sd * Math.Sqrt(1.0 / n + LimitInSds * LimitInSds / (2 * (n - 1)));
        double margin = n < 2 ? double.NaN : Tails.CriticalT(confidence, n - 1) * limitSe;
        Interval limits = Interval.Around(paired.Difference, LimitInSds * sd + Samples.Rounding(Finite.Values(x), Finite.Values(y)));
        return new MethodAgreement(line, paired, Describe(pairs.Select(pair => pair.PercentDifference), confidence))
        {
            N = n,
            Pairs = [.. pairs],
            Sd = sd,
            Limits = limits,
            LowerLimitCi = Interval.Around(limits.Low, margin),
            UpperLimitCi = Interval.Around(limits.High, margin),
            Reason = paired.Reason ?? line.Reason,
        };
    }
}
