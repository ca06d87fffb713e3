using static System.Double;

namespace VascNotebooks.Statistics;

/// <summary>What every statistic reports. A value that the data cannot give is NaN.</summary>
public abstract record StatisticalResult
{
    private protected StatisticalResult(string name) => Name = name;

    /// <summary>The values, pairs or subjects used, after dropping those that are missing.</summary>
    public int N { get; internal init; }

    /// <summary>Why some values are NaN; null when all are defined.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The test or estimate, for displays.</summary>
    internal string Name { get; init; }
}

public sealed record DescriptiveSummary : StatisticalResult
{
    internal DescriptiveSummary() : base("Descriptive statistics")
    {
    }

    public double Mean { get; internal init; } = NaN;

    /// <summary>Divides by N − 1.</summary>
    public double Sd { get; internal init; } = NaN;

    /// <summary>The standard error of the mean.</summary>
    public double Se { get; internal init; } = NaN;

    public Interval MeanCi { get; internal init; } = Interval.Missing;

    public double Min { get; internal init; } = NaN;

    public double Q1 { get; internal init; } = NaN;

    public double Median { get; internal init; } = NaN;

    public double Q3 { get; internal init; } = NaN;

    public double Max { get; internal init; } = NaN;
}

public sealed record HypothesisTest : StatisticalResult
{
    internal HypothesisTest(string name) : base(name)
    {
    }

    public double Statistic { get; internal init; } = NaN;

    public double P { get; internal init; } = NaN;

    /// <summary>How <see cref="P"/> was found, such as "exact" or "normal approximation".</summary>
    public string? Method { get; internal init; }
}

public sealed record PairedTest : StatisticalResult
{
    internal PairedTest() : base("Paired t-test of x − y")
    {
    }

    /// <summary>The mean of x − y.</summary>
    public double Difference { get; internal init; } = NaN;

    public Interval Ci { get; internal init; } = Interval.Missing;

    public double T { get; internal init; } = NaN;

    public double Df { get; internal init; } = NaN;

    public double P { get; internal init; } = NaN;
}

public sealed record CorrelationTest : StatisticalResult
{
    internal CorrelationTest(string name) : base(name)
    {
    }

    public double R { get; internal init; } = NaN;

    public Interval Ci { get; internal init; } = Interval.Missing;

    public double P { get; internal init; } = NaN;
}

public sealed record Regression : StatisticalResult
{
    internal Regression() : base("Least-squares regression of y on x")
    {
    }

    public double Slope { get; internal init; } = NaN;

    public Interval SlopeCi { get; internal init; } = Interval.Missing;

    public double Intercept { get; internal init; } = NaN;

    public Interval InterceptCi { get; internal init; } = Interval.Missing;

    public double R { get; internal init; } = NaN;

    public double R2 => R * R;

    /// <summary>Against a slope of zero.</summary>
    public double P { get; internal init; } = NaN;

    /// <summary>The standard error of estimate, √(Σ residual² / (N − 2)).</summary>
    public double See { get; internal init; } = NaN;

    public double Predict(double x) => Intercept + Slope * x;
}

public sealed record EffectSize : StatisticalResult
{
    internal EffectSize() : base("Area under the ROC curve")
    {
    }

    public double Value { get; internal init; } = NaN;

    public double Se { get; internal init; } = NaN;

    public Interval Ci { get; internal init; } = Interval.Missing;
}

/// <summary>The rates when scores of at least <paramref name="Threshold"/> are called positive.</summary>
public readonly record struct RocPoint(double Threshold, double FalsePositiveRate, double TruePositiveRate);

/// <summary>One pair of groups in Tukey's test. The interval and p hold for all pairs at once.</summary>
public sealed record PairComparison : StatisticalResult
{
    internal PairComparison() : base("Tukey's HSD")
    {
    }

    /// <summary>The group's place in the input, from 0.</summary>
    public int First { get; internal init; }

    public int Second { get; internal init; }

    /// <summary>The mean of the first group less that of the second.</summary>
    public double Difference { get; internal init; } = NaN;

    public Interval Ci { get; internal init; } = Interval.Missing;

    /// <summary>The studentized range.</summary>
    public double Q { get; internal init; } = NaN;

    public double P { get; internal init; } = NaN;
}

public sealed record AnovaResult : StatisticalResult
{
    internal AnovaResult() : base("Repeated-measures ANOVA")
    {
    }

    public double F { get; internal init; } = NaN;

    public double Df { get; internal init; } = NaN;

    public double ErrorDf { get; internal init; } = NaN;

    /// <summary>Assumes sphericity.</summary>
    public double P { get; internal init; } = NaN;

    public double PartialEtaSquared { get; internal init; } = NaN;

    public double MauchlyW { get; internal init; } = NaN;

    public double MauchlyP { get; internal init; } = NaN;

    public double GreenhouseGeisserEpsilon { get; internal init; } = NaN;

    public double GreenhouseGeisserP { get; internal init; } = NaN;

    /// <summary>Capped at 1.</summary>
    public double HuynhFeldtEpsilon { get; internal init; } = NaN;

    public double HuynhFeldtP { get; internal init; } = NaN;
}
