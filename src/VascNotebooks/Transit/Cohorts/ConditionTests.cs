using VascNotebooks.Numerics;
using VascNotebooks.Statistics;

namespace VascNotebooks.Transit.Cohorts;

/// <summary>The paper's tests for one index of one variable.</summary>
internal sealed record ConditionTests(VariableAnova Anova, ConditionEffect[] Effects)
{
    private const double Alpha = 0.05;

    /// <param name="conditions">The baseline first.</param>
    /// <param name="values">For each condition, a value per subject, in one order.</param>
    /// <param name="inAnova">Whether each condition enters the ANOVA.</param>
    public static ConditionTests Run(
        string variable, BeatIndex index, string[] conditions, double[][] values, bool[] inAnova, LogTransform log)
    {
        double[][] logs = Array.ConvertAll(values, sample => Array.ConvertAll(sample, Math.Log));
        bool logged = log != LogTransform.Never && !values.Any(sample => sample.Any(value => value <= 0))
            && (log == LogTransform.Always || (Normality(values) is < Alpha and double plain && Normality(logs) > plain));
        double[][] tested = logged ? logs : values, compared = [.. tested.Where((_, i) => inAnova[i])];
        AnovaResult anova = compared.Length > 1
            ? Stat.RepeatedMeasuresAnova(compared)
            : new AnovaResult { Reason = "needs at least 2 conditions" };
        PairedTest?[] tests = [.. tested.Select((sample, i) => i == 0 ? null : Stat.PairedT(sample, tested[0]))];
        var adjusted = Stat.Bonferroni(tests.Select(test => test?.P ?? double.NaN));
        return new ConditionTests(
            new VariableAnova(variable, index, logged, anova), [.. conditions.Select((condition, i) => new ConditionEffect(
            variable, index, condition, Stat.Describe(values[i]),
            Stat.Describe(values[i].Zip(values[0], (value, baseline) => value - baseline)),
            Stat.Describe(values[i].Zip(values[0], (value, baseline) => 100 * (value - baseline) / Math.Abs(baseline))),
            tests[i], adjusted[i], inAnova[i] && anova.GreenhouseGeisserP < Alpha && adjusted[i] < Alpha))]);
    }

    private static double Normality(double[][] conditions) => Finite.Min(conditions.Select(sample => Stat.ShapiroWilk(sample).P));
}
