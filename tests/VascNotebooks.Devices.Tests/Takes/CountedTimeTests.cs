namespace VascNotebooks.Devices.Tests;

public sealed class CountedTimeTests : IDisposable
{
    private static readonly RecordOptions At100Hz = new("test") { RateHz = 100 };
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    public void Bursts_change_nothing(double burstS)
    {
        var (port, lines) = (new ScriptedPort(), (int)(100 * burstS));
        for (var from = 0; from < 1300; from += lines)
            port.Send(Wire.Lines(from, Math.Min(lines, 1300 - from), Line)).Wait(burstS);

        var take = port.Record(folder, At100Hz with { DurationS = 13 });

        Assert.Equal(Wire.Count(0, 1300), take.Load()["x"].Samples);
        Assert.Equal((TakeEnd.Complete, 1300, 0), (take.End, take.Samples, take.Lost));
        Assert.Empty(take.Warnings);
    }

    [Fact]
    public void A_stall_that_is_made_up_for_leaves_no_gap()
    {
        var port = new ScriptedPort().Stream(0, 200, 100, Line).Wait(3).Send(Wire.Lines(200, 300, Line)).Stream(500, 100, 100, Line);

        Assert.Equal(Wire.Count(0, 600), port.Record(folder, At100Hz with { DurationS = 6 }).Load()["x"].Samples);
    }

    [Theory]
    [InlineData("silence", "silent")]
    [InlineData("hang-up", "hung up")]
    [InlineData("reboot", "restarted")]
    public void A_break_becomes_a_marked_gap_and_the_samples_after_it_keep_their_times(string kind, string reason)
    {
        var port = new ScriptedPort().Send("Sensor ready\n").Stream(0, 200, 100, Line);
        _ = kind switch
        {
            "silence" => port.Wait(3),
            "hang-up" => port.HangUp(2).Wait(1),
            _ => port.Wait(2).Send("\u0001?\nSensor ready\nCalibrating\n").Wait(1),
        };

        var take = port.Stream(500, 300, 100, Line).Record(folder, At100Hz with { DurationS = 7 });

        var recording = take.Load();
        var gap = Assert.Single(recording.Events);
        Assert.Equal(("gap", 2), (gap.Label, gap.StartS));
        Assert.Contains(reason, gap.Note);
        Assert.Equal((700, recording["x"].CountMissing()), (take.Samples, take.Lost));
        Assert.InRange(take.Lost, 298, 303);
        Assert.Equal(500, recording["x"][200 + (int)take.Lost]);
        Assert.DoesNotContain(take.Warnings, warning => warning.Contains("measured rate"));
    }

    [Fact]
    public void A_backlog_at_the_start_or_after_a_hang_up_distorts_neither_the_rate_nor_the_gap()
    {
        var port = new ScriptedPort().Send(Wire.Lines(0, 10, Line)).Send(Wire.Lines(10, 90, Line)).Stream(100, 100, 100, Line)
            .HangUp(2).Wait(1).Send(Wire.Lines(420, 80, Line)).Stream(500, 100, 100, Line);

        var take = port.Record(folder, At100Hz with { DurationS = 6 });

        Assert.Equal(100, take.MeasuredRateHz, 0.5);
        Assert.InRange(take.Lost, 219, 221);
    }

    [Theory]
    [InlineData(false, TakeEnd.Silent)]
    [InlineData(true, TakeEnd.Disconnected)]
    public void A_device_that_never_comes_back_leaves_all_that_it_sent(bool hangsUp, TakeEnd end)
    {
        var port = new ScriptedPort().Stream(0, 150, 100, Line);

        var take = (hangsUp ? port.HangUp(1000) : port).Record(folder, At100Hz);

        Assert.Equal(Wire.Count(0, 150), take.Load()["x"].Samples);
        Assert.Equal(end, take.End);
        Assert.Contains("ends at 1.5 s", take.Warnings[0]);
        Assert.InRange(port.NowS, 31, 32);
    }

    [Fact]
    public void Another_device_after_a_hang_up_is_not_mixed_into_the_take()
    {
        var port = new ScriptedPort().Stream(0, 50, 100, Line).HangUp(1).Wait(1).Stream(0, 50, 100, i => $"y:{i}");

        var take = port.Record(folder, At100Hz);

        Assert.Equal(50, take.Samples);
        Assert.Contains(take.Warnings, warning => warning.Contains("other channels"));
    }

    [Theory]
    [InlineData(100.3, false)]
    [InlineData(102.4, true)]
    [InlineData(80, true)]
    public void A_rate_that_departs_from_the_stated_one_is_reported(double trueRateHz, bool warns)
    {
        var take = new ScriptedPort().Stream(0, 3000, trueRateHz, Line).Record(folder, At100Hz with { DurationS = 30 });

        Assert.Equal(trueRateHz, take.MeasuredRateHz, 0.01);
        Assert.Equal(warns, take.Warnings.Any(warning => warning.Contains("measured rate")));
    }

    // "1023,1023" with CR LF is 11 bytes, and 9600 baud carries 87 of those a second.
    [Theory]
    [InlineData(87, false)]
    [InlineData(88, true)]
    public void A_baud_rate_that_cannot_carry_the_data_is_reported(double rateHz, bool warns)
    {
        var take = new ScriptedPort().Stream(0, 200, rateHz, _ => $"1023,1023")
            .Record(folder, new RecordOptions("test") { RateHz = rateHz, BaudRate = 9600, DurationS = 2 });

        Assert.Equal(warns, take.Warnings.Any(warning => warning.StartsWith("9600 baud cannot carry 88", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_late_ecg_of_a_healthypi_4_is_moved_back_to_its_ppg()
    {
        var frames =
            Enumerable.Range(0, 300).Select(i => i == 150 ? new byte[27] : Wire.Healthypi4(ecg: 1000 + i - 80, infrared: 1000 + i));

        var take = new ScriptedPort().Send([.. frames.SelectMany(frame => frame)])
            .Record(folder, new RecordOptions("test") { Protocol = DeviceProtocol.Healthypi4 });

        var recording = take.Load();
        Assert.Equal((300, 1), (take.Samples, take.Lost));
        Assert.Equal([150], recording["IR"].MissingAt());
        Assert.Equal([70, .. Enumerable.Range(220, 80)], recording["ECG"].MissingAt());
        Assert.All(Enumerable.Range(0, 220).Except([70]), i => Assert.Equal(1000 + i, recording["ECG"][i]));
    }

    private static FormattableString Line(int i) => $"x:{i}";
}
