using System.Globalization;
using System.Text;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>Labelled lines, such as <c>clock:4000,ECG [mV]:0.12</c>, with seven significant digits as a board's floats have.</summary>
internal sealed class LinesEncoder : DeviceEncoder
{
    private readonly Signal[] signals;
    private readonly byte[][] labels;
    private readonly bool[] isEcg;
    private readonly ClockUnit? clock;

    public LinesEncoder(Recording recording, RecordOptions options) : base(recording)
    {
        (RateHz, clock) = (options.RateHz ?? recording.Signals.Max(signal => signal.RateHz), options.Clock);
        signals = [.. recording.Signals.Select(AtDeviceRate)];
        labels = [.. signals.Select(signal => Encoding.UTF8.GetBytes(LabelOf(signal) + ':'))];
        isEcg = [.. signals.Select(signal => ChannelNames.IsOfKind(signal.Name, ChannelKind.Ecg))];
    }

    public override double RateHz { get; }

    public override void Boot(List<byte> output) => output.AddRange("Virtual device ready\r\n"u8);

    public override void Encode(int sample, double uptimeS, bool isLeadOff, List<byte> output)
    {
        if (clock is { } unit)
        {
            double ticks = uptimeS / LineLayout.SecondsPer(unit);
            output.AddRange("clock:"u8);
            Append(unit == ClockUnit.S ? ticks : (uint)(long)(ticks + 1e-6), "0.######", output);
        }

        for (int channel = 0; channel < signals.Length; channel++)
        {
            output.AddRange(labels[channel]);
            Append(isLeadOff && isEcg[channel] ? 0 : signals[channel][sample], "G7", output);
        }

        output[^1] = (byte)'\r';
        output.Add((byte)'\n');
    }

    public override void Damage(Span<byte> frame) => frame[^3] = (byte)'?';

    // A label holds no separator, and does not start like a number.
    private static string LabelOf(Signal signal)
    {
        string heading = signal.Unit.Length > 0 ? $"{signal.Name} [{signal.Unit}]" : signal.Name;
        string label = string.Concat(heading.Select(c => c is ',' or ':' || char.IsControl(c) ? ' ' : c)).Trim();
        return char.IsLetter(label.FirstOrDefault()) ? label : "ch" + label;
    }

    private static void Append(double value, string format, List<byte> output)
    {
        Span<byte> digits = stackalloc byte[32];
        value.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        output.AddRange(digits[..length]);
        output.Add((byte)',');
    }
}
