using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

public class LeakTests
{
    private static readonly Table Plain = Cohorts.Normal(5, 12, effect: 2);

    [Theory]
    [InlineData(Calibration.None)]
    [InlineData(Calibration.Subject)]
    public void AModelIsNotScoredOnTheSubjectsItLearntFrom(Calibration calibration)
    {
        using var folder = new TempFolder();
        Classifier.Train(Plain.Where(row => row < 36), new TrainOptions { Calibration = calibration }).Model.Save(folder.PathOf("m.json"));
        StressModel model = StressModel.Load(folder.PathOf("m.json"));

        PredictionSeries mixed = model.Predict(Plain.Changed("signal", (value, _) => Math.BitIncrement(value)).Where(row => row >= 6));
        Assert.Contains("trained on windows of these subjects: P1, P2, P3.", mixed.Warnings[0]);
        Assert.Equal(model.Predict(Plain.Where(row => row >= 36)).Performance.Auc, mixed.Performance.Auc);
        Assert.Equal((2, 54), (mixed.Performance.Subjects, mixed.Probabilities().Count(double.IsFinite)));
        Assert.Null(model.Predict(Plain.Where(row => row < 36)).Performance);

        Table namesakes = Cohorts.Normal(5, 12, effect: 2, seed: 2);
        Assert.Equal(5, model.Predict(namesakes).Performance.Subjects);
    }

    [Theory]
    [InlineData(Calibration.None)]
    [InlineData(Calibration.Subject)]
    public void AClockOrTheLabelUnderAnyNameIsFlagged(Calibration calibration)
    {
        Column Make(string name, Func<int, double> value) => Column.Of(name, Enumerable.Range(0, 60).Select(value));
        Table table = Plain.With(Make("t0", row => 0.1 * (row * 5 % 12))).With(Make("level_0", row => row))
            .With(Make("steps", row => row * 7 % 5)).With(Make("y", row => row % 2)).Where(row => row != 3);
        TrainingReport report = Classifier.Train(table, new TrainOptions { Calibration = calibration });
        Assert.Contains(report.Warnings, warning => warning.Contains("a time or a row number: t0."));
        Assert.Contains(report.Warnings, warning => warning.Contains("look like the label: y."));
        Assert.DoesNotContain("level_0", report.Model.Features);
    }

    [Fact]
    public void APersonUnderTwoNamesIsFlagged()
    {
        static string Warning(Table table) => Classifier.Train(table).Warnings.SingleOrDefault(warning => warning.Contains("two names"));
        Table copy = Plain.Where(row => row < 12).With(Column.Of("subject", Enumerable.Repeat("again", 12)));
        Assert.Contains(": P1, again.", Warning(Table.Concat([Plain, copy])));
        Assert.Contains(": p1, P1.", Warning(Plain.With(Column.Of("subject", Plain["subject"].Texts().SetItem(0, "p1")))));
        Assert.Null(Warning(Plain));
        Assert.Null(Warning(Plain.Changed("signal", (value, _) => Math.Round(value)).Changed("noise", (value, _) => Math.Sign(value))));
    }

    [Fact]
    public void ATableThatCannotBeScoredOrCalibratedSaysWhy()
    {
        StressModel model = Classifier.Train(Plain, new TrainOptions { Calibration = Calibration.Subject }).Model;
        Table other = Cohorts.Normal(3, 10, effect: 2, seed: 2);
        Table coded = other.With(Column.Of("class", Enumerable.Range(0, 30).Select(row => row % 2.0)));
        Assert.Contains(model.Predict(coded).Warnings, warning => warning.Contains("no score") && warning.Contains("'0', '1'"));
        Assert.Contains(model.Predict(other.Select("signal", "noise")).Warnings, warning => warning.Contains("as one person's"));
    }
}
