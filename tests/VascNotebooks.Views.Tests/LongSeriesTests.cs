using System.Text.Json.Nodes;
using VascNotebooks.Signals;

namespace VascNotebooks.Views.Tests;

public class LongSeriesTests
{
    private const int Hour = 3600 * 250;

    [Theory]
    [InlineData(new[] { Hour, Hour, Hour }, new[] { true, true, true })]
    [InlineData(new[] { 3 * Hour, Hour }, new[] { false, true })]
    [InlineData(new[] { 2 * Thinning.MostHeld + 2, 7000 }, new[] { false, true })]
    public void A_chart_holds_the_samples_that_fit_and_marks_each_other_panel_as_an_overview(int[] lengths, bool[] held)
    {
        JsonNode chart = Json(lengths.Select(length => Panel.Of(new Signal(new double[length], 250))));

        Assert.Equal(
            lengths.Zip(held, (length, isHeld) => isHeld ? length : (int?)null),
            chart["data"].AsArray().Select(trace => (int?)trace["meta"]?["samples"]["count"]));
        Assert.Equal(held[0] ? [] : ["y domain"], OverviewNotes(chart));
    }

    [Fact]
    public void A_range_given_to_a_panel_is_drawn_from_the_samples_within_it()
    {
        var signal = new Signal(Enumerable.Range(0, Hour).Select(i => (double)(i % 97)), 250);

        JsonNode trace = Json([Panel.Of(signal) with { XRange = (100, 104) }])["data"][0];

        Assert.Equal(signal.Samples[24_999..26_002], trace["y"].AsArray().Select(y => (double)y));
    }

    [Fact]
    public void What_cannot_be_zoomed_into_is_thinned_and_says_so()
    {
        double[] rising = [.. Enumerable.Range(0, 50_000).Select(i => (double)i)], scattered = Array.ConvertAll(rising, Math.Sin);
        var empty = new Panel("x", "y");

        JsonNode chart = Json(
            [empty.Points(scattered, rising), empty.Points(rising, rising, errors: rising), empty.Band(rising, scattered, rising)]);

        Assert.Equal(["y domain", "y2 domain", "y3 domain"], OverviewNotes(chart));
        Assert.All(chart["data"].AsArray(), trace => Assert.InRange(trace["x"].AsArray().Count, 2000, 4 * Thinning.MostPoints));
        Assert.Equal(chart["data"][1]["y"].ToJsonString(), chart["data"][1]["error_y"]["array"].ToJsonString());
    }

    private static IEnumerable<string> OverviewNotes(JsonNode chart) => chart["layout"]["annotations"].AsArray()
        .Where(note => ((string)note["text"]).Contains("overview", StringComparison.Ordinal)).Select(note => (string)note["yref"]);

    private static JsonNode Json(IEnumerable<Panel> panels) =>
        JsonNode.Parse(Plotly.NET.GenericChart.toJson(new Figure("t", "d", panels).ToChart()));
}
