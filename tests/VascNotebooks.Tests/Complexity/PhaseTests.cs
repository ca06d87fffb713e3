using VascNotebooks.Complexity;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;

namespace VascNotebooks.Tests.Complexity;

public class PhaseTests
{
    private const string Cold = "cold pressor";

    [Fact]
    public void UnequalWindowsAloneGiveThePublishedPatternAndMatchedOnesDoNot()
    {
        PhaseComparison result = StressPhases.Compare(Simulate(32, effect: 0).Study);
        PhaseContrast total = result.Contrast(Cold, "green", "total_sampen"), average = result.Contrast(Cold, "green", "avg_sampen");
        Assert.True(total.Test.Auc.Ci.High < 0.5 && total.Test.MannWhitney.P < 0.05);
        Assert.True(average.Test.Auc.Ci.Low > 0.5 && average.Test.MannWhitney.P < 0.05);
        Assert.True(total.Matched.Auc.Ci.Contains(0.5) && average.Matched.Auc.Ci.Contains(0.5));
        Assert.Contains(result.Warnings, warning => warning.Contains("unequal length"));
    }

    [Fact]
    public void ATrueFallInAmplitudeIsRecoveredWithEqualWindows()
    {
        StressStudySimulation simulation = Simulate(8, effect: 1);
        PhaseComparison result = StressPhases.Compare(simulation.Study, new PhaseOptions { BaselineS = 60, RecoveryS = 60 });
        StudySpan[] spans = [.. simulation.Study.Spans.Where(span => span.Label == Cold)];
        foreach ((StudySpan span, double mean) in spans.Zip(result.Values(Cold, "GREEN", "mean", StressPhase.Late)))
            Assert.Equal(1, mean / simulation.TrueAmplitudes(span.Subject, span.StartS + 60, span.EndS).Average(), 0.05);
        PhaseContrast fall = result.Contrast(Cold, "green", "mean");
        Assert.Equal(2.0 / 256, fall.Test.Wilcoxon.P, 12);
        Assert.Equal("exact", fall.Test.MannWhitney.Method);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("unequal"));
        Assert.True(result.IsSimulated);
    }

    [Fact]
    public void AWindowThatDoesNotFitIsLeftOutWithItsReason()
    {
        Study whole = Simulate(1, effect: 1).Study;
        StudySpan[] spans = [new("A", whole.Files[0], "task", "stress", 50, 130), new("A", whole.Files[0], "other", "stress", 200, 320)];
        PhaseComparison result = StressPhases.Compare(new Study("cramped", spans, whole.Open));
        var windows = result.WindowTable();
        Assert.Equal(
            ["outside the recording", null, "the stressor is too short", "overlaps a stressor", "outside the recording", null,
                "the stressor is too short", null],
            windows["reason"].Texts().Take(8));
        Assert.True(double.IsNaN(result.Contrast("task", "green", "mean").Test.Auc.Value));
        Assert.Contains("green", Assert.Throws<InputException>(() => result.Contrast("task", "violet", "mean")).Message);
        Assert.Contains("rest, stress",
            Assert.Throws<InputException>(() => StressPhases.Compare(whole, new PhaseOptions { StressClass = "x" })).Message);
    }

    private static StressStudySimulation Simulate(int subjects, double effect) =>
        StressStudySimulator.Simulate(new() { Subjects = subjects, Effect = effect, Wavelengths = 1, RateHz = 50 });
}
