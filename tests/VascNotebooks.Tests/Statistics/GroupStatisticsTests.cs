using VascNotebooks.Statistics;
using static VascNotebooks.Tests.Statistics.ReferenceData;

namespace VascNotebooks.Tests.Statistics;

public class GroupStatisticsTests
{
    [Theory] // studentized_range.sf
    [InlineData(3.5, 3, 10, 0.0771033108)]
    [InlineData(10, 4, 1, 0.1624489113)]
    [InlineData(4, 10, 2, 0.4423730352)]
    [InlineData(5, 20, 200, 0.059432428)]
    [InlineData(6, 100, 30, 0.1687293503)]
    [InlineData(8, 5, 60, 4.4524376e-6)]
    [InlineData(0.5, 3, 5, 0.9342985398)]
    public void Studentized_range_matches_SciPy(double q, int groups, int df, double p) =>
        Close(p, StudentizedRange.Tail(q, groups, df), 1e-6);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(40, 30)]
    [InlineData(25, 5000)]
    public void The_range_of_two_groups_is_Students_t_far_into_the_tail(double q, int df) =>
        Close(Tails.TwoSidedT(q / Math.Sqrt(2), df), StudentizedRange.Tail(q, 2, df));

    [Fact] // tukey_hsd(A, B[:7], C[:9])
    public void Tukey_Kramer_matches_SciPy()
    {
        var pairs = Stat.Tukey([A, B[..7], C[..9]]);
        Assert.Equal([(0, 1), (0, 2), (1, 2)], pairs.Select(pair => (pair.First, pair.Second)));
        Close(0.4008572187, pairs[0].P);
        Close(0.0558376151, pairs[2].P);
        Close((-5.5586833787, 1.6142389342), pairs[1].Ci);
    }

    [Fact]
    public void Tukey_sets_aside_an_empty_group_and_explains_constant_ones()
    {
        var pairs = Stat.Tukey<double[]>([A, B[..7], C[..9], [double.NaN]]);
        Close(0.4008572187, pairs[0].P);
        Undefined(pairs[2].P, pairs[2], "no values");
        PairComparison constant = Stat.Tukey<double[]>([[1, 1], [2, 2]])[0], single = Stat.Tukey<double[]>([[1], [2]])[0];
        Undefined(constant.P, constant, "no variation");
        Undefined(single.P, single, "too few");
    }

    [Fact] // R: TukeyHSD(aov(y ~ subject + condition), "condition"), whose quantile has four digits
    public void Tukey_within_subjects_matches_R()
    {
        var pairs = Stat.TukeyWithinSubjects([A, B, C, D]);
        Close(0.2569084164, pairs[0].P, 1e-6);
        Close(1.880573844e-5, pairs[3].P, 1e-4);
        Close((-0.5798861919, 3.2132195253), pairs[0].Ci, 1e-4);
    }

    [Fact] // R: fit <- lm(cbind(A, B, C, D) ~ 1); anova(fit, X = ~1, test = "Spherical"); mauchly.test(fit, X = ~1)
    public void Repeated_measures_ANOVA_matches_R_and_drops_an_incomplete_subject()
    {
        AnovaResult anova = Stat.RepeatedMeasuresAnova<double[]>([[.. A, 1], [.. B, double.NaN], [.. C, 90], [.. D, 3]]);
        Assert.Equal((12, 3, 33), (anova.N, anova.Df, anova.ErrorDf));
        Close(10.83882008, anova.F);
        Close(4.13569259e-5, anova.P);
        Close(0.004305510957, anova.GreenhouseGeisserP);
        Close(0.003648134543, anova.HuynhFeldtP);
        Close(95.910625 / (95.910625 + 97.336875), anova.PartialEtaSquared);
        Close(0.03612710147, anova.MauchlyW);
        Close(0.0005783666429, Stat.RepeatedMeasuresAnova([A, B, C]).MauchlyP);

        // R's second-order term has the number of conditions in one place where ours has the number of contrasts.
        Close(6.076973158e-6, anova.MauchlyP, 5e-3);
    }

    [Fact] // R, as above, on the first three subjects
    public void ANOVA_of_few_subjects_has_corrections_but_no_Mauchly_test()
    {
        AnovaResult anova = Stat.RepeatedMeasuresAnova([A[..3], B[..3], C[..3], D[..3]]);
        Close(0.394429614, anova.GreenhouseGeisserP);
        Close(0.3969226368, anova.HuynhFeldtP);
        Undefined(anova.MauchlyP, anova, "at least 4");
    }

    [Fact]
    public void ANOVA_of_two_conditions_is_the_paired_t_test()
    {
        AnovaResult anova = Stat.RepeatedMeasuresAnova([A, B]), same = Stat.RepeatedMeasuresAnova([A, A, A]);
        Close(Stat.PairedT(A, B).P, anova.HuynhFeldtP);
        Close(anova.P, Stat.TukeyWithinSubjects([A, B])[0].P);
        Undefined(same.F, same, "no variation");
        Undefined(Stat.RepeatedMeasuresAnova([A[..1], B[..1]]).F, Stat.RepeatedMeasuresAnova([A[..1], B[..1]]), "at least 2");
    }
}
