using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class CyclesVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_disturbed_simulation_gives_the_contracted_columns_and_its_faults()
    {
        string file = folder.PathOf("lab.csv"), cycles = folder.PathOf("cycles.csv"), pulses = folder.PathOf("pulses.csv");
        Vasc.Run("simulate", "--duration", "150", "--rate", "250", "--sensor", "calibration=50", "--sensor", "drift=300",
            "--sensor", "spikes=2,size=8,from=20,to=30", "--out", file).Succeeded();
        var channels = Vasc.Json("cycles", file, "--out", cycles)["channels"];
        Assert.Equal((20, 3), ((int)channels[0]["spikes_removed"], (int)channels[1]["calibration_pauses"]));
        Assert.Equal(300, (double)channels[1]["drift_ppm"], 15.0);
        Assert.Equal(0, (double)Vasc.Json("cycles", file, "--keep-drift")["channels"][1]["drift_ppm"]);

        Table table = TableFile.Load(cycles);
        Assert.Equal("time_s,hr_bpm,sbp_mmhg,dbp_mmhg,map_mmhg,pat_PPG_ms,amplitude_PPG",
            string.Join(',', table.Columns.Take(7).Select(column => column.Name)));
        Assert.Contains("cuff calibration", table["reason_ABP"].Texts());
        Vasc.Run("beats", file, "--abp", "ABP", "--out", pulses).Succeeded();
        Assert.Subset(Finite.Values(TableFile.Load(pulses)["map_mmhg"].Numbers()).ToHashSet(),
            Finite.Values(table["map_mmhg"].Numbers()).ToHashSet());
    }

    [Fact]
    public void A_recording_of_ones_own_is_disturbed_into_a_new_file_that_says_so()
    {
        string own = folder.PathOf("own.csv"), disturbed = folder.PathOf("disturbed.csv");
        File.WriteAllLines(own, ["PPG", "1", "2", "3", "2"]);
        Vasc.Run("simulate", own, "--rate", "1", "--sensor", "gain=2,from=2", "--out", disturbed).Succeeded();
        Assert.True(RecordingFile.Load(disturbed).IsSimulated);
        Assert.Contains("overwrite the input", Vasc.Refusal("simulate", own, "--rate", "1", "--sensor", "gain=2", "--out", own));
        Assert.Contains("does not apply", Vasc.Refusal("simulate", own, "--sensor", "gain=2", "--seed", "3"));
        Assert.Contains("no simulation", Vasc.Refusal("simulate", own));
    }

    [Fact]
    public void Devices_without_taps_are_aligned_by_their_heartbeats()
    {
        Recording whole = CardiovascularSimulator.Simulate(new() { DurationS = 120, RateHz = 125 }).Recording;
        string first = folder.PathOf("first.csv"), second = folder.PathOf("second.csv");
        RecordingFile.Save(new Recording(whole["ECG"], whole["PPG"]), first);
        RecordingFile.Save(new Recording(whole["ABP"].Slice(32, 120).Shift(-32)), second);
        var json = Vasc.Json("align", first, "--second", second, "--out", folder.PathOf("report.html"));
        Assert.Equal("rhythm", (string)json["by"]);
        Assert.Equal(32, (double)json["offset_s"], 0.03);
    }
}
