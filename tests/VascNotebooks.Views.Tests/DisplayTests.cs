using System.Collections;
using System.Net;
using System.Text.RegularExpressions;
using VascNotebooks.Beats;
using VascNotebooks.Complexity;
using VascNotebooks.Elastance;
using VascNotebooks.Learning;
using VascNotebooks.Responses;
using VascNotebooks.Simulation;
using VascNotebooks.Statistics;
using VascNotebooks.Stiffness;
using VascNotebooks.Tables;
using VascNotebooks.Transit;

namespace VascNotebooks.Views.Tests;

public class DisplayTests
{
    private static readonly double[] X = [1, 2, 3, 4, 5, 6.5], Y = [2, 4, 3.3, 8, 9, 10], Z = [5, 3, 4, 9, 12, 11];
    private static readonly CardiovascularSimulation Simulated = CardiovascularSimulator.Simulate(new() { DurationS = 70, RateHz = 125 });

    [Fact]
    public void Every_value_that_a_result_holds_displays_rounded_and_without_type_names()
    {
        var sites = TransitSimulator.Simulate(new() { DurationS = 20 });
        var probe = ProbeSimulator.Simulate(new() { RateHz = 500 });
        var stress = StressStudySimulator.Simulate(new() { Subjects = 3, Wavelengths = 1, RateHz = 32 });
        var features = PpgFeatures.Extract(stress.Study);
        var beats = RPeaks.Find(Simulated.Recording["ECG"]);
        var waiting = new Queue<object>([
            Simulated, sites, probe, stress, features, beats, Variability.Of(beats), Classifier.Train(features),
            WallElastance.Estimate(probe.Recording), TransitTimes.Measure(sites.Recording), .. TimedResults(),
            Stat.Agreement(X, Y), Stat.PearsonMatrix([X, Y]), Stat.RepeatedMeasuresAnova([X, Y, Z]), Stat.Tukey([X, Y, Z]), Stat.Roc(X, Y),
        ]);

        var seen = new HashSet<Type>();
        while (waiting.TryDequeue(out var value))
        {
            if (!(Records.IsOne(value.GetType()) || Records.IsList(value.GetType())) || !seen.Add(value.GetType()))
                continue;
            Assert.DoesNotMatch(@"\.\d{9}|System\.|VascNotebooks\.[A-Z]|NaN", Text(value));
            var parts = value as IEnumerable ?? value.GetType().GetProperties()
                .Where(property => property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike)
                .Select(property => property.GetValue(value));
            if (value.GetType().GetProperty("IsDefault")?.GetValue(value) is not true)
                parts.OfType<object>().ToList().ForEach(waiting.Enqueue);
        }

        Assert.InRange(seen.Count, 80, 500);
    }

    [Fact]
    public void A_statistic_names_its_test_and_gives_its_reason()
    {
        Assert.Matches("^Wilcoxon signed-rank test.* p 0.0313 method exact n 6", Text(Stat.Wilcoxon(X, Y)));
        Assert.Matches("^Wilcoxon.* p – .*no pair differs", Text(Stat.Wilcoxon(X, X)));
        Assert.Matches("^Mann–Whitney", Text(Stat.MannWhitney(X, Y)));
        Assert.Matches("^Cliff's δ value -0.444 ", Text(Stat.CliffsDelta(X, Y)));
        Assert.Matches("^Tukey's HSD within subjects: a list of 3 first second", Text(Stat.TukeyWithinSubjects([X, Y, Z])));
        Assert.Contains("CI -4.148 to -0.785", Text(Stat.PairedT(X, Y)));
    }

    [Fact]
    public void Whatever_has_a_time_axis_can_be_plotted_in_part()
    {
        Figure[] figures =
            [Simulated.Recording.Plot(20, 45), Simulated.Recording["ECG"].Plot(20, 45),
                .. TimedResults().Select(each => each.Plot(20, 45))];

        Assert.All(figures.SelectMany(figure => figure.Panels), panel =>
        {
            Assert.Equal((20, 45), panel.XRange);
            Assert.All(panel.Layers.SelectMany(layer => layer.Series.Ends()).Where(double.IsFinite), end => Assert.InRange(end, 18, 47));
        });
        Assert.All(figures, figure => Assert.StartsWith("Simulated data", figure.Data));
        Assert.Contains("run from 0 s to 70 s", Assert.Throws<InputException>(() => Simulated.Recording.Plot(80, 90)).Message);
        Assert.Contains("end after it starts", Assert.Throws<InputException>(() => figures[0].Between(30, 25)).Message);
        Assert.Contains("no axis", Assert.Throws<InputException>(() => new Figure("t", new Panel("x", "y")).Between(0, 1)).Message);
    }

    [Fact]
    public void A_frame_trains_the_model_that_its_table_does_and_its_row_keys_are_no_feature()
    {
        var table = Table.FromRecords(Enumerable.Range(0, 80).Select(i =>
            new { subject = $"P{i / 20}", @class = i % 2 == 0 ? "rest" : "stress", level = Math.Sin(i * i) + i % 2 }));
        var fromTable = Classifier.Train(table.Where(row => row > 0));

        var fromFrame = Classifier.Train(Deedle.FrameModule.Skip(1, table.ToFrame()));

        Assert.Equal(["level"], fromFrame.Model.Features.ToArray());
        Assert.Equal(fromTable.HeldOut.Auc, fromFrame.HeldOut.Auc);
        Assert.Equal(80, fromFrame.Model.Predict(table.ToFrame()).Windows.Length);
        Assert.Equal(["subject", "class", "level"], Table.Concat([table.ToFrame()]).Columns.Select(column => column.Name));
    }

    private static IReportable[] TimedResults()
    {
        var beta = Beta.Estimate(Simulated.Recording);
        return
        [
            beta, Pulses.Find(Simulated.Recording["PPG"]), PulseAmplitudes.Find(Simulated.Recording["PPG"]),
            TransferFunction.Fit(beta.ToSignal(), Stimulus.Step(onsetS: 25), new ResponseOptions { Resamples = 0 }),
        ];
    }

    private static string Text(object value) =>
        WebUtility.HtmlDecode(Regex.Replace(Report.ToHtml(value), "(<script.*?</script>|<[^>]*>)+", " ", RegexOptions.Singleline)).Trim();
}
