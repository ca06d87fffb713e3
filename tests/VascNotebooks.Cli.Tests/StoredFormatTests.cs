using VascNotebooks.Formats;
using VascNotebooks.Learning;
using VascNotebooks.Studies;

namespace VascNotebooks.Cli.Tests;

/// <summary>Files as the first release's verbs wrote them. Every later release must open them.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_take_of_version_1_opens_with_its_samples_and_phases()
    {
        var take = RecordingFile.Load(Fixture("take-v1.csv"));

        Assert.Equal([("ECG", "mV"), ("ABP", "mmHg"), ("PPG", "a.u.")], take.Signals.Select(signal => (signal.Name, signal.Unit)));
        Assert.Equal((100.0, 20, 105.5362, 102.281), (take["ABP"].RateHz, take["ABP"].Length, take["ABP"][0], take["ABP"][19]));
        Assert.Equal([("rest", 0.0), ("cold", 0.1)], take.Events.Select(phase => (phase.Label, phase.StartS)));
        Assert.True(take.IsSimulated);
        Assert.Empty(take.Warnings);
    }

    [Fact]
    public void A_study_opens_with_its_spans_and_finds_its_recording()
    {
        var study = StudyFile.Load(Fixture("take-v1.study.csv"));

        Assert.Equal(
            [("S1", "rest", "rest", 0.0, 0.1), ("S1", "cold", "stress", 0.1, 0.2)],
            study.Spans.Select(span => (span.Subject, span.Label, span.Class, span.StartS, span.EndS)));
        Assert.Equal(20, study.Open(study.Spans[0].File)["PPG"].Length);
        Assert.True(study.IsSimulated);
    }

    [Fact]
    public void A_feature_table_of_version_1_trains_a_model_that_keeps_its_settings()
    {
        var summary = Vasc.Json("train", Fixture("features-v1.csv"), "--trainer", "logistic", "--model", folder.PathOf("model.json"));

        Assert.Equal((12, 3, true), ((int)summary["windows"], (int)summary["subjects"], (bool)summary["simulated"]));
        var settings = StressModel.Load(folder.PathOf("model.json")).FeatureOptions;
        Assert.Equal((45.0, "green"), (settings.WindowS, settings.Ppg));
    }

    private static string Fixture(string name) => Repository.PathOf($"tests/VascNotebooks.Cli.Tests/Fixtures/{name}");
}
