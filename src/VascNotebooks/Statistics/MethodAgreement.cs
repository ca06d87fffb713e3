using System.Collections.Immutable;
using VascNotebooks.Tables;

namespace VascNotebooks.Statistics;

/// <summary>How well a test method agrees with a reference. Differences are test − reference.</summary>
public sealed record MethodAgreement : StatisticalResult
{
    internal MethodAgreement(Regression regression, PairedTest paired, DescriptiveSummary percentDifference)
        : base("Agreement of two methods") =>
        (Regression, Paired, PercentDifference) = (regression, paired, percentDifference);

    public ImmutableArray<AgreementPair> Pairs { get; internal init; } = [];

    /// <summary>Of the test on the reference.</summary>
    public Regression Regression { get; }

    public PairedTest Paired { get; }

    /// <summary>Of <see cref="AgreementPair.PercentDifference"/>.</summary>
    public DescriptiveSummary PercentDifference { get; }

    /// <summary>The mean difference.</summary>
    public double Bias => Paired.Difference;

    public Interval BiasCi => Paired.Ci;

    /// <summary>The SD of the differences.</summary>
    public double Sd { get; internal init; } = double.NaN;

    /// <summary>Bland and Altman's limits of agreement, bias ± 1.96 SD.</summary>
    public Interval Limits { get; internal init; } = Interval.Missing;

    public Interval LowerLimitCi { get; internal init; } = Interval.Missing;

    public Interval UpperLimitCi { get; internal init; } = Interval.Missing;

    /// <summary>Of the difference on the pair's mean. With a clear slope, one pair of limits does not fit the whole range.</summary>
    public Regression ProportionalBias => Stat.Regress(Pairs.Select(pair => pair.Mean), Pairs.Select(pair => pair.Difference));

    /// <summary>The pairs whose difference lies beyond <see cref="Limits"/>.</summary>
    public ImmutableArray<AgreementPair> Outside => [.. Pairs.Where(pair => pair.Difference < Limits.Low || pair.Difference > Limits.High)];

    /// <summary>A row per statistic, with its interval where it has one.</summary>
    public Table ToTable()
    {
        Interval none = Interval.Missing;
        (string Name, double Value, Interval Ci)[] rows =
        [
            ("pairs", N, none),
            ("intercept", Regression.Intercept, Regression.InterceptCi),
            ("slope", Regression.Slope, Regression.SlopeCi),
            ("r", Regression.R, none),
            ("standard error of estimate", Regression.See, none),
            ("mean difference (%)", PercentDifference.Mean, PercentDifference.MeanCi),
            ("bias", Bias, BiasCi),
            ("p of the bias", Paired.P, none),
            ("SD of the differences", Sd, none),
            ("lower limit of agreement", Limits.Low, LowerLimitCi),
            ("upper limit of agreement", Limits.High, UpperLimitCi),
            ("p of a proportional bias", ProportionalBias.P, none),
        ];
        return Table.Of(rows)
            .Add("statistic", row => row.Name)
            .Add("value", row => row.Value)
            .Add("ci_low", row => row.Ci.Low)
            .Add("ci_high", row => row.Ci.High)
            .Build();
    }
}

/// <param name="Index">The pair's place in the input, from 0, counting missing pairs too.</param>
public readonly record struct AgreementPair(int Index, double Reference, double Test)
{
    public double Mean => (Reference + Test) / 2;

    public double Difference => Test - Reference;

    /// <summary>100·|difference / reference|; NaN where the reference is 0.</summary>
    public double PercentDifference => Reference == 0 ? double.NaN : 100 * Math.Abs(Difference / Reference);
}
