using System.Globalization;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class BeatsVerbTests : IDisposable
{
    private static readonly CardiovascularSimulation Truth =
        CardiovascularSimulator.Simulate(new() { DurationS = 40, RateHz = 250, InvertEcg = true });

    private readonly TempFolder folder = new();
    private readonly string path;

    public BeatsVerbTests() => RecordingFile.Save(Truth.Recording, path = folder.PathOf("heart.csv"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheEcgIsTheDefaultAndItsRowsAreTheRPeaks()
    {
        var summary = Vasc.Json("beats", path, "--out", folder.PathOf("beats.csv"));
        Assert.Equal(("ECG", "inverted", Truth.Beats.Length),
            ((string)summary["channel"], (string)summary["polarity"], (int)summary["beats"]));
        Assert.InRange((double)summary["variability"]["sdnn_ms"], 15, 60);
        Assert.Null(summary["variability"]["lf_ms2"]);
        string[] lines = File.ReadAllLines(folder.PathOf("beats.csv"));
        Assert.StartsWith("time_s,", lines[0], StringComparison.Ordinal);
        Assert.Equal(Truth.Beats.Length, lines.Length - 1);
        Assert.All(Truth.Beats, (beat, i) =>
            Assert.Equal(beat.TimeS, double.Parse(lines[i + 1].Split(',')[0], CultureInfo.InvariantCulture), 0.001));
    }

    [Theory]
    [InlineData("--ppg", "ppg"), InlineData("--abp", "ABP")]
    public void APulseChannelGivesFeetPeaksAndAmplitudes(string option, string channel)
    {
        var summary = Vasc.Json("beats", path, option, channel, "--out", folder.PathOf("pulses.csv"));
        Assert.InRange((int)summary["beats"], Truth.Beats.Length - 1, Truth.Beats.Length + 1);
        Assert.StartsWith("time_s,peak_s,amplitude,", File.ReadAllText(folder.PathOf("pulses.csv")), StringComparison.Ordinal);
    }

    [Fact]
    public void CorrectionsBesideTheRecordingAreHonoured()
    {
        folder.Write("heart.corrections.csv", Invariant($"action,time_s\nremove-beat,{Truth.Beats[5].TimeS}\nremove-beat,500\n"));
        var summary = Vasc.Json("beats", path);
        Assert.Equal(Truth.Beats.Length - 1, (int)summary["beats"]);
        Assert.Contains("No beat to remove", summary["warnings"].ToString());
    }

    [Fact]
    public void PolarityAndRangeCanBeSet()
    {
        var summary = Vasc.Json("beats", path, "--polarity", "upright", "--min-bpm", "100", "--max-bpm", "200");
        Assert.Equal("upright", (string)summary["polarity"]);
        Assert.Contains("outside 100 to 200 bpm", summary["warnings"].ToString());
    }

    [Fact]
    public void AFileWithoutARateNamesTheOptionAndAWrongRateIsQuestioned()
    {
        string bare = folder.Write("bare.csv",
            "ecg\n" + string.Join('\n', Truth.Recording["ECG"].Samples.Select(mv => Invariant($"{mv}"))));
        Assert.Contains("--rate", Vasc.Refusal("beats", bare));
        Assert.Equal(Truth.Beats.Length, (int)Vasc.Json("beats", bare, "--rate", "250")["beats"]);
        Assert.Contains("implausible", Vasc.Run("beats", bare, "--rate", "1000").Succeeded().Errors);
    }

    [Fact]
    public void AWrongChoiceOfChannelIsExplained()
    {
        Assert.Contains("ECG, ABP, PPG", Vasc.Refusal("beats", path, "--ecg", "V5"));
        Assert.Contains("--ecg and --ppg", Vasc.Refusal("beats", path, "--ecg", "ECG", "--ppg", "PPG"));
        string rates = folder.Write("rates.csv", "time_s,HR\n0,71\n1,72\n2,74\n3,73\n");
        Assert.Contains("Its channels are: HR", Vasc.Refusal("beats", rates));
        Assert.Contains("looks like a heart-rate series", Vasc.Refusal("beats", rates, "--ppg", "HR"));
    }

    [Fact]
    public void TheReportShowsBeatsAndADeadChannelShowsItsReason()
    {
        Vasc.Run("beats", path, "--out", folder.PathOf("beats.html")).Succeeded();
        Assert.All(["R peaks and heart rate", "Next interval (ms)", "Simulated data"],
            text => Assert.Contains(text, File.ReadAllText(folder.PathOf("beats.html"))));
        RecordingFile.Save(new Recording(new Signal(new double[2500], 250, "PLETH")), folder.PathOf("dead.csv"));
        Assert.Equal(0, (int)Vasc.Json("beats", folder.PathOf("dead.csv"), "--out", folder.PathOf("dead.html"))["beats"]);
        Assert.Contains("it is flat", File.ReadAllText(folder.PathOf("dead.html")));
    }
}
