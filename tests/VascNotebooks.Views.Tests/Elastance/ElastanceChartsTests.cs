using VascNotebooks.Elastance;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Statistics;

namespace VascNotebooks.Views.Tests.Elastance;

public class ElastanceChartsTests
{
    private static readonly AgreementLabels Labels = new("Cuff", "Finger", "mmHg", "Simulated data");

    [Fact]
    public void A_sweep_without_beats_still_shows_its_reason_and_steps()
    {
        Recording lifeless = ProbeSimulator.Simulate(new() { FrequenciesHz = [40], PulseGf = 0, DiastolicShare = 1 }).Recording;
        ElastanceCurve curve = WallElastance.Estimate(new Recording(lifeless.Signals.Take(2)));
        string html = Report.ToHtml(curve);
        Assert.Contains("There is no", html);
        Assert.Contains("Steps of the drive", html);
        Assert.Throws<InputException>(curve.PlotTimings);
    }

    [Fact]
    public void Agreement_plots_colour_by_group_and_take_too_few_pairs()
    {
        MethodAgreement agreement = Stat.Agreement([100, double.NaN, 120, 140], [101, 90, 118, 143]);
        Figure figure = agreement.PlotRegression(Labels with { Groups = ["rest", "unpaired", "rest", "cold"] });
        Assert.Equal(["identity", "regression", "rest", "cold"], figure.Panels[0].Layers.Select(layer => layer.Name));
        Assert.Equal(3, agreement.PlotBlandAltman(Labels).Panels[0].Guides.Count);
        Assert.Throws<InputException>(() => agreement.PlotBlandAltman(Labels with { Groups = ["rest"] }));
        Assert.Contains("at least 3", Report.ToHtml(Stat.Agreement([1], [2]).PlotRegression(Labels)));
    }
}
