using VascNotebooks.Numerics;
using VascNotebooks.Statistics;
using static VascNotebooks.Tests.Statistics.ReferenceData;

namespace VascNotebooks.Tests.Statistics;

public class LinearStatisticsTests
{
    [Fact] // numpy.std(ddof=1), numpy.percentile, sem, ttest_1samp(A, 0).confidence_interval()
    public void Description_matches_NumPy_and_drops_missing_values()
    {
        DescriptiveSummary a = Stat.Describe([double.NaN, .. A, double.PositiveInfinity]);
        Assert.Equal((12, 9.8, 18.4), (a.N, a.Min, a.Max));
        double[] values = [a.Mean, a.Sd, a.Se, a.Q1, a.Median, a.Q3];
        Assert.Equal([13.38333333, 2.61979643, 0.75627009, 11.325, 13.05, 14.7], values.Select(value => Math.Round(value, 8)));
        Close((11.718794095, 15.047872572), a.MeanCi);
        Undefined(Stat.Describe([]).Median, Stat.Describe([]), "has 0");
        Undefined(Stat.Describe([3]).Sd, Stat.Describe([3]), "at least 2");
    }

    [Fact] // ttest_rel
    public void Paired_t_matches_SciPy_and_drops_incomplete_pairs()
    {
        PairedTest test = Stat.PairedT([.. A, double.NaN, 5], [.. B, 1, double.NaN]);
        Assert.Equal((12, 11), (test.N, test.Df));
        Close(3.481770594, test.T);
        Close(0.0051324137, test.P);
        Close((0.48434193, 2.148991404), test.Ci);
        Close((0.142174609, 2.491158724), Stat.PairedT(A, B, confidence: 0.99).Ci, 1e-6);
        Close(0.257762117, Stat.PairedT([1, 2], [3, 7]).P);
    }

    [Fact]
    public void A_shift_that_varies_by_rounding_alone_has_no_t()
    {
        PairedTest test = Stat.PairedT(A.Select(value => value + 0.1), A);
        Close(0.1, test.Difference);
        Undefined(test.P, test, "same amount");
    }

    [Fact]
    public void Wrong_usage_quotes_the_value()
    {
        Assert.Contains("12 and 11", Assert.Throws<InputException>(() => Stat.PairedT(A, TiedY)).Message);
        Assert.Contains("is 95", Assert.Throws<InputException>(() => Stat.Regress(A, B, 95)).Message);
        Assert.Contains("1.2", Assert.Throws<InputException>(() => Stat.Holm([0.1, 1.2])).Message);
        Assert.Contains("1.2", Assert.Throws<InputException>(() => Stat.FisherMean([0.1, 1.2])).Message);
        Assert.Contains("there are 1", Assert.Throws<InputException>(() => Stat.Tukey([A])).Message);
    }

    [Fact] // R: m <- lm(B ~ A); summary(m); confint(m)
    public void Regression_matches_R()
    {
        Regression line = Stat.Regress(A, B);
        Close(0.7516005122, line.Slope);
        Close(2.0077464789, line.Intercept);
        Close((0.4458248348, 1.05737619), line.SlopeCi);
        Close((-2.1558023077, 6.171295265), line.InterceptCi);
        Close(1.192407157, line.See);
        Close(0.0002704599095, line.P);
        Close(line.Slope, Stat.Regress(A.Select(x => x + 1e8), B).Slope);
    }

    [Fact]
    public void Regression_gives_what_degenerate_data_allow()
    {
        Regression upright = Stat.Regress([2, 2, 2], [1, 2, 3]), level = Stat.Regress([1, 2, 3], [2, 2, 2]);
        Regression two = Stat.Regress([1, 2], [3, 7]);
        Undefined(upright.Slope, upright, "x is constant");
        Undefined(level.R, level, "y is constant");
        Undefined(two.P, two, "at least 3");
        Assert.Equal((0, 11), (level.Slope, two.Predict(3)));
        CorrelationTest perfect = Stat.Pearson([1, 2, 3, 4], [8, 6, 4, 2]);
        Assert.Equal((-1, 0, new Interval(-1, -1)), (perfect.R, perfect.P, perfect.Ci));
    }

