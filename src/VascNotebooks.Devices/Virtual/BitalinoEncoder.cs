using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>A BITalino: idle until it is told a rate and its ports.</summary>
/// <param name="wiring">What is plugged into which port. A name that the recording lacks goes by its position.</param>
internal sealed class BitalinoEncoder(Recording recording, (int Port, DeviceChannel Channel)[] wiring) : DeviceEncoder(recording)
{
    private const int FullScale = 1023;

    private Signal?[] selected = [];
    private double rateHz = BitalinoFrame.RatesHz[^1];
    private int firstSample = -1;

    public override double RateHz => rateHz;

    public override bool IsStreaming => selected.Length > 0;

    public override void Boot(List<byte> output) => selected = [];

    public override void Obey(byte command, List<byte> output)
    {
        if (IsStreaming)
            selected = command == BitalinoFrame.StopCommand ? [] : selected;
        else if (command == BitalinoFrame.VersionCommand)
            output.AddRange("BITalino_v5.2\n"u8);
        else if ((command & 0b111111) == 0b11)
            rateHz = BitalinoFrame.RatesHz[command >> 6];
        else if ((command & 0b11) == 0b01)
            (selected, firstSample) = ([.. PortsIn(command).Select(SignalAt)], -1);
    }

    public override void Encode(int sample, double uptimeS, bool isLeadOff, List<byte> output)
    {
        firstSample = firstSample < 0 ? sample : firstSample;
        ulong word = (ulong)((sample - firstSample) % BitalinoFrame.SequenceRange) << 60;
        for (int position = 0, free = 64 - BitalinoFrame.HeadBits; position < selected.Length; position++)
        {
            bool isOff = selected[position] is not { } signal || double.IsNaN(signal[sample]) || (isLeadOff && signal.Unit == "mV");
            ulong count = isOff ? 0 : (ulong)Math.Clamp(selected[position]![sample], 0, FullScale);
            free -= BitalinoFrame.BitsOf(position);
            word |= count >> (10 - BitalinoFrame.BitsOf(position)) << free;
        }

        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        System.Buffers.Binary.BinaryPrimitives.WriteUInt64LittleEndian(bytes, word);
        Span<byte> frame = bytes[^BitalinoFrame.Length(selected.Length)..];
        frame[^1] |= (byte)BitalinoFrame.Crc(frame);
        output.AddRange(frame);
    }

    public override void Damage(Span<byte> frame) => frame[1] ^= 0x10;

    private static IEnumerable<int> PortsIn(byte start) =>
        Enumerable.Range(0, BitalinoFrame.Ports).Where(port => (start & (4 << port)) != 0);

    private static double EcgCount(double mv) => Math.Round((mv / BitalinoFrame.EcgRangeMv + 0.5) * (FullScale + 1));

    private Signal? SignalAt(int port)
    {
        int position = Array.FindIndex(wiring, entry => entry.Port == port);
        if (position < 0)
            return null;
        DeviceChannel channel = wiring[position].Channel;
        Signal? signal = Recording.Signals.FirstOrDefault(signal => signal.Name.Equals(channel.Name, StringComparison.OrdinalIgnoreCase))
            ?? Recording.Signals.ElementAtOrDefault(position);
        return signal is null ? null
            : channel.Unit == "mV" && signal.Unit == "mV" ? AtDeviceRate(signal).Map(EcgCount)
            : InCounts(signal, 0.1 * FullScale, 0.9 * FullScale);
    }
}
