using VascNotebooks.Complexity;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

public class TrainingInputTests
{
    private static readonly Table Plain = Cohorts.Normal(5, 12, effect: 2);

    [Fact]
    public void TooLittleToValidateOnIsRefused()
    {
        Assert.Contains("Only one subject, 'P1'", Cohorts.Refusal(() => Classifier.Train(Plain.Where(row => row < 12))));
        Assert.Contains("one class, 'rest'", Cohorts.Refusal(() => Classifier.Train(Plain.Where(row => row % 2 == 0))));
        Assert.Contains("at least two subjects", Cohorts.Refusal(() => Classifier.Train(Plain.Where(row => row < 12 || row % 2 == 0))));
        Assert.Contains("one of: rest, stress", Cohorts.Refusal(() => Classifier.Train(Plain, new TrainOptions { Positive = "pain" })));
        Assert.Contains("no rows", Cohorts.Refusal(() => Classifier.Train(Plain.Where(_ => false))));
        Assert.Contains("'subject' column", Cohorts.Refusal(() => Classifier.Train(Plain.Select("class", "signal"))));
        Assert.Contains("no numeric column", Cohorts.Refusal(() => Classifier.Train(Plain.Select("subject", "class"))));
    }

    [Theory]
    [InlineData(Trainer.Logistic)]
    [InlineData(Trainer.Forest)]
    [InlineData(Trainer.Boosted)]
    public void TheSmallestStudyTrainsWithAWarning(Trainer trainer)
    {
        TrainingReport report = Classifier.Train(Cohorts.Normal(2, 2, effect: 5), new TrainOptions { Trainer = trainer });
        Assert.All(report.Probabilities(), probability => Assert.InRange(probability, 0, 1));
        Assert.True(double.IsNaN(report.HeldOut.AucCi.Low));
        Assert.Contains(report.Warnings, warning => warning.Contains("With 2 subjects"));
    }

    [Fact]
    public void ASubjectWithOneClassIsScoredButHasNoAucOfItsOwn()
    {
        TrainingReport report = Classifier.Train(Plain.Where(row => row >= 12 || row % 2 == 0));
        Assert.Equal((54, 5), (report.HeldOut.Windows, report.Folds));
        Assert.Null(report.HeldOut.BySubject()["auc"][0]);
        Assert.Contains(report.Warnings, warning => warning.Contains("one class only") && warning.Contains("P1"));
    }

    [Fact]
    public void SubjectTimesLabelsAndRowNumbersAreNeverTrainedOn()
    {
        double[] order = [.. Enumerable.Range(0, 60).Select(row => (double)row)];
        Table table = Plain.With(Column.Of("subject", order.Select(row => Math.Floor(row / 12)))).With(
            Column.Of("class", order.Select(row => row % 2)));
        foreach (string name in new[] { "start_s", "Time (s)", "label", "Unnamed: 0", "column 1", "window" })
            table = table.With(Column.Of(name, order));
        table = table.With(Column.Of("end_s", order.Select(row => row + 60)));
        var options = new TrainOptions { Positive = "1" };
        Assert.Equal(["signal", "noise"], Classifier.Train(table, options).Model.Features);
        Assert.Contains("never trained on", Cohorts.Refusal(() => Classifier.Train(table, options with { Features = ["start_s"] })));
    }

    [Theory]
    [InlineData(Trainer.Logistic)]
    [InlineData(Trainer.Boosted)]
    public void UndefinedFeaturesAreImputedOrIgnored(Trainer trainer)
    {
        Table table = Plain.Changed("noise", (value, row) => row % 3 == 0 ? double.NaN : row == 1 ? double.PositiveInfinity : value)
            .With(Column.Of("never", Enumerable.Repeat(double.NaN, 60))).With(Column.Of("fixed", Enumerable.Repeat(0.1, 60)));
        TrainingReport report = Classifier.Train(table, new TrainOptions { Trainer = trainer });
        Assert.True(report.HeldOut is { Windows: 60, Auc: > 0.8 });
        Assert.Contains(report.Warnings, warning => warning.EndsWith("play no part: never, fixed.", StringComparison.Ordinal));
        Assert.Equal(0.5, Classifier.Train(table, new TrainOptions { Trainer = trainer, Features = ["fixed"] }).HeldOut.Auc);
    }

    [Fact]
    public void AnOddCellIsNamedAndACopyOfTheLabelIsFlagged()
    {
        Table typo = Plain.With(Column.Of("noise", Plain["noise"].Texts().SetItem(7, "1.2.3")));
        Assert.Contains("row 8 has '1.2.3'", Cohorts.Refusal(() => Classifier.Train(typo)));
        Assert.Contains(Classifier.Train(Plain.Changed("noise", (_, row) => row % 2)).Warnings, warning =>
            warning.Contains("look like the label: noise"));
    }

    [Fact]
    public void RejectedWindowsAreCountedByClass()
    {
        TrainingReport report = Classifier.Train(Plain.With(Column.Of("accepted", Enumerable.Range(0, 60).Select(row => row % 4 != 1))));
        Assert.Equal([0, 0.5], report.HeldOut.ByClass()["rejected_share"].Numbers());
        Assert.Equal((60, 45), (report.Predictions.Length, report.ToTable().RowCount));
        Assert.Contains(report.Warnings, warning =>
            warning.StartsWith("50 % of the 'stress' windows were rejected", StringComparison.Ordinal));
    }

    [Fact]
    public void UnequalWindowsAreRefusedForEntropyAndOtherwiseWarnedOf()
    {
        Table table = Plain.With(Column.Of("start_s", new double[60])).With(
            Column.Of("end_s", Enumerable.Range(0, 60).Select(row => 120.0 - row % 2 * 60)));
        Assert.Contains(Classifier.Train(table).Warnings, warning => warning.Contains("unequal length, from 60 to 120 s"));
        Assert.Contains("length alone moves 'avg_sampen'",
            Cohorts.Refusal(() => Classifier.Train(table.With(table["noise"].Rename("avg_sampen")))));
    }

    [Fact]
    public void TheDefaultsLeaveOutWhatDependsOnGain()
    {
        IEnumerable<string> LeftOut(Calibration calibration) =>
            FeatureTable.Names.Except(
                Classifier.Train(Cohorts.Simulated, new TrainOptions { Calibration = calibration, Folds = 2 }).Model.Features);
        Assert.Equal(["mean", "sd", "total_sampen", "avg_sampen", "ln_ac"], LeftOut(Calibration.None));
        Assert.Equal(["mean", "sd", "total_sampen", "avg_sampen"], LeftOut(Calibration.Subject));
    }
}
