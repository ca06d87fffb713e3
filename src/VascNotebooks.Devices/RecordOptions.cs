using System.Collections.Immutable;
using VascNotebooks.Tables;

namespace VascNotebooks.Devices;

/// <summary>What to record, and where to.</summary>
/// <param name="Port">Such as <c>/dev/ttyACM0</c> or <c>COM3</c>; <c>demo</c> for the virtual device.</param>
public sealed record RecordOptions(string Port)
{
    internal const int MostChannels = 64;
    internal const double MostRateHz = 100_000;

    private const double LongestS = 30 * 24 * 3600;
    private const int MostBaud = 100_000_000;

    /// <summary>The take's <c>.csv</c> file. Left out, it is named after the present time, in the current folder.</summary>
    public string? Path { get; init; }

    /// <summary>Whether an existing take may be replaced. Even so, it stays until the first sample has arrived.</summary>
    public bool Overwrite { get; init; }

    public DeviceProtocol Protocol { get; init; }

    /// <summary>Makes a decoder of your own, anew for each connection. It takes the place of <see cref="Protocol"/>.</summary>
    public Func<DeviceDecoder>? Decoder { get; init; }

    /// <summary>Left out, the protocol's own; 115200 for lines.</summary>
    public int? BaudRate { get; init; }

    /// <summary>Needed for lines without a clock. Left out, the board's own; 1000 for a BITalino.</summary>
    public double? RateHz { get; init; }

    /// <summary>
    /// For lines, a name for each value, such as <c>ABP (mmHg)</c>. For a BITalino, ports such as <c>A1</c> or <c>A2=ECG</c>.
    /// </summary>
    public ImmutableArray<string> Channels { get; init; } = [];

    /// <summary>
    /// For lines whose first field is a clock. A field labelled <c>micros</c>, <c>millis</c> or <c>time_s</c> is one by itself.
    /// </summary>
    public ClockUnit? Clock { get; init; }

    /// <summary>Seconds of signal from the first sample. Left out, the take ends with its schedule, or when it is stopped.</summary>
    public double? DurationS { get; init; }

    /// <summary>Timed phases, which are cued, marked in the take, and written as a study beside it.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>The study's <c>subject</c>. Left out, the take's name.</summary>
    public string? Subject { get; init; }

    /// <summary>How long to wait for the first sample. Many boards reboot when their port opens.</summary>
    public double FirstDataTimeoutS { get; init; } = 12;

    /// <summary>How long to wait for a device that has hung up or gone silent before the take ends.</summary>
    public double ReconnectTimeoutS { get; init; } = 30;

    /// <summary>What the port <c>demo</c> plays.</summary>
    public VirtualDevice? Demo { get; init; }

    /// <summary>Labels the take as simulated, for a real port with a simulator behind it.</summary>
    public bool IsSimulated { get; init; }

    internal bool IsDemo => Port.Equals(SerialPorts.Demo, StringComparison.OrdinalIgnoreCase);

    internal double LimitS => DurationS ?? Schedule?.DurationS ?? double.PositiveInfinity;

    internal string ProtocolName => Decoder is null ? Summary.Spell(Protocol) : Decoder().GetType().Name;

    internal DeviceDecoder NewDecoder() => Decoder?.Invoke() ?? Protocol switch
    {
        DeviceProtocol.Lines => new LinesDecoder(this),
        DeviceProtocol.Bitalino => new BitalinoDecoder(this),
        _ => new ProtoCentralDecoder(ProtoCentralBoard.Of(Protocol)),
    };

    internal void Validate()
    {
        if (string.IsNullOrWhiteSpace(Port))
            throw new InputException($"Name the port with --port. There are: {SerialPorts.List()}.");
        InputException.ThrowUnlessBetween(RateHz ?? 1, 0.01, MostRateHz, "The sampling rate (--rate)");
        InputException.ThrowUnlessBetween(BaudRate ?? 1, 1, MostBaud, "The baud rate (--baud)");
        InputException.ThrowUnlessBetween(DurationS ?? 1, 0.001, LongestS, "The duration in seconds (--duration)");
        InputException.ThrowUnlessBetween(FirstDataTimeoutS, 0.1, LongestS, "The wait for the first sample in seconds (--wait)");
        InputException.ThrowUnlessBetween(ReconnectTimeoutS, 0, LongestS, "The wait for a lost device in seconds (--reconnect)");
        bool isLines = Decoder is null && Protocol == DeviceProtocol.Lines;
        if (Clock is not null && !isLines)
            throw new InputException($"--clock applies to text lines, but the protocol is {ProtocolName}. Leave it out.");
        if (!Channels.IsEmpty && !isLines && (Decoder is not null || Protocol != DeviceProtocol.Bitalino))
            throw new InputException($"The channels of {ProtocolName} are fixed. Leave out --channels.");
        if (Demo is not null && !IsDemo)
            throw new InputException(
                $"--play, --speed, --fault and --seed set up the virtual device, but the port is '{Port}'. Use --port demo.");
        if (Subject is not null && Schedule is null)
            throw new InputException("--subject names the subject of the study that a schedule writes. Add --schedule, or leave it out.");
    }
}
