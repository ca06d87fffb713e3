using VascNotebooks.Numerics;
using VascNotebooks.Statistics;
using static VascNotebooks.Tests.Statistics.ReferenceData;

namespace VascNotebooks.Tests.Statistics;

public class RankStatisticsTests
{
    [Fact] // wilcoxon; with ties, permutation_test over all signs; wilcoxon(correction=True, method="approx")
    public void Wilcoxon_matches_SciPy()
    {
        Matches(78 - 7, 0.00927734375, "exact", Stat.Wilcoxon(A, B));
        Matches(0, 0.0078125, "exact", Stat.Wilcoxon(TiedX[..11], TiedY));
        Matches(1079.5, 0.0472398963, "normal approximation", Stat.Wilcoxon(LongX, LongY));
        Matches(1, 1, "exact", Stat.Wilcoxon([2], [1]));
        Undefined(Stat.Wilcoxon(A, A).P, Stat.Wilcoxon(A, A), "no pair differs");
    }

    [Fact]
    public void Differences_that_part_by_rounding_alone_are_tied() =>
        Assert.Equal(Stat.Wilcoxon([3, 1, 7, 9], [2, 2, 6, 4]), Stat.Wilcoxon([0.3, 0.1, 0.7, 0.9], [0.2, 0.2, 0.6, 0.4]));

    [Fact] // mannwhitneyu; with ties, permutation_test over all splits
    public void Mann_Whitney_matches_SciPy()
    {
        Matches(52, 0.2656695842, "exact", Stat.MannWhitney(A, C));
        Matches(6, 0.4126984127, "exact", Stat.MannWhitney(A[..4], C[..5]));
        Matches(11, 0.0438228438, "exact", Stat.MannWhitney(TiedX[6..], TiedY[..7]));
        Matches(2631.5, 0.0523261852, "normal approximation", Stat.MannWhitney(LongX, LongY));
        Matches(0, 0.1, "exact", Stat.MannWhitney(Steps(3), Steps(3, from: 5)));
        Matches(3200, 1, "exact", Stat.MannWhitney(new double[80], new double[80]));
        Undefined(Stat.MannWhitney(A, []).P, Stat.MannWhitney(A, []), "no values");
    }

    [Fact] // brunnermunzel
    public void Brunner_Munzel_matches_SciPy()
    {
        Matches(3.137467482, 0.00578620867, "t approximation", Stat.BrunnerMunzel(TiedX, TiedY));
        Matches(1.967197124, 0.051071403, "t approximation", Stat.BrunnerMunzel(LongX, LongY));
    }

    [Fact] // permutation_test of the Brunner–Munzel statistic over all splits
    public void Brunner_Munzel_permutes_small_samples()
    {
        Matches(0.956182887, 0.349206349, "exact", Stat.BrunnerMunzel(A[..4], C[..5]));
        Matches(2.360449886, 0.0438228438, "exact", Stat.BrunnerMunzel(TiedX[6..], TiedY[..7]));
        HypothesisTest sampled = Stat.BrunnerMunzel(A[..9], C);
        Assert.Equal("random permutations", sampled.Method);
        Close(0.18815364, sampled.P, 0.04);
        Undefined(Stat.BrunnerMunzel([1], A).P, Stat.BrunnerMunzel([1], A), "at least 2");
    }

    [Fact] // SciPy gives NaN for the first two and 0 for the third. There are 20 and 184,756 splits.
    public void Brunner_Munzel_never_claims_more_than_the_rarest_permutation()
    {
        HypothesisTest apart = Stat.BrunnerMunzel(Steps(3), Steps(3, from: 5));
        Assert.Equal((double.PositiveInfinity, 0.1), (apart.Statistic, apart.P));
        Close(2.0 / 184_756, Stat.BrunnerMunzel(Steps(10, from: 20), Steps(10)).P);
        Matches(34.648232278, 2.0 / 184_756, "permutation bound", Stat.BrunnerMunzel(Steps(10), Steps(10, from: 8.5)));
        Matches(0, 1, "exact", Stat.BrunnerMunzel([4, 4], [4, 4, 4]));
        Assert.True(Stat.BrunnerMunzel(Steps(2000), Steps(2000, from: 5000)).P > 0);
    }

    [Fact] // DeLong's variance from the full matrix of comparisons, in NumPy
    public void AUC_and_Cliffs_delta_match_their_definitions()
    {
        EffectSize auc = Stat.Auc(TiedY, TiedX), delta = Stat.CliffsDelta(A, B);
        Close(0.788961039, auc.Value);
        Close(0.09210009, auc.Se);
        Close((0.558363425, 0.917042517), auc.Ci);
        Close(2 * 0.6319444444 - 1, delta.Value);
        Close((2 * 0.3883885975 - 1, 2 * 0.8227696432 - 1), delta.Ci);
    }

    [Fact] // binomtest(4, 4).proportion_ci(method="wilson")
    public void Groups_that_do_not_overlap_still_get_an_interval()
    {
        Close((0.5101091635, 1), Stat.Auc(Steps(4, from: 9), Steps(6)).Ci);
        Close((-1, 1 - 2 * 0.5101091635), Stat.CliffsDelta(Steps(6), Steps(4, from: 9)).Ci);
        Assert.True(Stat.CliffsDelta([1, 1, 1], [1, 1]) is { Value: 0, Ci.Width: > 1 });
        Undefined(Stat.Auc([], A).Value, Stat.Auc([], A), "no values");
        Undefined(Stat.Auc([20], A).Ci.Low, Stat.Auc([20], A), "at least 2");
    }

    [Theory]
    [InlineData(10, 0.5)]
    [InlineData(10, 2)]
    [InlineData(32, 1.2)]
    public void The_AUC_interval_covers_the_truth(int n, double shift)
    {
        var random = new SeededRandom(n);
        double truth = Tails.Normal(-shift / Math.Sqrt(2));
        int covered = Enumerable.Range(0, 2000).Count(_ =>
            Stat.Auc(Steps(n).Select(_ => random.Normal(shift)), Steps(n).Select(_ => random.Normal())).Ci.Contains(truth));
        TestContext.Current.TestOutputHelper.WriteLine(Invariant($"{n} a group, AUC {truth:F2}: {covered / 20.0} % covered"));
        Assert.InRange(covered, 1860, 1970);
    }

    [Fact]
    public void The_area_under_the_ROC_points_is_the_AUC_and_swapping_groups_keeps_p()
    {
        var random = new SeededRandom(7);
        for (int trial = 0; trial < 60; trial++)
        {
            double[] x = Draw(), y = Draw();
            var roc = Stat.Roc(x, y);
            double area = roc.Zip(roc.Skip(1), (a, b) =>
                (b.FalsePositiveRate - a.FalsePositiveRate) * (a.TruePositiveRate + b.TruePositiveRate) / 2).Sum();
            Close(Stat.Auc(x, y).Value, area);
            Close(Stat.MannWhitney(x, y).P, Stat.MannWhitney(y, x).P);
            Close(Stat.BrunnerMunzel(x, y).P, Stat.BrunnerMunzel(y.Select(Math.Exp), x.Select(Math.Exp)).P);
        }

        double[] Draw() => [.. Steps(2 + random.Index(5)).Select(_ => random.Index(5))];
    }

    private static void Matches(double statistic, double p, string method, HypothesisTest test)
    {
        Close(statistic, test.Statistic);
        Close(p, test.P);
        Assert.Equal(method, test.Method);
    }
}
