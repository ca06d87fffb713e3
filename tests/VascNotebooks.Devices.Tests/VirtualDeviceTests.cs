using VascNotebooks.Beats;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Devices.Tests;

public sealed class VirtualDeviceTests : IDisposable
{
    private static readonly CardiovascularSimulation Truth = CardiovascularSimulator.Simulate(new() { DurationS = 14 });
    private readonly TempFolder folder = new();

    public static TheoryData<DeviceProtocol> Protocols => [.. Enum.GetValues<DeviceProtocol>()];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Every_protocol_keeps_the_times_of_the_heartbeats(DeviceProtocol protocol)
    {
        var take = Recorder.Record(Playing(Truth.Recording, protocol));

        var recording = take.Load();
        Assert.True(recording.IsSimulated);
        Assert.Equal(((long)(12 * take.RateHz), 0L, TakeEnd.Complete), (take.Samples, take.Lost, take.End));
        Assert.Empty(take.Warnings);
        var beats = RPeaks.Find(recording["ECG"]).Beats;
        Assert.InRange(beats.Length, 12, 15);
        Assert.All(beats, beat => Assert.InRange(Truth.Beats.Min(truth => Math.Abs(truth.TimeS - beat.TimeS)), 0, 0.003));
    }

    [Theory]
    [InlineData(DeviceProtocol.Lines, FaultKind.Corrupt, 5)]
    [InlineData(DeviceProtocol.Lines, FaultKind.Stall, 0)]
    [InlineData(DeviceProtocol.Bitalino, FaultKind.Drop, 5)]
    [InlineData(DeviceProtocol.Bitalino, FaultKind.Corrupt, 5)]
    [InlineData(DeviceProtocol.Bitalino, FaultKind.Garbage, 5)]
    [InlineData(DeviceProtocol.Max86150, FaultKind.Corrupt, 5)]
    [InlineData(DeviceProtocol.Max86150, FaultKind.Garbage, 5)]
    public void A_fault_blanks_its_own_samples_and_no_others(DeviceProtocol protocol, FaultKind kind, int lost)
    {
        var options = Playing(Truth.Recording, protocol) with { RateHz = 100, Overwrite = true };
        var clean = Recorder.Record(options).Load()["ECG"].Samples;

        var take = Recorder.Record(options with { Demo = options.Demo with { Faults = [new DeviceFault(kind, 3, 0.05)] } });

        Assert.Equal(lost, take.Lost);
        Assert.Equal(clean.Select((value, i) => i >= 300 && i < 300 + lost ? double.NaN : value), take.Load()["ECG"].Samples);
    }

    [Theory]
    [InlineData(DeviceProtocol.Lines, null, FaultKind.Reboot)]
    [InlineData(DeviceProtocol.Lines, ClockUnit.Us, FaultKind.Reboot)]
    [InlineData(DeviceProtocol.Lines, ClockUnit.Ms, FaultKind.HangUp)]
    [InlineData(DeviceProtocol.Bitalino, null, FaultKind.HangUp)]
    [InlineData(DeviceProtocol.Healthypi4, null, FaultKind.HangUp)]
    [InlineData(DeviceProtocol.Healthypi5, null, FaultKind.Reboot)]
    public void After_a_gap_the_beats_are_within_50_ms_of_their_times(DeviceProtocol protocol, ClockUnit? clock, FaultKind kind)
    {
        var take = Recorder.Record(Playing(Truth.Recording, protocol, new DeviceFault(kind, 4, 2)) with { Clock = clock });

        BeatSeries found = RPeaks.Find(take.Load()["ECG"]);
        Assert.Equal(1, take.Gaps);
        Assert.InRange(found.Beats.Count(beat => beat.TimeS > 7), 5, 7);
        Assert.All(found.Beats.Where(beat => beat.TimeS > 7), beat =>
            Assert.InRange(Truth.Beats.Min(truth => Math.Abs(truth.TimeS - beat.TimeS)), 0, 0.05));
    }

    [Fact]
    public void A_lead_that_is_off_blanks_the_ecg_alone()
    {
        var take = Recorder.Record(Playing(Truth.Recording, DeviceProtocol.Healthypi4, new DeviceFault(FaultKind.LeadOff, 4, 2)));

        Assert.Equal((250, 0), (take.Load()["ECG"].CountMissing(), take.Load()["IR"].CountMissing()));
        Assert.Contains("electrode was off for 2 s", Assert.Single(take.Warnings));
    }

    [Fact]
    public void A_real_recording_passes_through_to_seven_digits_and_is_not_called_simulated()
    {
        var played = RecordingFile.Load(Require.SharedData("icu/v648s.hea")).Slice(0, 20);

        var recording = Recorder.Record(Playing(played, DeviceProtocol.Lines) with { DurationS = null }).Load();

        Assert.False(recording.IsSimulated);
        Assert.Equal(played.Signals.Select(signal => (signal.Name, signal.Unit, signal.Length)),
            recording.Signals.Select(signal => (signal.Name, signal.Unit, signal.Length)));
        Assert.All(played.Signals, signal => Assert.InRange(
            Finite.Max(signal.Samples.Zip(recording[signal.Name].Samples, (sent, got) => Math.Abs(got / sent - 1))), 0, 5e-7));
    }

    private RecordOptions Playing(Recording recording, DeviceProtocol protocol, params DeviceFault[] faults)
    {
        var options = Demo.Options(folder, 12, faults);
        return options with { Protocol = protocol, Demo = options.Demo with { Recording = recording } };
    }
}
