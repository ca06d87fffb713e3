using VascNotebooks.Complexity;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

/// <summary>
/// The fixture is <c>vasc features --step 120</c> of <c>vasc simulate stress-study --subjects 2 --wavelengths 1</c>.
/// </summary>
public class FeatureFileTests
{
    private static readonly Table Stored = TableFile.Load(Repository.PathOf("tests/VascNotebooks.Learning.Tests/Fixtures/features-v1.csv"));

    [Fact]
    public void AVersion1TableTrainsAModelThatCarriesItsSettings()
    {
        StressModel model = Classifier.Train(Stored).Model;
        Assert.Equal(new FeatureOptions { StepS = 120, Ppg = "green" }, model.FeatureOptions);
        Assert.Equal((52, true), (model.Features.Length, model.IsSimulated));
    }

    // Saved models rely on this. If a definition must change, raise the version in FeatureOptions and add a fixture.
    [Fact]
    public void EveryFeatureKeepsItsVersion1Meaning()
    {
        var simulation = StressStudySimulator.Simulate(new() { Subjects = 2, Wavelengths = 1 });
        Table today = PpgFeatures.Extract(simulation.Study, new FeatureOptions { StepS = 120 }).ToTable();
        Assert.Equal(Stored["settings"].Texts(), today["settings"].Texts());
        Assert.All(FeatureTable.Names, name => Assert.InRange(
            Finite.Median(Stored[name].Numbers().Zip(today[name].Numbers(), (then, now) => Math.Abs(now - then))),
            0, 0.1 * Finite.Sd(Stored[name].Numbers())));
    }
}
