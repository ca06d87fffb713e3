using VascNotebooks.Numerics;

namespace VascNotebooks.Devices.Tests;

public sealed class ClockedTimeTests : IDisposable
{
    private static readonly RecordOptions Lines = new("test") { ReconnectTimeoutS = 4 };
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("micros", 1e6, 250)]
    [InlineData("t_us", 1e6, 360)]
    [InlineData("millis", 1e3, 256)]
    [InlineData("time_ms", 1e3, 1000)]
    public void A_labelled_clock_gives_the_rate_across_its_wrap(string label, double ticksPerS, double rateHz)
    {
        var count = (int)(10 * rateHz);
        var port = new ScriptedPort()
            .Stream(0, count, rateHz, i => $"x:{i},{label}:{(uint)(long)((1L << 32) + (i / rateHz - 3) * ticksPerS + 1e-3)}");

        var take = port.Record(folder, Lines);

        var signal = Assert.Single(take.Load().Signals);
        Assert.Equal(Wire.Count(0, count), signal.Samples);
        Assert.Equal(rateHz, signal.RateHz, 0.05);
        Assert.Equal((count, 0), (take.Samples, take.Lost));
    }

    [Fact]
    public void Jitter_loses_nothing_and_a_dropped_line_is_missing_in_its_place()
    {
        var (port, random) = (new ScriptedPort().Send("\n"), new SeededRandom(1));
        int[] dropped = [20, 700, 701, 702];
        foreach (var i in Enumerable.Range(0, 1000))
            port.Wait(0.004).Send(dropped.Contains(i) ? "\n" : Invariant($"{5000 + 4000 * i + random.Index(800)},{i}\n"));

        var take = port.Record(folder, Lines with { Clock = ClockUnit.Us, Channels = ["x"] });

        Assert.Equal(Wire.Count(0, 1000).Select(i => dropped.Contains((int)i) ? double.NaN : i), take.Load()["x"].Samples);
        Assert.Equal((1000, 4), (take.Samples, take.Lost));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(99_999_999)]
    public void One_damaged_stamp_costs_one_sample(int stamp)
    {
        var take = new ScriptedPort().Stream(0, 500, 100, i => $"millis:{(i == 300 ? stamp : 1000 + 10 * i)},x:{i}").Record(folder, Lines);

        Assert.Equal([300], take.Load()["x"].MissingAt());
        Assert.Equal((500, 1, 0), (take.Samples, take.Lost, take.Gaps));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 55_000)]
    public void A_break_is_as_long_as_the_clock_says_or_else_as_the_silence(bool hangsUp, int resumesAtMs)
    {
        var port = new ScriptedPort().Stream(0, 300, 100, i => $"millis:{50_000 + 10 * i},x:{i}");

        var take = (hangsUp ? port.HangUp(1.5).Wait(0.5) : port.Wait(2))
            .Stream(0, 200, 100, i => $"millis:{resumesAtMs + 10 * i},x:{500 + i}")
            .Record(folder, Lines);

        var recording = take.Load();
        Assert.Equal(3, Assert.Single(recording.Events).StartS, 0.001);
        Assert.InRange(take.Lost, 200, resumesAtMs > 0 ? 200 : 203);
        Assert.Equal(500, recording["x"][300 + (int)take.Lost]);
    }

    [Fact]
    public void The_clock_overrules_a_wrong_stated_rate()
    {
        var take = new ScriptedPort().Stream(0, 1500, 1e6 / 4120, i => $"time:{4120 * i},x:{i}")
            .Record(folder, Lines with { RateHz = 250, DurationS = 5 });

        Assert.Equal(1e6 / 4120, take.Load()["x"].RateHz, 0.01);
        Assert.Contains("242.72 Hz, not at the stated 250 Hz", Assert.Single(take.Warnings));
    }

    [Fact]
    public void A_field_that_is_no_clock_is_refused()
    {
        var random = new SeededRandom(1);
        var port = new ScriptedPort().Stream(0, 500, 250, _ => $"{random.Index(1024)},5");

        Assert.Contains(
            "does not rise", Assert.Throws<InputException>(() => port.Record(folder, Lines with { Clock = ClockUnit.Ms })).Message);
    }

    [Fact]
    public void Lines_without_a_rate_or_a_clock_are_refused()
    {
        var error = Assert.Throws<InputException>(() => new ScriptedPort().Stream(0, 50, 100, i => $"ecg:{i}").Record(folder, Lines));

        Assert.Contains("--rate", error.Message);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }
}
