using System.Runtime.InteropServices;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices.Tests;

/// <summary>Through a real <c>SerialPort</c>, on pseudo-terminals. They run alone, because one of them weighs the heap.</summary>
[Collection(nameof(SerialPortTests))]
[CollectionDefinition(nameof(SerialPortTests), DisableParallelization = true)]
public sealed class SerialPortTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<DeviceProtocol> Protocols => [.. Enum.GetValues<DeviceProtocol>()];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_serial_port_gives_the_same_take_as_the_demo_port(DeviceProtocol protocol)
    {
        Demo.RequireLinux();
        var options = Demo.Options(folder, 3) with { Protocol = protocol, Overwrite = true, FirstDataTimeoutS = 120 };
        var expected = Recorder.Record(options).Load();

        using var cable = (options.Demo with { Speed = 20 }).PlugIn(options);
        var recording = Recorder.Record(cable.Options).Load();

        Assert.True(recording.IsSimulated);
        Assert.Equal(expected.Signals.SelectMany(signal => signal.Samples), recording.Signals.SelectMany(signal => signal.Samples));
    }

    [Fact]
    public void After_a_hang_up_the_port_is_opened_again_and_the_gap_is_marked()
    {
        Demo.RequireLinux();
        var link = folder.PathOf("port");
        using PseudoTerminal first = new(), second = new();
        File.CreateSymbolicLink(link, first.Name);
        using var recorder = Recorder.Start(On(link) with { ReconnectTimeoutS = 300 });
        first.Write(Wire.Numbered(DeviceProtocol.Lines, 0, 100));
        Demo.Until(() => recorder.Status.Samples == 100);

        first.Dispose();
        Demo.Until(() => recorder.Status.State == RecorderState.Reconnecting);
        File.Delete(link);
        File.CreateSymbolicLink(link, second.Name);
        Demo.Until(() => recorder.Status.State != RecorderState.Reconnecting);
        second.Write(Wire.Numbered(DeviceProtocol.Lines, 100, 100));
        Demo.Until(() => recorder.Status is var status && status.Samples - status.Lost == 200);

        var recording = recorder.Stop().Load();
        Assert.Equal(Wire.Count(1, 200), recording["a"].Samples.Where(double.IsFinite));
        Assert.Equal(100, recording["a"].MissingAt()[0]);
        Assert.Equal(("gap", 1), (Assert.Single(recording.Events).Label, recording.Events[0].StartS));
    }

    [Fact]
    public void A_virtual_cable_can_be_pulled_out_and_put_back()
    {
        Demo.RequireLinux();
        var device = new VirtualDevice { Faults = [new DeviceFault(FaultKind.HangUp, 0.5, 0.5)] };
        // A BITalino waits for its start command, so the fault cannot come before the recorder is ready.
        using var cable = device.PlugIn(On("") with { Protocol = DeviceProtocol.Bitalino, DurationS = 200, ReconnectTimeoutS = 200 });
        using var recorder = Recorder.Start(cable.Options);

        Demo.Until(() => recorder.Events.Any(marker => marker.Note.Contains("hung up")));

        var take = recorder.Stop();
        Assert.InRange(take.Lost, 1, take.Samples - 1);
    }

    [Fact]
    public void A_pseudo_terminal_that_has_closed_ends_the_take_since_its_name_would_pass_to_another()
    {
        Demo.RequireLinux();
        using var terminal = new PseudoTerminal();
        using var recorder = Recorder.Start(On(terminal.Name) with { ReconnectTimeoutS = 3600 });
        terminal.Write(Wire.Numbered(DeviceProtocol.Lines, 0, 100));
        Demo.Until(() => recorder.Status.Samples == 100);

        terminal.Dispose();

        Demo.Until(() => recorder.Status.State == RecorderState.Ended);
        Assert.Equal(TakeEnd.Disconnected, recorder.Wait().End);
    }

    [Fact]
    public void A_missing_port_is_named_with_those_that_exist() =>
        Assert.Matches("does not exist.*vasc ports.*demo", Refusal(folder.PathOf("ttyGone")));

    [Fact]
    public void A_file_is_no_port()
    {
        Demo.RequireLinux();
        Assert.Contains("not a serial port", Refusal(folder.Write("plain", "1,2\n")));
    }

    [Fact]
    public void A_busy_port_is_refused_and_its_take_goes_on()
    {
        Demo.RequireLinux();
        using var terminal = new PseudoTerminal();
        using var recorder = Recorder.Start(On(terminal.Name));

        Assert.Matches("is busy.*serial monitor", Refusal(terminal.Name));

        terminal.Write(Wire.Numbered(DeviceProtocol.Lines, 0, 100));
        Demo.Until(() => recorder.Status.Samples == 100);
    }

    [Fact]
    [System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public void A_forbidden_port_names_the_group_to_join()
    {
        const int Nobody = 65534;
        Demo.RequireLinux();
        using var terminal = new PseudoTerminal();
        using var port = new SerialLink(terminal.Name, 9600);
        File.SetUnixFileMode(terminal.Name, UnixFileMode.None);

        // Root may open anything, so this thread gives that up for a moment. For other users the call changes nothing.
        var user = setfsuid(Nobody);
        var error = Xunit.Record.Exception(port.Open);
        _ = setfsuid(user);

        Assert.Matches("no permission.*dialout", Assert.IsType<InputException>(error).Message);
    }

    [Fact]
    public void A_silent_port_is_named()
    {
        Demo.RequireLinux();
        using var terminal = new PseudoTerminal();

        Assert.Matches("is silent.*--wait", Refusal(terminal.Name));
    }

    [Fact]
    public void Usb_ports_are_listed_with_the_names_that_follow_them()
    {
        Demo.RequireLinux();
        var (usb, link) =
            (folder.PathOf("ttyACM10"), Path.Combine(Directory.CreateDirectory(folder.PathOf("by-id")).FullName, "usb-Arduino_Uno"));
        File.CreateSymbolicLink(link, "../ttyACM10");

        var ports = SerialPorts.List([usb, folder.PathOf("ttyACM2")], folder.PathOf("by-id")).Ports;

        Assert.Equal([folder.PathOf("ttyACM2"), usb, "demo"], ports.Select(port => port.Name));
        Assert.Equal(new PortInfo(usb, "usb-Arduino Uno", link), ports[1]);
    }

    [Fact]
    public void Ten_minutes_of_8_channels_at_2_kHz_lose_no_sample_in_flat_memory()
    {
        const int Samples = 600 * 2000, Period = 1021;
        Demo.RequireLinux();
        var period = Wire.Lines(0, Period, i => $"{i},{i + 1},{i + 2},{i + 3},{i + 4},{i + 5},{i + 6},{i + 7}");
        using var terminal = new PseudoTerminal();
        using var recorder = Recorder.Start(On(terminal.Name) with { RateHz = 2000, DurationS = 600 });
        terminal.Write("\n"u8);

        var heapBytes = new List<long>();
        for (var sent = 0; sent < Samples; sent += Period)
        {
            for (var at = 0; at < period.Length && recorder.Status.State != RecorderState.Ended; at += Send(terminal, period.AsSpan(at)))
                continue;
            if (sent / Period % 100 == 99)
                heapBytes.Add(GC.GetTotalMemory(forceFullCollection: true));
        }

        var take = recorder.Wait();
        Assert.Equal((Samples, 0), (take.Samples, take.Lost));
        // The samples themselves would add 7 MB from one weighing to the next.
        Assert.InRange(heapBytes.TakeLast(3).Min() - heapBytes.Take(3).Min(), long.MinValue, 2 << 20);
        foreach ((int channel, Signal signal) in take.Load().Signals.Index())
            Assert.True(signal.Samples.SequenceEqual(Enumerable.Range(0, Samples).Select(i => (double)(i % Period + channel))));
    }

    private static int Send(PseudoTerminal terminal, ReadOnlySpan<byte> bytes)
    {
        var count = terminal.Write(bytes);
        Thread.Sleep(count == 0 ? 1 : 0);
        return count;
    }

    [DllImport("libc")]
    private static extern int setfsuid(int user);

    private RecordOptions On(string port) => new(port) { Path = folder.PathOf("take.csv"), RateHz = 100, FirstDataTimeoutS = 300 };

    private string Refusal(string port) =>
        Assert.Throws<InputException>(
            () => Recorder.Start(On(port) with { Path = folder.PathOf("other.csv"), FirstDataTimeoutS = 0.1 }).Wait()).Message;
}
