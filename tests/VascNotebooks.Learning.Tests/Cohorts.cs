using VascNotebooks.Complexity;
using VascNotebooks.Numerics;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

internal static class Cohorts
{
    private static readonly Lazy<FeatureTable> Measured =
        new(() => PpgFeatures.Extract(
            StressStudySimulator.Simulate(new() { Subjects = 8, Wavelengths = 1, RateHz = 50, Effect = 1.5 }).Study));

    /// <summary>The kit's features of 8 simulated subjects.</summary>
    public static FeatureTable Simulated => Measured.Value;

    /// <summary>
    /// Every other window is stress. <c>signal</c> is normal with SD 1, higher by the effect under stress; <c>noise</c> is not.
    /// </summary>
    /// <param name="subjectSd">The SD of each subject's own level of <c>signal</c>.</param>
    public static Table Normal(int subjects, int windows, double effect, double subjectSd = 0, int seed = 1)
    {
        var random = new SeededRandom(seed);
        return Table.FromRecords(
            from subject in Enumerable.Range(1, subjects)
            let level = random.Normal(0, subjectSd)
            from window in Enumerable.Range(0, windows)
            select new
            {
                subject = $"P{subject}",
                @class = window % 2 == 1 ? "stress" : "rest",
                signal = random.Normal(level + effect * (window % 2)),
                noise = random.Normal(),
            });
    }

    public static Table Changed(this Table table, string name, Func<double, int, double> change) =>
        table.With(Column.Of(name, table[name].Numbers().Select(change)));

    public static double[] Probabilities(this TrainingReport report) => [.. report.Predictions.Select(window => window.Probability)];

    public static double[] Probabilities(this PredictionSeries series) => [.. series.Windows.Select(window => window.Probability)];

    public static string Refusal(Func<object> call) => Assert.Throws<InputException>(call).Message;
}