    [Fact] // pearsonr
    public void Pearson_matches_SciPy()
    {
        CorrelationTest r = Stat.Pearson(A, B), three = Stat.Pearson([1, 2, 3], [1, 3, 2.5]);
        Close(0.86600833, r.R);
        Close((0.580733188, 0.961861391), r.Ci);
        Close(0.48775429, three.P);
        Undefined(three.Ci.Low, three, "at least 4");
    }

    [Fact] // pearsonr(B, C)
    public void A_missing_value_in_a_matrix_affects_its_own_column_only()
    {
        var matrix = Stat.PearsonMatrix<double[]>([[double.NaN, .. A[1..]], B, C]);
        Assert.Equal((11, 12), (matrix[0][1].N, matrix[1][2].N));
        Close(0.766622887, matrix[1][2].R);
        Close(1, matrix[0][0].R);
        Assert.Equal(matrix[2][0], matrix[0][2]);
    }

    [Fact] // tanh of ttest_1samp(arctanh(r), 0)
    public void Fisher_mean_matches_SciPy()
    {
        CorrelationTest mean = Stat.FisherMean([0.3, 0.55, double.NaN, 0.8, 0.62]);
        Close(0.596618074, mean.R);
        Close((0.16814895, 0.835475), mean.Ci, 1e-6);
        Close(0.024245119, mean.P);
        Undefined(Stat.FisherMean([1, 0.2]).R, Stat.FisherMean([1, 0.2]), "±1");
    }

    [Fact] // R: p.adjust
    public void Adjustments_match_R_and_skip_missing_tests()
    {
        double[] p = [0.01, 0.04, double.NaN, 0.03, 0.005, 0.6];
        Assert.Equal([0.04, 0.09, double.NaN, 0.09, 0.025, 0.6], Stat.Holm(p).Select(value => Math.Round(value, 12)));
        Assert.Equal([0.05, 0.2, double.NaN, 0.15, 0.025, 1], Stat.Bonferroni(p).Select(value => Math.Round(value, 12)));
    }

    [Theory] // shapiro(A[:n]), which works in single precision
    [InlineData(3, 0.99983549, 0.97550267)]
    [InlineData(4, 0.98455828, 0.92818958)]
    [InlineData(5, 0.97174674, 0.88634199)]
    [InlineData(6, 0.99540436, 0.99821705)]
    [InlineData(11, 0.96717197, 0.85664016)]
    [InlineData(12, 0.95876282, 0.76603234)]
    public void Shapiro_Wilk_matches_SciPy_in_each_range_of_size(int n, double w, double p)
    {
        Close(w, Stat.ShapiroWilk(A[..n]).Statistic, 1e-6);
        Close(p, Stat.ShapiroWilk(A[..n]).P, 1e-4);
    }

    [Fact] // shapiro
    public void Shapiro_Wilk_takes_ties_and_states_its_limits()
    {
        Close(6.239586e-6, Stat.ShapiroWilk(TiedX).P, 1e-4);
        Close(0.00285243, Stat.ShapiroWilk(LongX).P, 1e-4);
        foreach ((double[] values, string reason) in new[] { (Steps(2), "at least 3"), (new double[9], "equal"), (Steps(5001), "at most") })
            Undefined(Stat.ShapiroWilk(values).P, Stat.ShapiroWilk(values), reason);
    }

    [Fact]
    public void Agreement_keeps_each_pairs_place_and_is_exact_for_a_plain_offset()
    {
        MethodAgreement agreement = Stat.Agreement([double.NaN, .. A], [1, .. A.Select(value => value + 0.1)]);
        Assert.Equal((12, 1), (agreement.N, agreement.Pairs[0].Index));
        Close((0.1, 0.1), agreement.Limits);
        Close(100 * 0.1 / 9.8, agreement.PercentDifference.Max);
        Assert.Empty(agreement.Outside);
        Undefined(Stat.Agreement([1], [2]).Limits.Low, Stat.Agreement([1], [2]), "at least 2");
    }

    [Fact]
    public void Intervals_on_the_limits_of_agreement_cover_the_true_limit()
    {
        var random = new SeededRandom(1);
        int covered = Enumerable.Range(0, 1000).Count(_ =>
            Stat.Agreement(Steps(30), Steps(30).Select(x => x + random.Normal(2, 1))).UpperLimitCi.Contains(3.96));
        Assert.InRange(covered, 930, 970);
    }
}
