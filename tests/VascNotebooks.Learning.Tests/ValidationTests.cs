using VascNotebooks.Learning.Fitting;
using VascNotebooks.Learning.Validation;
using VascNotebooks.Numerics;
using VascNotebooks.Statistics;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

public class ValidationTests
{
    [Theory]
    [InlineData(Trainer.Logistic)]
    [InlineData(Trainer.Forest)]
    [InlineData(Trainer.Boosted)]
    [InlineData(Trainer.Blend)]
    public void EachTrainerNearsTheBestPossibleAucWithARareClass(Trainer trainer)
    {
        // One window in five is stress. No classifier can expect to rank windows better than the signal itself does.
        Table table = Cohorts.Normal(10, 120, effect: 1.5).Where(row => row % 2 == 0 || row % 8 == 1);
        TrainingReport report = Classifier.Train(table, new TrainOptions { Trainer = trainer, Folds = 3 });
        IEnumerable<double> Signal(string name) => table["signal"].Numbers().Where((_, row) => (string)table["class"][row] == name);
        double best = Stat.Auc(Signal("stress"), Signal("rest")).Value;
        Assert.InRange(report.HeldOut.Auc, best - 0.05, best + 0.01);
        Assert.InRange(report.HeldOut.BalancedAccuracy, 0.69, 0.8);
        Assert.Equal(report.HeldOut.Confusion.Sensitivity, report.HeldOut.Confusion.Specificity, 0.2);
        Assert.Equal("signal", report.Importance[0].Feature);
        Assert.True(report.Importance[0].AucDrop > 0.2 && report.Importance[1].AucDrop < 0.04);
    }

    [Fact]
    public void OurScoresAreThoseOfTheOriginalModels()
    {
        var random = new SeededRandom(1);
        float[][] rows =
            [.. Enumerable.Range(0, 200).Select(_ => new[] { (float)random.Normal(), (float)random.Normal(), random.Index(3) })];
        var fitter = new Trainers(rows, [.. rows.Select(row => row[0] + row[2] + random.Normal() > 1)], seed: 1);
        foreach (var (member, original) in new[] { fitter.Logistic(), fitter.Forest(), fitter.Boosted() })
        {
            string column = member.IsVote ? "Score" : "Probability";
            float[] expected = [.. Microsoft.ML.Data.ColumnCursorExtensions.GetColumn<float>(original.Transform(fitter.Data), column)];
            double Ours(float[] row) => member.IsVote
                ? member.Sum(row) * member.Trees.Length
                : 1 / (1 + Math.Exp(-member.Sum(row) - (member.Trees.Length == 0 ? member.Bias : 0)));
            Assert.All(expected.Zip(rows), pair => Assert.Equal(pair.First, Ours(pair.Second), 1e-4));
        }
    }

    // Subjects differ in their share of stress, so a split by window would score about 0.8.
    [Theory]
    [InlineData(Trainer.Logistic)]
    [InlineData(Trainer.Forest)]
    public void FeaturesThatOnlyIdentifyTheSubjectScoreNearChance(Trainer trainer)
    {
        var random = new SeededRandom(2);
        Table table = Table.FromRecords(
            from subject in Enumerable.Range(0, 100)
            let marks = (A: random.Normal(), B: random.Normal(), C: random.Normal(), Share: subject % 2 == 0 ? 0.2 : 0.8)
            from window in Enumerable.Range(0, 10)
            select new
            {
                subject = $"P{subject}",
                @class = window < 10 * marks.Share
                ? "stress"
                : "rest",
                a = marks.A,
                b = marks.B,
                c = marks.C
            });
        TrainingReport report =
            Classifier.Train(table, new TrainOptions { Trainer = trainer, Folds = trainer == Trainer.Forest ? 5 : null });
        Assert.InRange(report.HeldOut.Auc, 0.38, 0.6);
        Assert.Equal(0.5, report.HeldOut.WithinSubjectAuc);
        Assert.Contains(report.Warnings, warning => warning.Contains("does not lie above chance"));
    }

    [Theory]
    [InlineData(Calibration.None)]
    [InlineData(Calibration.Subject)]
    public void ASubjectsOwnLabelsNeverTouchItsPredictions(Calibration calibration)
    {
        Table table = Cohorts.Normal(6, 20, effect: 1);
        Table relabelled = table.With(
            Column.Of("class", table["class"].Texts().Select((name, row) => row >= 20 ? name : row < 15 ? "stress" : "rest")));
        var options = new TrainOptions { Calibration = calibration };
        double[] before = Classifier.Train(table, options).Probabilities(), after = Classifier.Train(relabelled, options).Probabilities();
        Assert.Equal(before[..20], after[..20]);
        Assert.NotEqual(before[20..], after[20..]);
    }

