using Microsoft.Playwright;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Tests.Pages;

/// <summary>Saved pages in Chromium, offline.</summary>
public sealed class ChartPageTests : IDisposable
{
    private const string Chart = "document.querySelector('.vasc-chart')";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Dragging_over_half_an_hour_of_ECG_brings_its_samples_and_a_reset_the_whole()
    {
        Signal ecg = RecordingFile.Load(Require.SharedData("mitdb/101.hea"))["MLII"];
        await using var browser = await OpenAsync(ecg.Plot());
        var area = await browser.Page.Locator(".nsewdrag").BoundingBoxAsync();

        for (int zoom = 0; zoom < 2; zoom++)
        {
            string before = await browser.Page.EvaluateAsync<string>($"String({Chart}.layout.xaxis.range)");
            await browser.DragAsync(area.X + 400, area.X + 440, area.Y + 100);
            await browser.Page.WaitForFunctionAsync($"before => String({Chart}.layout.xaxis.range) !== before", before);
        }

        double[] range = await browser.Page.EvaluateAsync<double[]>($"{Chart}.layout.xaxis.range");
        Assert.InRange(range[1] - range[0], 2, 6);
        await AssertShowsAsync(browser.Page, 0, ecg.Slice(range[0], range[1]), tolerance: 1e-12);

        await browser.Page.Locator("[data-title='Reset axes']").ClickAsync();
        await browser.Page.WaitForFunctionAsync(
            $"{Chart}.data[0].x.length <= {Thinning.MostPoints} && {Chart}.layout.xaxis.range[1] > 1805");
        Assert.Empty(browser.OutsideRequests.Concat(browser.ScriptErrors));
    }

    [Fact]
    public async Task Panels_that_share_an_axis_zoom_together_with_gaps_uneven_times_and_wild_samples()
    {
        var random = new Random(1);
        var wave = new Signal(
            Enumerable.Range(0, 200_000).Select(i => i switch { 7 => 1e7, 100_100 => double.NaN, _ => random.NextDouble() - 500 }), 250);
        double[] times = [.. Enumerable.Range(0, 20_000).Select(i => 0.04 * i + 0.01 * random.NextDouble())];
        await using var browser = await OpenAsync(
            new Figure("t", "d", Panel.Of(wave), new Panel("Time (s)", "y").Points(times, times.Select(Math.Sin))));

        await browser.Page.EvaluateAsync($"void Plotly.relayout({Chart}, {{ 'xaxis.range': [400, 404], 'xaxis2.range': [400, 404] }})");

        await AssertShowsAsync(browser.Page, 0, wave.Slice(400, 404), tolerance: 1e-5);
        double[] drawn = await browser.Page.EvaluateAsync<double[]>($"{Chart}.data[1].x.filter(x => x >= 400 && x < 404)");
        Assert.Equal(times.Where(time => time is >= 400 and < 404), drawn, (expected, actual) => Math.Abs(expected - actual) < 1e-4);
    }

    [Fact]
    public async Task A_chart_follows_the_theme_and_is_saved_for_white_paper()
    {
        const string Ink = "getComputedStyle(document.querySelector('.js-line')).stroke", Black = "rgb(34, 34, 34)";
        await using var browser = await OpenAsync(new Signal([0, 1, 0], 1, "ECG").Plot());
        IPage page = browser.Page;
        await page.AddStyleTagAsync(new() { Content = "body.night .vasc { color: #ddd; background: #1e1e1e }" });
        Assert.Equal(Black, await page.EvaluateAsync<string>(Ink));

        await page.EvaluateAsync("document.body.className = 'night'");
        await page.WaitForFunctionAsync($"{Ink} === 'rgb(208, 208, 208)'");
        Assert.EndsWith(", 0)", await page.EvaluateAsync<string>("getComputedStyle(document.querySelector('.main-svg')).backgroundColor"));
        IDownload saved = await page.RunAndWaitForDownloadAsync(() => page.Locator("[data-title='Save as SVG']").ClickAsync());
        Assert.Contains($"stroke: {Black}", await File.ReadAllTextAsync(await saved.PathAsync()));

        await page.EvaluateAsync("document.body.className = ''");
        await page.WaitForFunctionAsync($"{Ink} === '{Black}'");
        Assert.Empty(browser.ScriptErrors);
    }

    private static async Task AssertShowsAsync(IPage page, int trace, Signal expected, double tolerance)
    {
        string inView = Invariant(
            $"{Chart}.data[{trace}].y.filter((_, i) => {Chart}.data[{trace}].x[i] > {expected.TimeAt(-0.5)}") +
            Invariant($" && {Chart}.data[{trace}].x[i] < {expected.TimeAt(expected.Length - 0.5)}).map(y => y ?? NaN)");
        await page.WaitForFunctionAsync($"{inView}.length === {expected.Length}");
        Assert.Equal(
            expected.Samples, await page.EvaluateAsync<double[]>(inView),
            (sample, y) => sample.Equals(y) || Math.Abs(sample - y) < tolerance);
    }

    private async Task<Browser> OpenAsync(Figure figure)
    {
        Report.Save(folder.PathOf("page.html"), figure);
        var browser = await Browser.OpenAsync(folder.PathOf("page.html"));
        await browser.DrawnChartsAsync();
        return browser;
    }
}
