using VascNotebooks.Formats;

namespace VascNotebooks.Devices.Tests;

public sealed class SafetyTests : IDisposable
{
    private static readonly RecordOptions At100Hz = new("test") { RateHz = 100, DurationS = 1 };
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_take_is_replaced_only_on_request_and_only_by_data()
    {
        var path = folder.Write("take.csv", "precious");

        Assert.Contains("--force", Assert.Throws<InputException>(() => Talking().Record(folder, At100Hz)).Message);
        Assert.Throws<InputException>(() => new ScriptedPort().Record(folder, At100Hz with { Overwrite = true }));
        Assert.Equal("precious", File.ReadAllText(path));
        Assert.Equal(100, Talking().Record(folder, At100Hz with { Overwrite = true }).Load()["x"].Length);
    }

    [Fact]
    public void A_study_is_not_overwritten_either()
    {
        folder.Write("take.study.csv", "ratings");

        var error = Assert.Throws<InputException>(() => Talking().Record(folder, At100Hz with { Schedule = Schedule.Parse("rest:1") }));

        Assert.Contains("take.study.csv' exists", error.Message);
    }

    [Fact]
    public void A_board_may_boot_for_ten_seconds() => Assert.Equal(
        100, new ScriptedPort().Send([0xFF, 0x00, 0xE3]).Wait(10).Send("\nready\n").Stream(0, 100, 100, i => $"x:{i}")
            .Record(folder, At100Hz).Samples);

    [Theory]
    [InlineData(DeviceProtocol.Lines, "", "is silent: no data came in 12 s")]
    [InlineData(DeviceProtocol.Lines, "F8 00 80 78 FE 0A 9E 00", "wrong baud rate: it is 115200")]
    [InlineData(DeviceProtocol.Max86150, "F8 00 80 78 FE 0A 9E 00", "wrong baud rate: it is 57600")]
    [InlineData(DeviceProtocol.Bitalino, "F8 00 80 78 FE 0A 9E 00", "--baud")]
    [InlineData(DeviceProtocol.Lines, "4E 6F 20 73 65 6E 73 6F 72 0A", "text such as 'No sensor'")]
    [InlineData(DeviceProtocol.Healthypi4, "0A FA 06 00 02 FE FF 40 9C E8 03 00 0B", "Use --protocol max86150")]
    public void A_port_without_samples_names_the_cause_and_leaves_no_file(DeviceProtocol protocol, string hex, string expected)
    {
        var port = Enumerable.Range(0, 200).Aggregate(new ScriptedPort(), (script, _) => script.Send(Wire.Hex(hex)).Wait(0.1));

        var error = Assert.Throws<InputException>(() => port.Record(folder, At100Hz with { Protocol = protocol }));

        Assert.Contains(expected, error.Message);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_bitalino_that_was_left_streaming_is_stopped_and_its_old_frames_are_dropped()
    {
        var port = new ScriptedPort().Send(Wire.Numbered(DeviceProtocol.Bitalino, 500, 50)).Wait(0.3).Send("BITalino_v5.2\n")
            .Wait(0.5).Send(Wire.Numbered(DeviceProtocol.Bitalino, 0, 100));

        var take = port.Record(folder, At100Hz with { Protocol = DeviceProtocol.Bitalino });

        Assert.Equal(Wire.Count(1, 100), take.Load()["A1"].Samples);
        Assert.Equal(Wire.Hex("00 07 83 FD 00"), port.Commands);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(5003)]
    public void After_a_full_disk_what_was_written_loads(int room)
    {
        var options = At100Hz with { DurationS = 20, Path = folder.PathOf("take.csv") };
        var port = new ScriptedPort().Stream(0, 2000, 100, i => $"x:{1000 + i}");

        using var recorder = Recorder.Start(options, port, () => new SmallDisk(options.Path, room));
        var error = Assert.Throws<IOException>(recorder.Wait);

        var samples = RecordingFile.Load(options.Path)["x"].Samples;
        Assert.Contains("No space left", error.Message);
        Assert.Equal([error.Message], recorder.Warnings);
        Assert.InRange(samples.Length, room / 14, room / 7);
        Assert.Equal(Wire.Count(1000, samples.Length), samples);
    }

    [Fact]
    public void A_stalled_disk_does_not_hold_up_the_port()
    {
        using var diskIsBack = new ManualResetEventSlim();
        var options = Demo.Options(folder, 20);
        using var recorder = Recorder.Start(options, port: null, () => new SmallDisk(options.Path, int.MaxValue, diskIsBack));

        Demo.Until(() => recorder.Status.Samples == 5000);
        Assert.Equal(0, new FileInfo(options.Path).Length);
        diskIsBack.Set();

        Assert.Equal(5000, recorder.Wait().Load()["ECG"].Length);
    }

    [Fact]
    public void A_running_take_can_be_read_marked_and_stopped()
    {
        using var recorder = Recorder.Start(Demo.Options(folder, 300) with { Demo = new VirtualDevice() });
        Demo.Until(() => File.Exists(recorder.Path) && new FileInfo(recorder.Path).Length > 2000);

        var (early, mark) = (RecordingFile.Load(recorder.Path), recorder.Mark("cuff, \"on\"\n=1+1"));
        var take = recorder.Stop();

        Assert.Equal(TakeEnd.Stopped, take.End);
        Assert.Equal(early["ECG"].Samples, take.Load()["ECG"].Samples.Take(early["ECG"].Length));
        Assert.Equal(mark, Assert.Single(take.Load().Events));
        Assert.InRange(mark.StartS, early.EndS - 0.001, take.DurationS + 0.1);
        Assert.Contains("has ended", Assert.Throws<InputException>(() => recorder.Mark("late")).Message);
    }

    private static ScriptedPort Talking() => new ScriptedPort().Stream(0, 100, 100, i => $"x:{i}");

    private sealed class SmallDisk(string path, int room, ManualResetEventSlim isReady = null)
        : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0)
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            isReady?.Wait(Demo.Patience);
            var fitting = (int)Math.Min(buffer.Length, room - Length);
            Write(buffer.ToArray(), 0, fitting);
            if (fitting < buffer.Length)
                throw new IOException("No space left on device");
        }
    }
}
