using VascNotebooks.Formats;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Formats.Binary.SampleFiles;

namespace VascNotebooks.Tests.Formats.Binary;

/// <summary>The fixtures were written by SciPy and hdf5storage; Fixtures/make.py shows what each holds.</summary>
public class MatlabTests
{
    [Theory]
    [InlineData("v4.mat", "")]
    [InlineData("v6.mat", "peaks")]
    [InlineData("v7-struct.mat", "")]
    [InlineData("v7-rows.mat", "")]
    [InlineData("v7-time.mat", "spectrum (complex)")]
    [InlineData("v7-time-column.mat", "")]
    [InlineData("v7-channels.mat", "")]
    [InlineData("v73.mat", "peaks")]
    [InlineData("acqknowledge.mat", "")]
    public void Each_version_and_layout_gives_the_same_recording(string name, string leftOut)
    {
        var recording = RecordingFile.Load(Fixture(name));

        Assert.Equal([("ecg", 250), ("abp", 250)], recording.Signals.Select(signal => (signal.Name, signal.RateHz)));
        Assert.Equal(Enumerable.Range(0, 200).Select(i => Math.Sin(0.05 * i)), recording["ecg"].Samples, (x, y) => Math.Abs(x - y) < 1e-12);
        Assert.Equal(90 + 20 * Math.Cos(0.03 * 199), recording["abp"][199], 1e-5);
        Assert.Equal(leftOut.Length > 0 ? 1 : 0, recording.Warnings.Count);
        Assert.Contains(leftOut, string.Concat(recording.Warnings));
    }

    [Fact]
    public void An_AcqKnowledge_export_keeps_its_units() =>
        Assert.Equal(["mV", "mmHg"], RecordingFile.Load(Fixture("acqknowledge.mat")).Signals.Select(signal => signal.Unit));

    [Fact]
    public void A_file_without_a_rate_needs_one()
    {
        Assert.Contains("--rate", Assert.Throws<InputException>(() => RecordingFile.Load(Fixture("no-rate.mat"))).Message);
        Assert.Equal(
            [1, -2, 3, 32767], RecordingFile.Load(Fixture("no-rate.mat"), new LoadOptions { RateHz = 5 })["val"].Samples.ToArray());
    }

    [Fact]
    public void Each_vector_may_have_a_rate_of_its_own() =>
        Assert.Equal([250, 62.5], RecordingFile.Load(Fixture("two-rates.mat")).Signals.Select(signal => signal.RateHz));

    [Fact]
    public void Samples_dropped_from_a_time_vector_become_a_gap()
    {
        var ecg = RecordingFile.Load(Fixture("dropped.mat"))["ecg"];

        Assert.Equal((250, 200, 10), (ecg.RateHz, ecg.Length, ecg.CountMissing()));
        Assert.Equal(Math.Sin(0.05 * 60), ecg[60], 1e-12);
    }

    [Fact]
    public void A_LabChart_export_has_its_blocks_at_their_times_each_with_its_own_scale()
    {
        var recording = RecordingFile.Load(Fixture("labchart.mat"));

        Signal ecg = recording["ECG"], pressure = recording["Pressure"];
        Assert.Equal(("V", 1100, 900, 49.5, 25), (ecg.Unit, ecg.Length, ecg.CountMissing(), ecg[99], ecg[1000]));
        Assert.Equal(("mmHg", 50, 10, 200), (pressure.Unit, pressure.RateHz, pressure.StartS, pressure[0]));
        Assert.Equal([new Marker("block 1", 0, 1), new Marker("block 2", 10, 1), new Marker("cold", 10.25)], recording.Events.ToArray());
        // MATLAB's serial day 730486 is 1 January 2000.
        Assert.Equal(new DateTime(2000, 1, 1).AddDays(738000.5 - 730486), recording.StartTime);
    }

    [Fact]
    public void A_big_endian_version_4_file_that_is_cut_short_gives_what_is_there()
    {
        using var folder = new TempFolder();
        var path = folder.Write(
            "sun", Convert.FromHexString("00000406" + "7FFFFFFF" + "00000001" + "00000000" + "00000002" + "7800" + "0001FFFE"));

        var recording = RecordingFile.Load(path, new LoadOptions { RateHz = 1 });

        Assert.Equal([1, -2], recording["x"].Samples.ToArray());
        Assert.Contains("cut short", recording.Warnings.Single());
    }

    [Fact]
    public void Data_that_a_version_73_file_keeps_in_another_file_is_refused()
    {
        using var folder = new TempFolder();
        var bytes = File.ReadAllBytes(Fixture("external.mat"));
        var outside = System.Text.Encoding.UTF8.GetBytes(folder.Write("outside.bin", new byte[100]) + '\0');
        outside.CopyTo(bytes, bytes.AsSpan().IndexOf("placeholder"u8));

        AssertRefusedCheaply(folder.Write("x.mat", bytes), "cannot be read");
    }

    [Fact]
    public void A_false_size_in_a_version_73_file_is_not_allocated()
    {
        using var folder = new TempFolder();
        var bytes = File.ReadAllBytes(Fixture("v73.mat"));
        // The high byte of the 32 bits that hold the size of the heap of names.
        bytes[bytes.AsSpan().IndexOf("HEAP"u8) + 11] = 0x20;

        AssertRefusedCheaply(folder.Write("x.mat", bytes), "damaged");
    }

    [Theory]
    [InlineData("bomb.mat", "limit")]
    [InlineData("deep.mat", "32 levels")]
    public void A_file_past_the_limits_is_refused_before_much_is_allocated(string name, string message) =>
        AssertRefusedCheaply(Fixture(name), message);

    private static void AssertRefusedCheaply(string path, string message)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(message, Assert.Throws<InputException>(() => RecordingFile.Load(path)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }
}
