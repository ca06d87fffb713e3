using System.Collections.Immutable;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>BITalino's frames have no start marker and a weak CRC, so only a run of frames in sequence shows where they begin.</summary>
internal sealed class BitalinoDecoder : DeviceDecoder
{
    private const int FramesToFindStep = 4;

    // Fewer will do just after the last good frame, and a whole number of frames from it.
    private const int FramesToKeepStep = 2;
    private const int NearbyFrames = 4;
    private const int PlaceTaken = -1;
    private const double ReplyTimeoutS = 1;

    private static readonly string[] DigitalPorts = ["I1", "I2", "O1", "O2"];

    private readonly (int Port, DeviceChannel Channel)[] analog;
    private readonly double rateHz;
    private readonly int length;
    private readonly double[] values;
    private int? expected;
    private long skipped;
    private bool hasAnswered;

    public BitalinoDecoder(RecordOptions options)
    {
        rateHz = options.RateHz ?? BitalinoFrame.RatesHz[^1];
        if (!BitalinoFrame.RatesHz.Contains(rateHz))
            throw new InputException(
                Invariant($"A BITalino samples at 1, 10, 100 or 1000 Hz, but --rate is {rateHz}. Choose one of those."));
        analog = ParsePorts(options.Channels);
        Channels = [.. analog.Select(entry => entry.Channel),
            .. DigitalPorts.Select(name => new DeviceChannel(name) { IsWaveform = false })];
        length = BitalinoFrame.Length(analog.Length);
        values = new double[Channels.Length];
    }

    public override ImmutableArray<DeviceChannel> Channels { get; }

    public override double? RateHz => rateHz;

    public override ImmutableArray<byte> StartCommands =>
        [(byte)((Array.IndexOf(BitalinoFrame.RatesHz, rateHz) << 6) | 0b11), (byte)(analog.Sum(entry => 4 << entry.Port) | 0b01)];

    public override ImmutableArray<byte> StopCommands => [BitalinoFrame.StopCommand];

    internal override string? Diagnosis =>
        hasAnswered ? "It answers as a BITalino, but sends no frames that pass their check. Switch it off and on, and charge it." : null;

    /// <summary>
    /// From <c>A1</c> or <c>A2=ECG</c>; all six if there are none. Ports count from 0, and come lowest first, as in a frame.
    /// </summary>
    public static (int Port, DeviceChannel Channel)[] ParsePorts(ImmutableArray<string> choices)
    {
        IEnumerable<string> all = choices.IsEmpty
            ? Enumerable.Range(1, BitalinoFrame.Ports).Select(port => Invariant($"A{port}"))
            : choices;
        (int Port, DeviceChannel Channel)[] ports = [.. all.Select(ParsePort).OrderBy(entry => entry.Port)];
        return ports.DistinctBy(entry => entry.Port).Count() == ports.Length
            ? ports
            : throw new InputException($"--channels lists a port twice: {string.Join(", ", choices)}. Give each once.");
    }

    // A board that a killed recorder left streaming must be stopped first: it would take the other commands for something else.
    internal override void Greet(Dialogue device)
    {
        device.Listen(Math.Min(0.1 + 1 / rateHz, ReplyTimeoutS), () => !device.Heard.IsEmpty);
        if (!device.Heard.IsEmpty)
            device.Send(BitalinoFrame.StopCommand);
        device.Send(BitalinoFrame.VersionCommand);
        device.Listen(ReplyTimeoutS, () => VersionEnd(device.Heard) > 0);
        hasAnswered = VersionEnd(device.Heard) > 0;
        device.Forget(VersionEnd(device.Heard));
        base.Greet(device);
    }

    protected override int Read(ArraySegment<byte> bytes)
    {
        switch (IsInStep(bytes))
        {
            case null:
                return 0;
            case false:
                skipped++;
                return 1;
        }

        ReadOnlySpan<byte> frame = bytes.AsSpan(0, length);
        int lost = LostBefore(BitalinoFrame.Sequence(frame));
        (expected, skipped) = ((BitalinoFrame.Sequence(frame) + 1) % BitalinoFrame.SequenceRange, 0);
        if (lost == PlaceTaken)
            return length;
        Lose(lost);
        Unpack(BitalinoFrame.Word(frame));
        Emit(values);
        return length;
    }

    private static (int Port, DeviceChannel Channel) ParsePort(string choice)
    {
        string[] parts = choice.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts[0] is not ['A' or 'a', >= '1' and <= '6'] || parts[^1].Length == 0)
            throw new InputException(
                $"A BITalino's channels are A1 to A6, but --channels has '{choice}'. Write them as A1,A2 or A1=PPG,A2=ECG.");
        return (parts[0][1] - '1', new DeviceChannel(parts[^1], ChannelNames.IsOfKind(parts[^1], ChannelKind.Ecg) ? "mV" : ""));
    }

    // Just past the version reply; 0 if there is none.
    private static int VersionEnd(ReadOnlySpan<byte> heard) =>
        heard.IndexOf("BITalino"u8) is >= 0 and int start && heard[start..].IndexOf((byte)'\n') is >= 0 and int end ? start + end + 1 : 0;

    // Whether a frame starts here; null if only further bytes can tell.
    private bool? IsInStep(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < length)
            return null;
        int sequence = BitalinoFrame.Sequence(bytes[..length]);
        int needed = skipped == 0 && sequence == expected ? 1
            : expected is not null && skipped % length == 0 && skipped <= NearbyFrames * length ? FramesToKeepStep
            : FramesToFindStep;
        for (int i = 0; i < needed; i++, bytes = bytes[length..])
        {
            if (bytes.Length < length)
                return null;
            if (!BitalinoFrame.IsIntact(bytes[..length])
                || BitalinoFrame.Sequence(bytes[..length]) != (sequence + i) % BitalinoFrame.SequenceRange)
                return false;
        }

        return true;
    }

    // The sequence counts losses modulo 16. Where the skipped bytes agree with it, they say how often it went round.
    private int LostBefore(int sequence)
    {
        int counted = (sequence - (expected ?? sequence) + BitalinoFrame.SequenceRange) % BitalinoFrame.SequenceRange;
        int byLength = (int)Math.Min((skipped + length / 2) / length, int.MaxValue);
        if (counted > 0 && byLength % BitalinoFrame.SequenceRange == counted)
            return byLength;

        // One run of garbage in 256 starts with what passes for the next frame. The true one then repeats its number, and must not
        // shift time by a whole round.
        return counted == BitalinoFrame.SequenceRange - 1 && skipped >= 2 * length ? PlaceTaken : counted;
    }

    private void Unpack(ulong word)
    {
        for (int port = 0; port < DigitalPorts.Length; port++)
            values[analog.Length + port] = (word << (8 + port)) >> 63;
        word <<= BitalinoFrame.HeadBits;
        for (int position = 0; position < analog.Length; position++)
        {
            int bits = BitalinoFrame.BitsOf(position);
            double count = word >> (64 - bits);
            values[position] = analog[position].Channel.Unit.Length > 0 ? (count / (1 << bits) - 0.5) * BitalinoFrame.EcgRangeMv : count;
            word <<= bits;
        }
    }
}
