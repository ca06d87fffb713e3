using System.Diagnostics;
using Microsoft.Playwright;

namespace VascNotebooks.Benchmarks;

/// <summary>How soon the page of <c>vasc review</c> answers a key, in a simulated record of 24 hours.</summary>
internal sealed class ReviewRedraws(IPage page)
{
    private const double TargetMs = 200;
    private const int Pans = 10, Zooms = 13;
    private const string Settled = "body:not(.stale) #lanes[aria-busy=false]";

    // From the key's press until the frame with the new samples has been painted.
    private const string StartTiming = """
        () => void (window.timing = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
          const lanes = document.getElementById("lanes");
          const poll = () => lanes.ariaBusy === "false" ? resolve(performance.now() - timeStamp) : afterFrame();
          const afterFrame = () => requestAnimationFrame(() => setTimeout(poll));
          afterFrame();
        }, { once: true })))
        """;

    /// <param name="command">How to start <c>vasc</c>.</param>
    /// <returns>1 if any redraw missed the target.</returns>
    public static async Task<int> RunAsync(string chromium, string[] command)
    {
        var folder = Directory.CreateTempSubdirectory("vasc-review").FullName;
        string[] arguments = [.. command[1..], "review", ProcessMeasurements.WriteWfdb(folder, "day", minutes: 1440)];
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-gpu"] });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1920, Height = 1080 } });
        var started = Stopwatch.StartNew();
        using var review = Process.Start(new ProcessStartInfo(command[0], arguments) { RedirectStandardError = true });
        try
        {
            page.SetDefaultTimeout(300_000);
            await page.GotoAsync((await review.StandardError.ReadLineAsync()).Split(' ')[^1] + "#43200,12");
            await page.WaitForSelectorAsync(Settled);
            Console.WriteLine(Invariant($"Open, with beats and β: {started.Elapsed.TotalSeconds:0.0} s"));
            var redraws = new ReviewRedraws(page);
            var slowestMs = await redraws.PanAndZoomAsync();
            await redraws.EditAsync();
            Console.WriteLine(Invariant($"Peak memory: {review.PeakWorkingSet64 / 1_000_000} MB"));
            return slowestMs <= TargetMs ? 0 : 1;
        }
        finally
        {
            review.Kill();
            await review.WaitForExitAsync();
            Directory.Delete(folder, recursive: true);
        }
    }

    private async Task<double> PanAndZoomAsync()
    {
        Console.WriteLine("| Step | Median (ms) | Slowest (ms) |\n|---|--:|--:|");
        double[] slowestMs =
        [
            await TimeAsync("Pan, 12 s in view", "ArrowRight", Pans),
            await TimeAsync("Zoom out to 24 h", "-", Zooms),
            await TimeAsync("Zoom in to 3 h", "+", 3),
            await TimeAsync("Pan, 3 h in view", "ArrowLeft", Pans / 2),
            await TimeAsync("Zoom in to 10 s", "+", Zooms - 3),
        ];
        return slowestMs.Max();
    }

    private async Task<double> TimeAsync(string name, string key, int presses)
    {
        var timesMs = new List<double>();
        for (var press = 0; press < presses; press++)
        {
            var before = await ViewAsync();
            await page.EvaluateAsync(StartTiming);
            await page.Keyboard.PressAsync(key);
            timesMs.Add(await page.EvaluateAsync<double>("window.timing"));
            if (await ViewAsync() == before)
                throw new InvalidOperationException($"The key {key} did not change the view.");
        }

        Console.WriteLine(Invariant($"| {name} | {Numerics.Finite.Median(timesMs):0} | {timesMs.Max():0} |"));
        return timesMs.Max();
    }

    private async Task EditAsync()
    {
        await page.Keyboard.PressAsync(".");
        await page.WaitForSelectorAsync("#message:has-text(' at ')");
        var clock = Stopwatch.StartNew();
        await page.RunAndWaitForResponseAsync(() => page.Keyboard.PressAsync("Delete"), "**/edit");
        var savedMs = clock.Elapsed.TotalMilliseconds;
        await page.WaitForSelectorAsync("body.stale");
        await TimeAsync("Pan while the results are updated", "ArrowRight", Pans);
        await page.WaitForSelectorAsync(Settled);
        Console.WriteLine(Invariant($"An edit: saved in {savedMs:0} ms, results after {clock.Elapsed.TotalSeconds:0.0} s"));
    }

    private async Task<(string From, string Length)> ViewAsync() =>
        (await page.InputValueAsync("#from"), await page.InputValueAsync("#length"));
}
