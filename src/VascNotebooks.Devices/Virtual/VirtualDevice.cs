using System.Collections.Immutable;
using System.Globalization;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Devices;

/// <summary>A device that exists only in software, and speaks any of the kit's protocols.</summary>
public sealed record VirtualDevice
{
    /// <summary>What it plays, once. Left out, a simulated ECG, pressure and PPG whose stiffness rises in a schedule's stimuli.</summary>
    public Recording? Recording { get; init; }

    /// <summary>As a multiple of true speed. Infinity is as fast as the recorder can take it.</summary>
    public double Speed { get; init; } = 1;

    public ImmutableArray<DeviceFault> Faults { get; init; } = [];

    public int Seed { get; init; } = 1;

    /// <summary>On Linux, puts the device behind a pseudo-terminal, where any program can open it as a real serial port.</summary>
    /// <param name="options">The protocol and its settings. The port is ignored.</param>
    public VirtualCable PlugIn(RecordOptions options) => new(new DevicePlayer(options with { Port = SerialPorts.Demo, Demo = this }));
}

public enum FaultKind
{
    /// <summary>Frames are never sent.</summary>
    Drop,

    /// <summary>Each frame is damaged in a way that its protocol can show.</summary>
    Corrupt,

    /// <summary>Random bytes take the frames' place, as at a wrong baud rate.</summary>
    Garbage,

    /// <summary>Frames are held up, and then come all at once.</summary>
    Stall,

    /// <summary>The device is silent, and then starts afresh with its banner and its clock at 0.</summary>
    Reboot,

    /// <summary>The cable is pulled out and put back, which also reboots the device.</summary>
    HangUp,

    /// <summary>The ECG is 0.</summary>
    LeadOff,
}

/// <summary>Something that goes wrong with a virtual device.</summary>
/// <param name="StartS">In the time of the recording that is played.</param>
/// <param name="DurationS">0 affects one frame.</param>
public sealed record DeviceFault(FaultKind Kind, double StartS, double DurationS = 0)
{
    /// <summary>From <c>drop@5</c> or <c>hang-up@5:2</c>.</summary>
    internal static DeviceFault Parse(string text)
    {
        string[] parts = text.Split(['@', ':']);
        FaultKind[] kinds = Enum.GetValues<FaultKind>();
        int kind = Array.FindIndex(kinds, kind => Summary.Spell(kind).Equals(parts[0], StringComparison.OrdinalIgnoreCase));
        double[] times = [.. parts.Skip(1)
            .Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double s) ? s : -1)];
        return kind >= 0 && times.Length is 1 or 2 && times.All(time => time >= 0)
            ? new DeviceFault(kinds[kind], times[0], times.ElementAtOrDefault(1))
            : throw new InputException($"--fault is written KIND@START or KIND@START:SECONDS, such as hang-up@5:2, but is '{text}'. " +
                $"The kinds are {string.Join(", ", kinds.Select(kind => Summary.Spell(kind)))}.");
    }
}
