using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Transit;

public class TapAlignmentTests
{
    private static readonly TransitSimulationOptions Options = new() { SecondDevice = new(3, 100), Sites = [new("finger", 141, 92)] };
    private static readonly TransitSimulation Minute = TransitSimulator.Simulate(Options);

    [Theory]
    [InlineData(3, 100, 200)]
    [InlineData(-3, -100, 200)]
    [InlineData(3, 100, 100)]
    public void Offset_and_drift_are_recovered_over_the_whole_recording(double offsetS, double driftPpm, double secondRateHz)
    {
        TransitSimulation truth = TransitSimulator.Simulate(Options with { DurationS = 300, SecondDevice = new(offsetS, driftPpm) });
        ClockAlignment alignment = TapAlignment.Align(truth.Recording, new Recording(truth.SecondDevice["ABP"].Resample(secondRateHz)));
        double worstMs = new[] { 0.0, 300 }.Max(timeS =>
            1000 * Math.Abs(alignment.ToFirstClock((timeS - offsetS) * (1 + driftPpm / 1e6)) - timeS));
        TestContext.Current.TestOutputHelper?.WriteLine(Invariant($"worst error {worstMs:0.00} ms, drift {alignment.DriftPpm:0.0} ppm"));
        Assert.InRange(worstMs, 0, 2);
        Assert.Equal(offsetS, alignment.OffsetS, 0.002);
        Assert.Equal(driftPpm, alignment.DriftPpm, 5.0);
        Assert.InRange(alignment.ResidualMs, 0.001, 1);
        Assert.Equal(12, alignment.Taps.Length);
        Assert.Empty(alignment.Warnings);
    }

    [Fact]
    public void The_merged_pressure_belongs_to_its_beats_and_taps_are_not_read_as_systoles()
    {
        Recording merged = TapAlignment.Align(Minute.Recording, Minute.SecondDevice).Recording;
        double[] errors = Finite.Values(
            TimingErrors.Pairs(Minute, TransitTimes.Measure(merged)).Select(p => p.Found.SbpMmHg - p.True.SbpMmHg));
        Assert.InRange(errors.Length, 45, 60);
        Assert.All(errors, error => Assert.InRange(error, -1, 1));
        Assert.Equal(2, merged.Events.Count(marker => marker.Label == "taps"));
        Assert.Equal(merged.Signals[0].Length, merged.Slice(0, 60).ToTable().RowCount);
    }

    [Fact]
    public void The_second_devices_events_corrections_and_repeated_names_carry_over()
    {
        Recording second = new Recording(
            Minute.SecondDevice["ABP"], Minute.SecondDevice["ABP"].Rename("ECG"))
        { Events = [new Marker("cuff", 20)] }
            .Correct(Correction.BadSpan(30, 32, "ECG"));
        Recording merged = TapAlignment.Align(Minute.Recording, second).Recording;
        Assert.Equal(23, merged.Events.Single(marker => marker.Label == "cuff").StartS, 0.01);
        Assert.Equal(0, merged["ECG"].CountMissing());
        Assert.InRange(merged["ECG 2"].Slice(33, 35).CountMissing(), 398, 400);
    }

    [Theory]
    [InlineData(0, 40, "the one at the end is missing")]
    [InlineData(15, 60, "the one at the start is missing")]
    [InlineData(15, 40, "no burst of taps")]
    public void A_missing_burst_is_named(double fromS, double toS, string expected)
    {
        var error = Assert.Throws<InputException>(() => TapAlignment.Align(Minute.Recording, Minute.SecondDevice.Slice(fromS, toS)));
        Assert.Contains(expected, error.Message);
        Assert.Contains("'ABP' in 'simulated second device'", error.Message);
    }

    [Fact]
    public void A_tap_that_one_device_missed_and_knocks_in_between_do_no_harm()
    {
        Recording first = Minute.Recording.Edit("SCG", (time, value) =>
            time is > 6.8 and < 7.2 ? 0 : time is > 30 and < 32 && time % 0.3 < 0.015 ? 200 : value);
        ClockAlignment alignment = TapAlignment.Align(first, Minute.SecondDevice);
        Assert.Equal(3, alignment.OffsetS, 0.002);
        Assert.Equal(11, alignment.Taps.Length);
        Assert.Contains("one device only", Assert.Single(alignment.Warnings));
    }

    [Fact]
    public void Files_that_do_not_belong_together_are_refused()
    {
        Recording other = TransitSimulator.Simulate(Options with { DurationS = 70, Seed = 2 }).SecondDevice;
        Assert.Contains("do not match", Assert.Throws<InputException>(() => TapAlignment.Align(Minute.Recording, other)).Message);
    }
}
