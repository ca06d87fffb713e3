using VascNotebooks.Beats;
using VascNotebooks.Complexity;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

public class PredictionTests
{
    private static readonly StressModel Plain = Classifier.Train(Cohorts.Simulated, new TrainOptions { Folds = 2 }).Model;
    private static readonly StressModel Calibrated =
        Classifier.Train(Cohorts.Simulated, new TrainOptions { Folds = 2, Calibration = Calibration.Subject }).Model;

    // Another person, on a sensor with another rate, gain, sign and name.
    private static readonly Study Stranger =
        StressStudySimulator.Simulate(new() { Subjects = 1, Wavelengths = 1, RateHz = 125, Effect = 2, Seed = 9 }).Study;
    private static readonly Recording Recording = new(Stranger.Open(Stranger.Files[0])["green"].Map(value => -300 * value).Rename("PLETH"));

    [Fact]
    public void AStrangersStressorsStandOut()
    {
        foreach (StressModel model in new[] { Plain, Calibrated })
        {
            PredictionSeries series = model.Predict(Recording);
            double Mean(bool stressed) => series.Windows
                .Where(window => Stranger.Spans.Any(span => span.Class == "stress" && span.ToMarker().Contains(window.StartS)) == stressed)
                .Average(window => window.Probability);
            Assert.Equal(15, series.Windows.Length);
            Assert.True(Mean(stressed: true) > Mean(stressed: false) + 0.25);
            Assert.Contains(series.Warnings, warning => warning.Contains("trained on simulated data"));
        }
    }

    [Fact]
    public void ARecordingAndItsFeatureTableGiveTheSameProbabilities() => Assert.All(new[] { Plain, Calibrated }, model =>
        Assert.Equal(model.Predict(PpgFeatures.Extract(Recording)).Probabilities(), model.Predict(Recording).Probabilities()));

    [Fact]
    public void TheSignCanBeStated()
    {
        double[] With(Polarity polarity) => Plain.Predict(Recording, new PredictOptions { PpgPolarity = polarity }).Probabilities();
        Assert.Equal(With(Polarity.Auto), With(Polarity.Inverted));
        Assert.NotEqual(With(Polarity.Auto), With(Polarity.Upright));
    }

    [Fact]
    public void TheProbabilityIsWithheldWhereTheSignalIsUnusable()
    {
        var random = new SeededRandom(1);
        Signal ppg = Recording.Signals[0];
        var spoilt = new Recording(new Signal(
            ppg.Samples.Select((value, i) =>
                (int)(ppg.TimeAt(i) / 60) switch { 1 => double.NaN, 4 => ppg[0], 7 => random.Normal(ppg[0], 300), _ => value }),
            ppg.RateHz, "PPG"));
        PredictionSeries series = Plain.Predict(spoilt);
        Assert.Equal([60, 240, 420], series.Windows.Where(window => double.IsNaN(window.Probability)).Select(window => window.StartS));
        Assert.All(series.Windows, window => Assert.Equal(window.Accepted, double.IsFinite(window.Probability)));
        WindowPrediction[] doubtful =
            [.. Plain.Predict(Recording, new PredictOptions { MinimumQuality = 0.97 }).Windows.Where(w => w.Quality < 0.97)];
        Assert.NotEmpty(doubtful);
        Assert.All(doubtful, window => Assert.Equal(("too few trusted pulses", double.NaN), (window.Reason, window.Probability)));
        Assert.All(Calibrated.Predict(new Recording(ppg.Map(_ => 0))).Probabilities(), probability =>
            Assert.True(double.IsNaN(probability)));
    }

    [Fact]
    public void ACalibratedModelNeedsBothStatesOrAReference()
    {
        Recording stressed = Recording.Slice(200, 300);
        Assert.Contains("--reference", Cohorts.Refusal(() => Calibrated.Predict(stressed, new PredictOptions { StepS = 5 })));
        Assert.True(Calibrated.Predict(stressed, new PredictOptions { Reference = Recording }).Windows[0].Probability > 0.8);

        Recording resting = Recording.Slice(360, 600);
        PredictionSeries alone = Calibrated.Predict(resting);
        Assert.Contains(alone.Warnings, warning => warning.Contains("relative to the same person's other windows"));
        Assert.True(alone.Probabilities().Average() > Calibrated.Predict(resting, new PredictOptions { Reference = Recording })
            .Probabilities().Average());
    }

    [Fact]
    public void AModelGivenOtherFeaturesSaysWhich()
    {
        Table foreign = Cohorts.Normal(3, 10, effect: 1);
        Assert.Contains("lacks features that the model needs: katz", Cohorts.Refusal(() => Plain.Predict(foreign)));
        Assert.Contains("cannot measure from a recording: signal, noise",
            Cohorts.Refusal(() => Classifier.Train(foreign).Model.Predict(Recording)));
        FeatureTable shorter = PpgFeatures.Extract(Stranger, new FeatureOptions { WindowS = 45 });
        Assert.Contains("window=45", Cohorts.Refusal(() => Plain.Predict(shorter)));
        Assert.Contains("mixes features",
            Cohorts.Refusal(() => Classifier.Train(Table.Concat([Cohorts.Simulated.ToTable(), shorter.ToTable()]))));
    }

    [Fact]
    public void ColumnsAreMatchedByNameAndStrangeValuesAreWarnedOf()
    {
        Table table = Cohorts.Normal(3, 10, effect: 1);
        StressModel model = Classifier.Train(Cohorts.Normal(3, 10, effect: 1, seed: 2)).Model;
        Assert.Equal(model.Predict(table).Probabilities(), model.Predict(table.Select("noise", "signal")).Probabilities());
        Assert.Empty(model.Predict(table).Warnings);
        Assert.Contains("beyond 3 SD", Assert.Single(model.Predict(table.Changed("signal", (value, _) => 50 + value)).Warnings));
    }
}
