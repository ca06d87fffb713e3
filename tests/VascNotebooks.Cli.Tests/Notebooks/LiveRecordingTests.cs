using System.Xml.Linq;
using VascNotebooks.Commands;
using VascNotebooks.Commands.Verbs;
using VascNotebooks.Devices;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Tests.Notebooks;

public sealed class LiveRecordingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The kernel has its own, older System.IO.Ports, so the take comes through a real port.
    [Fact]
    public async Task In_Jupyter_the_live_view_moves_while_its_cell_runs_and_a_background_take_obeys_its_commands()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are made with Linux's calls.");
        using var cable = new VirtualDevice().PlugIn(new RecordOptions(""));
        ScratchNotebook.Write(folder,
            "#!import load.dib",
            $"#!vasc record --port {cable.Options.Port} --rate 250 --wait 300 --duration 500 --out live.csv",
            "#!vasc record --port demo --protocol healthypi4 --background --out background.csv",
            "#!vasc mark \"cuff on\"",
            "#!vasc watch --duration 0.5",
            "#!vasc stop --as take",
            "Console.Write($\"{take.End}: {take.Load().Events[0].Label}\");");
        await using var lab = await JupyterLab.OpenAsync(folder, "test.ipynb");
        var page = lab.Browser.Page;

        await lab.RunAllCellsAsync();
        var trace = "";
        for (var update = 0; update < 3; update++)
        {
            var drawn = await page.WaitForFunctionAsync(
                "old => { const d = document.querySelector('.cell.running .vasc-trace')?.getAttribute('d'); return d && d != old && d; }",
                    trace);
            trace = await drawn.JsonValueAsync<string>();
        }

        await page.WaitForFunctionAsync("/HR\\d+ bpm/.test(document.querySelector('.cell.running .vasc-live').textContent)");
        Vasc.Json("stop", "--take", folder.PathOf("live.csv"));
        await lab.WaitUntilIdleAsync();

        Assert.Equal("Stopped: cuff on", (await page.Locator(".code_cell .output").Last.InnerTextAsync()).Trim());
        Assert.Equal(0, await page.Locator(".vasc-live").CountAsync());
        Assert.InRange((await lab.Browser.DrawnChartsAsync()).Length, 2, 4);
        Assert.Empty(lab.Browser.OutsideRequests);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_display_that_hangs_or_fails_costs_no_sample(bool fails)
    {
        var path = folder.PathOf("take.csv");
        var host = new FakeCell(() => Assert.True(fails
            ? throw new InvalidOperationException("The page has gone.")
            : SpinWait.SpinUntil(() => SamplesIn(path) == 5000, TimeSpan.FromMinutes(3))));

        var take = (Take)Record(host, "--port", "demo", "--speed", "10", "--duration", "20", "--out", path).Result;

        Assert.Equal((5000, 0, TakeEnd.Complete), (take.Samples, take.Lost, take.End));
        Assert.Equal(fails ? 1 : 0, host.Told.Count);
    }

    [Fact]
    public void A_cell_that_could_never_end_is_refused() => Assert.Contains(
        "--duration", Assert.Throws<InputException>(
            () => Record(new FakeCell(() => { }), "--port", "demo", "--out", folder.PathOf("take.csv"))).Message);

    [Fact]
    public void The_traces_keep_peaks_gaps_and_users_text_in_a_few_kilobytes()
    {
        var samples = Enumerable.Range(0, 16_000).Select(i => i == 4001 ? 1 : i is >= 8000 and < 9000 ? double.NaN : 0);
        var recent = new Recording(new Signal(samples, 2000, "<script>")) { Events = [new Marker("a&b<i>", 3)] };

        var svg = LiveTraces.Render(recent);

        var (page, points) = (XElement.Parse(svg), XElement.Parse(svg).Elements("path").Last().Attribute("d").Value);
        Assert.Subset(page.Elements("text").Select(text => text.Value).ToHashSet(), new HashSet<string> { "<script>", "a&b<i>" });
        Assert.Equal(2, points.Count(command => command == 'M'));
        Assert.Contains("L300 16L", points);
        Assert.InRange(svg.Length, 0, 10_000);
    }

    private static VerbOutcome Record(IVerbHost host, params string[] arguments)
    {
        var command = new VerbCommand(new RecordVerb());
        return command.Execute(command.Parse(arguments), host);
    }

    private static int SamplesIn(string path)
    {
        Thread.Sleep(100);
        return new FileInfo(path) is { Exists: true, Length: > 1000 } ? RecordingFile.Load(path)["ECG"].Length : 0;
    }

    private sealed class FakeCell(Action show) : IVerbHost
    {
        public List<string> Told { get; } = [];

        public bool IsNotebook => true;

        public CancellationToken Interruption => CancellationToken.None;

        public object FindVariable(string name) => null;

        public void ShowStatus(string text, string html = null) => show();

        public void Tell(string text) => Told.Add(text);
    }
}
