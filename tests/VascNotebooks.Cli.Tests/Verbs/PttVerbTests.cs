using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;
using VascNotebooks.Tables;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class PttVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_plain_csv_gives_the_contracted_columns_for_the_named_sites()
    {
        Recording simulated = TransitSimulator.Simulate(new() { DurationS = 30 }).Recording;
        string file = folder.PathOf("plain.csv"), output = folder.PathOf("beats.csv");
        TableFile.Save(new Recording(
            simulated["ECG"], simulated["SCG"].Rename("chest"), simulated["ear"].Rename("a"), simulated["finger"].Rename("b")).ToTable(),
            file);
        var json = Vasc.Json("ptt", file, "--scg", "CHEST", "--ppg", "b", "--ppg", "a", "--distance", "b=92", "--out", output);
        Table beats = TableFile.Load(output);
        Assert.Equal(
            "time_s,hr_bpm,ivct_ms,sbp_mmhg,dbp_mmhg,pat_b_ms,ptt_b_ms,pwv_b_m_s,pat_a_ms,ptt_a_ms,pwv_a_m_s",
            string.Join(',', beats.Columns.Take(11).Select(column => column.Name)));
        Assert.Equal(beats.RowCount, (int)json["beats"]);
        Assert.Equal(92, (double)json["provenance"]["settings"]["distances_cm"]["b"]);
        Assert.Equal(75, Finite.Median(beats["ivct_ms"].Numbers()), 2.0);
        Assert.Equal(920 / (141.0 + 20), Finite.Median(beats["pwv_b_m_s"].Numbers()), 0.2);
        Assert.Empty(Finite.Values(beats["pwv_a_m_s"].Numbers().Concat(beats["sbp_mmhg"].Numbers())));
    }

    [Fact]
    public void The_report_shows_the_ensemble_with_the_pinned_wave()
    {
        string page = folder.PathOf("report.html");
        Vasc.Run("ptt", Simulated(), "--ao", "40", "--as-published", "--out", page).Succeeded();
        string html = File.ReadAllText(page);
        Assert.Matches(@"AO, pinned: 3\d\.\d ms", html);
        Assert.Contains("13 points", html);
        Assert.Contains("Simulated data", html);
    }

    [Fact]
    public void A_second_device_is_aligned_directly_or_through_a_merged_file()
    {
        TransitSimulation truth = TransitSimulator.Simulate(new() { SecondDevice = new(3, 100) });
        string first = folder.PathOf("first.csv"), second = folder.PathOf("second.csv"), merged = folder.PathOf("merged.csv");
        RecordingFile.Save(truth.Recording, first);
        RecordingFile.Save(truth.SecondDevice, second);
        var direct = Vasc.Json("ptt", first, "--second", second);
        Assert.Equal(3, (double)direct["alignment"]["offset_s"], 0.002);
        Assert.Equal(12, (int)Vasc.Json("align", first, "--second", second, "--out", merged)["taps"]);
        Assert.Equal(direct["variables"].ToJsonString(), Vasc.Json("ptt", merged)["variables"].ToJsonString());
        Assert.Contains("no burst of taps", Vasc.Refusal("align", first, "--second", Simulated(), "--align-by", "taps"));
    }

    [Fact]
    public void A_saved_study_gives_a_beat_table_that_gives_the_same_statistics()
    {
        string study = folder.PathOf("study.csv"), beats = folder.PathOf("beats.csv"), anova = folder.PathOf("anova.csv");
        StudyFile.Save(TransitStudySimulator.Simulate(new() { Subjects = 2, DurationShare = 0.1 }).Study
            .Where(span => span.Label is "rest" or "cycling"), study);
        var measured = Vasc.Json("ptt", study, "--ppg", "finger", "--out", beats);
        var reread = Vasc.Json("ptt", beats, "--table", "anova", "--out", anova);
        Assert.Contains(measured["conditions"].AsArray(), row => (string)row["variable"] == "sbp_mmhg" && (int)row["n"] == 2);
        Assert.Equal(measured["conditions"].ToJsonString(), reread["conditions"].ToJsonString());
        Assert.True((bool)reread["simulated"]);
        Assert.Equal(7 * 4, TableFile.Load(anova)["f"].Count);
        Assert.Contains("ready beat table", Vasc.Refusal("ptt", beats, "--ppg", "finger"));
        Vasc.Run("ptt", beats, "--out", folder.PathOf("cohort.html")).Succeeded();
    }

    [Theory]
    [InlineData("--distance", "finger", "finger=92")]
    [InlineData("--distance", "finger=0,9", "finger=0,9")]
    [InlineData("--distance", "finger=-3", "-3")]
    [InlineData("--scg", "sternum", "no channel 'sternum'")]
    [InlineData("--baseline", "rest", "one recording")]
    [InlineData("--tap-channel", "SCG", "--second")]
    public void Wrong_usage_is_refused(string option, string value, string expected) =>
        Assert.Contains(expected, Vasc.Refusal("ptt", Simulated(), option, value));

    private string Simulated()
    {
        string path = folder.PathOf("simulated.csv");
        Vasc.Run("simulate", "ptt", "--duration", "15", "--out", path).Succeeded();
        return path;
    }
}
