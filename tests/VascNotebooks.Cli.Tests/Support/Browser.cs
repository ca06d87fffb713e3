using Microsoft.Playwright;

namespace VascNotebooks.Cli.Tests;

/// <summary>The installed Chromium, headless. It refuses and records every request that would leave this machine.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private IPlaywright playwright;
    private IBrowser browser;

    public IPage Page { get; private set; }

    public List<string> OutsideRequests { get; } = [];

    public List<string> ScriptErrors { get; } = [];

    /// <summary>Skips the test where there is no Chromium.</summary>
    public static string Executable => Require.Program("chromium", "chromium-browser", "google-chrome", "chrome");

    public static async Task<Browser> OpenAsync(string url)
    {
        var options = new BrowserTypeLaunchOptions
        {
            ExecutablePath = Executable,
            Args = ["--disable-gpu", "--disable-background-networking"],
        };
        var opened = new Browser { playwright = await Playwright.CreateAsync() };
        opened.browser = await opened.playwright.Chromium.LaunchAsync(options);
        opened.Page = await opened.browser.NewPageAsync();
        opened.Page.SetDefaultTimeout(180_000);
        opened.Page.PageError += (_, error) => opened.ScriptErrors.Add(error);
        await opened.Page.RouteAsync(
            address => address.StartsWith("http", StringComparison.Ordinal) && !new Uri(address).IsLoopback, route =>
        {
            opened.OutsideRequests.Add(route.Request.Url);
            return route.AbortAsync();
        });
        await opened.Page.GotoAsync(new Uri(url).AbsoluteUri);
        return opened;
    }

    /// <summary>Waits for every chart, requires that each shows data, and returns their texts.</summary>
    public async Task<string[]> DrawnChartsAsync()
    {
        await Page.WaitForFunctionAsync(
            "[...document.querySelectorAll('.vasc-chart')].every(chart => chart.querySelector('.main-svg .gtitle, .main-svg .trace'))");
        var marks = await Page.EvalOnSelectorAllAsync<int[]>(
            ".vasc-chart", "charts => charts.map(chart => chart.querySelectorAll('.cartesianlayer :is(.trace path, .hm image)').length)");
        Assert.DoesNotContain(0, marks);
        return [.. await Page.Locator(".vasc-chart").AllTextContentsAsync()];
    }

    public async Task DragAsync(float fromX, float toX, float y)
    {
        await Page.Mouse.MoveAsync(fromX, y);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(toX, y, new() { Steps = 4 });
        await Page.Mouse.UpAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
