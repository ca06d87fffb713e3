using System.Text.Json.Nodes;
using VascNotebooks.Signals;

namespace VascNotebooks.Views.Tests;

public class FigureTests
{
    [Fact]
    public void An_hour_of_signal_is_thinned_and_keeps_its_spikes_and_gaps()
    {
        var samples = Enumerable.Range(0, 3_600_000)
            .Select(i => i switch { 1_234_567 => 9, 2_345_678 => -7, 3_000_001 => double.NaN, _ => Math.Sin(i) });

        var trace = Json(new Signal(samples, 1000).Plot())["data"][0];

        var y = trace["y"].AsArray().Select(value => (double?)value).ToList();
        Assert.InRange(y.Count, 2000, Thinning.MostPoints);
        Assert.Equal((9, -7), (y.Max(), y.Min()));
        Assert.Contains(null, y);
        Assert.Equal(1234.567, (double)trace["x"][y.IndexOf(9)], 1e-9);
    }

    [Fact]
    public void A_named_layer_has_one_colour_and_one_legend_entry_across_panels()
    {
        var panel = new Panel("x", "y").Line([0, 1], [0, 1], "first").Line([0, 1], [1, 0], "second");

        var traces = Json(new Figure("t", "d", panel, panel))["data"].AsArray();

        Assert.Equal(
            [Palette.Blue, Palette.Vermilion, Palette.Blue, Palette.Vermilion], traces.Select(trace => (string)trace["line"]["color"]));
        Assert.Equal([true, true, false, false], traces.Select(trace => (bool)trace["showlegend"]));
    }

    [Fact]
    public void A_figure_says_when_its_data_is_simulated()
    {
        var recording = new Recording(new Signal([1, 2], 1)) { Name = "take" };

        Assert.Equal("Data: take", recording.Plot().Data);
        Assert.Equal("Simulated data: take", recording.AsSimulated().Plot().Data);
    }

    [Fact]
    public void Series_of_different_lengths_are_refused() =>
        Assert.Contains("2 and 3", Assert.Throws<InputException>(() => new Panel("x", "y").Points([1, 2], [1, 2, 3])).Message);

    private static JsonNode Json(Figure figure) => JsonNode.Parse(Plotly.NET.GenericChart.toJson(figure.ToChart()));
}
