using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using VascNotebooks.Devices;
using VascNotebooks.Formats;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class RecordVerbTests : IDisposable
{
    private const int RateHz = 200;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private readonly TempFolder folder = new();

    private string TakePath => folder.PathOf("take.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_summary_counts_samples_and_losses_as_load_does()
    {
        var summary = Vasc.Json(
            "record", "--port", "demo", "--protocol", "bitalino", "--rate", "100", "--duration", "5", "--speed", "100",
            "--fault", "drop@1:0.03", "--fault", "corrupt@2", "--out", TakePath);

        var channel = Vasc.Json("load", TakePath)["channels"][0];
        Assert.Equal((500, 4, "complete", true),
            ((int)summary["samples"], (int)summary["lost"], (string)summary["ended"], (bool)summary["simulated"]));
        Assert.Equal(("ECG", 500, 4), ((string)channel["name"], (int)channel["samples"], (int)channel["missing"]));
    }

    [Theory]
    [InlineData("", "Name the port")]
    [InlineData("--port demo --duration 0", "--duration")]
    [InlineData("--port demo --protocol bitalino --rate 250", "1, 10, 100 or 1000")]
    [InlineData("--port demo --protocol bitalino --channels A7", "A1 to A6")]
    [InlineData("--port demo --protocol healthypi4 --clock us", "applies to text lines")]
    [InlineData("--port demo --fault melt@3", "hang-up")]
    [InlineData("--port demo --scale 2", "a and b")]
    [InlineData("--port demo --background", "for notebooks")]
    public void Wrong_usage_is_refused_before_a_file_is_made(string arguments, string expected)
    {
        Assert.Contains(
            expected, Vasc.Refusal(["record", "--out", TakePath, .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]));
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void Ports_always_lists_the_demo_device() => Assert.Equal("demo", (string)Vasc.Json("ports")["ports"].AsArray()[^1]["port"]);

    [Fact]
    public void A_take_that_nobody_records_cannot_be_marked() =>
        Assert.Contains("No recorder is writing", Vasc.Refusal("mark", "x", "--take", TakePath));

    [Fact]
    public async Task After_SIGKILL_the_file_holds_all_but_the_last_second_unchanged()
    {
        var sent = await RecordUntilAsync(recorder => recorder.Kill());

        var samples = RecordingFile.Load(TakePath)["x"].Samples;
        TestContext.Current.TestOutputHelper.WriteLine(
            $"{sent.Lines - samples.Length} of {sent.Lines} samples are missing at {RateHz} Hz.");
        Assert.Equal(137, sent.Run.Status);
        Assert.InRange(samples.Length, sent.Lines - RateHz, sent.Lines);
        Assert.Equal(Enumerable.Range(0, samples.Length).Select(Value), samples);
    }

    [Fact]
    public async Task An_interrupt_finishes_the_file_and_reports()
    {
        // SIGTERM takes the same path as Ctrl-C, and unlike SIGINT it is not ignored when the tests run as a background job.
        var sent = await RecordUntilAsync(recorder => Process.Start("sh", ["-c", $"kill -TERM {recorder.Id}"]).WaitForExit());

        var (summary, recording) = (JsonNode.Parse(sent.Run.Succeeded().Output), RecordingFile.Load(TakePath));
        Assert.Equal(("stopped", recording["x"].Length), ((string)summary["ended"], (int)summary["samples"]));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public async Task Another_terminal_can_mark_and_stop_the_take()
    {
        JsonNode marked = null, stopped = null;

        var sent = await RecordUntilAsync(
            _ => (marked, stopped) = (Vasc.Json("mark", "cuff on", "--take", TakePath), Vasc.Json("stop", "--take", TakePath)));

        var recording = RecordingFile.Load(TakePath);
        Assert.Equal(0, sent.Run.Status);
        Assert.Equal(("cuff on", (double)marked["time_s"]), (Assert.Single(recording.Events).Label, recording.Events[0].StartS));
        Assert.Equal(recording["x"].Length, (int)stopped["samples"]);
    }

    private static double Value(int line) => Math.Round(Math.Sin(line) * 1000, 3);

    // Feeds `vasc record` at true speed through a pseudo-terminal, and acts once the take has been going for a while.
    private async Task<(int Lines, VascRun Run)> RecordUntilAsync(Action<Process> act)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are made with Linux's calls.");
        using var terminal = new PseudoTerminal();
        using var recorder = ChildProcess.Start("dotnet",
            [Vasc.AssemblyPath, "record", "--port", terminal.Name, "--rate", $"{RateHz}", "--wait", "300", "--out", TakePath, "--json"],
                folder.Root);
        try
        {
            Task<string> output = recorder.StandardOutput.ReadToEndAsync(), errors = recorder.StandardError.ReadToEndAsync();
            Assert.True(SpinWait.SpinUntil(() => terminal.IsAttended || recorder.HasExited, Patience));
            var lines = 0;
            for (var sinceData = 0; sinceData < 1.5 * RateHz && !recorder.HasExited; lines++)
            {
                var line = Encoding.ASCII.GetBytes(Invariant($"x:{Value(lines)}\n"));
                Assert.Equal(line.Length, terminal.Write(line));
                sinceData += new FileInfo(TakePath) is { Exists: true, Length: > 0 } ? 1 : 0;
                Thread.Sleep(1000 / RateHz);
            }

            act(recorder);
            await recorder.WaitForExitAsync().WaitAsync(Patience);
            return (lines, new VascRun(recorder.ExitCode, await output, await errors));
        }
        finally
        {
            recorder.Kill();
        }
    }
}