    [Fact]
    public void ScalingAndImputingNeverSeeTheSubjectLeftOut()
    {
        Table table = Cohorts.Normal(6, 20, effect: 1).Changed("signal", (value, row) => row % 20 == 0 ? double.NaN : value);
        Table outlying = table.Changed("signal", (value, row) => row is >= 10 and < 20 ? 1e4 : value);
        Assert.Equal(Classifier.Train(table).Probabilities()[..10], Classifier.Train(outlying).Probabilities()[..10]);
    }

    [Fact]
    public void CalibrationRemovesEachSubjectsOwnLevel()
    {
        Table table = Cohorts.Normal(12, 30, effect: 2, subjectSd: 6);
        Assert.InRange(Classifier.Train(table).HeldOut.Auc, 0.4, 0.7);
        Assert.InRange(Classifier.Train(table, new TrainOptions { Calibration = Calibration.Subject }).HeldOut.Auc, 0.88, 0.96);
    }

    [Fact]
    public void TheReportsFiguresFollowFromItsPredictions()
    {
        TrainingReport report = Classifier.Train(Cohorts.Normal(8, 40, effect: 1));
        double[] Of(string name) => [.. report.Predictions.Where(window => window.Class == name).Select(window => window.Probability)];
        Assert.Equal(Stat.Auc(Of("stress"), Of("rest")).Value, report.HeldOut.Auc, 12);
        Assert.Equal((Of("stress").Count(p => p >= 0.5) + Of("rest").Count(p => p < 0.5)) / 320.0, report.HeldOut.BalancedAccuracy, 12);
        Assert.Equal(Stat.Auc(Of("stress")[..20], Of("rest")[..20]).Value, report.HeldOut.BySubject()["auc"].Numbers()[0], 12);
        Table bins = report.HeldOut.Reliability();
        Assert.Equal(160, bins["observed"].Numbers().Zip(bins["windows"].Numbers(), (share, count) => share * count).Sum(), 9);
    }

    [Fact]
    public void TheIntervalResamplesSubjectsAndSoIgnoresRepeatedWindows()
    {
        WindowPrediction[] windows = [.. Classifier.Train(Cohorts.Normal(20, 20, effect: 1)).Predictions];
        Interval once = new Performance(windows, "stress", 1).AucCi,
            repeated = new Performance([.. windows, .. windows, .. windows], "stress", 1).AucCi;
        Assert.Equal(once.Width, repeated.Width, 12);
        // With independent windows it should be about as wide as DeLong's.
        double[] Of(string name) => [.. windows.Where(window => window.Class == name).Select(window => window.Probability)];
        Assert.InRange(once.Width / Stat.Auc(Of("stress"), Of("rest")).Ci.Width, 0.65, 1.4);
    }

    [Fact]
    public void ControlsShowAModelThatHasLearntMovement()
    {
        Table table = Cohorts.Normal(10, 30, effect: 2);
        table = new Table(table["subject"], table["class"], table["signal"].Rename("quality_score"), table["noise"].Rename("hr_bpm"));
        TrainingReport report = Classifier.Train(table);
        Assert.Equal(["signal quality alone", "heart rate alone"], report.Controls.Select(control => control.Name));
        Assert.True(report.Controls[0].Performance.Auc > 0.88 && report.Controls[1].GainCi.Low > 0.25);
        Assert.Contains(report.Warnings, warning => warning.Contains("may have learnt movement"));
    }

    [Fact]
    public void FoldsHoldWholeSubjectsAndLeaveBothClassesToTrainOn()
    {
        string[] subjects = ["a", "a", "b", "c", "c", "d", "e", "f"];
        bool[] labels = [true, true, true, false, false, false, false, false];
        for (int seed = 0; seed < 40; seed++)
        {
            int[] folds = HeldOutScores.AssignFolds(subjects, labels, new TrainOptions { Folds = 2 + seed % 7, Seed = seed });
            Assert.True(folds[0] == folds[1] && folds[3] == folds[4] && folds[0] != folds[2]);
            Assert.Equal(Enumerable.Range(0, Math.Min(2 + seed % 7, 6)), folds.Distinct().Order());
        }
    }

    [Fact]
    public void OneSeedGivesOneForest()
    {
        Table table = Cohorts.Normal(4, 30, effect: 1);
        double[] With(int seed) => Classifier.Train(table, new TrainOptions { Trainer = Trainer.Forest, Seed = seed }).Probabilities();
        Assert.Equal(With(1), With(1));
        Assert.NotEqual(With(1), With(2));
    }
}
