using System.Runtime.InteropServices;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>Runs a virtual device in time of its own, faults included. It never waits: a port or a cable sets the pace.</summary>
internal sealed class DevicePlayer
{
    private const double LeastSpeed = 0.01;

    private readonly VirtualDevice device;
    private readonly DeviceEncoder encoder;
    private readonly SeededRandom random;
    private readonly List<byte> output = [], stalled = [];
    private double? startS;
    private double bootedAtS;
    private bool isDown;
    private int sample;

    public DevicePlayer(RecordOptions options)
    {
        device = options.Demo ?? new VirtualDevice();
        InputException.ThrowUnlessBetween(device.Speed, LeastSpeed, double.PositiveInfinity, "The virtual device's speed (--speed)");
        if (options.Decoder is not null)
            throw new InputException(
                "The virtual device speaks only the kit's protocols. Try your decoder on bytes with its Decode method.");
        Recording recording = device.Recording ?? DemoSignal.For(options, device.Seed);
        if (recording.Signals.IsEmpty)
            throw new InputException($"'{recording.Name}' has no channel to play. Choose another recording.");

        if (options is { Protocol: DeviceProtocol.Bitalino, Channels.IsEmpty: true })
            options = options with { Channels = [.. UsualWiring(recording)] };
        encoder = options.Protocol switch
        {
            DeviceProtocol.Lines => new LinesEncoder(recording, options),
            DeviceProtocol.Bitalino => new BitalinoEncoder(recording, BitalinoDecoder.ParsePorts(options.Channels)),
            _ => new ProtoCentralEncoder(recording, ProtoCentralBoard.Of(options.Protocol), options.RateHz),
        };
        Options = options with { RateHz = options.RateHz ?? encoder.RateHz, IsSimulated = options.IsSimulated || recording.IsSimulated };
        random = new SeededRandom(device.Seed);
        encoder.Boot(output);
    }

    /// <summary>With what the device settles: its rate, its channels and whether its data are simulated.</summary>
    public RecordOptions Options { get; }

    public double Speed => device.Speed;

    public double NowS { get; private set; }

    public bool IsUnplugged { get; private set; }

    public bool HasEnded => sample >= encoder.Frames;

    /// <summary>What the device has sent and nobody has taken yet.</summary>
    public ReadOnlySpan<byte> Output => CollectionsMarshal.AsSpan(output);

    public void Take(int bytes) => output.RemoveRange(0, bytes);

    public void Obey(byte command)
    {
        if (!isDown)
            encoder.Obey(command, output);
    }

    /// <summary>The recording starts when the device first streams, and then runs on whether or not anything is sent.</summary>
    public void Advance(double stepS)
    {
        startS ??= encoder.IsStreaming ? NowS : null;
        NowS += stepS;
        for (; startS + (sample + 1) / encoder.RateHz <= NowS + 1e-9 && !HasEnded; sample++)
            Play();
        if (HasEnded)
            EndStall();
    }

    private static IEnumerable<string> UsualWiring(Recording recording) => new[] { ChannelKind.Ecg, ChannelKind.Ppg }
        .Select(kind => recording.FindChannel(kind)).OfType<Signal>().DefaultIfEmpty(recording.Signals[0])
        .Select((signal, port) => Invariant($"A{port + 1}={signal.Name}"));

    private void Play()
    {
        double timeS = sample / encoder.RateHz;
        bool wasDown = isDown;
        IsUnplugged = Has(FaultKind.HangUp);
        isDown = IsUnplugged || Has(FaultKind.Reboot);
        if (wasDown && !isDown)
        {
            bootedAtS = timeS;
            encoder.Boot(output);
        }

        if (!Has(FaultKind.Stall))
            EndStall();
        if (isDown || !encoder.IsStreaming)
            return;

        List<byte> line = Has(FaultKind.Stall) ? stalled : output;
        int start = line.Count;
        encoder.Encode(sample, timeS - bootedAtS, Has(FaultKind.LeadOff), line);
        Span<byte> frame = CollectionsMarshal.AsSpan(line)[start..];
        if (Has(FaultKind.Corrupt))
            encoder.Damage(frame);
        for (int i = 0; i < frame.Length && Has(FaultKind.Garbage); i++)
            frame[i] = (byte)random.Index(256);
        if (Has(FaultKind.Drop))
            line.RemoveRange(start, frame.Length);
    }

    private void EndStall()
    {
        output.AddRange(stalled);
        stalled.Clear();
    }

    private bool Has(FaultKind kind)
    {
        foreach (DeviceFault fault in device.Faults)
        {
            double first = Math.Round(fault.StartS * encoder.RateHz);
            if (fault.Kind == kind && sample >= first && sample < first + Math.Max(1, Math.Round(fault.DurationS * encoder.RateHz)))
                return true;
        }

        return false;
    }
}
