using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>A virtual device's firmware: it turns a recording into the bytes of one protocol.</summary>
internal abstract class DeviceEncoder(Recording recording)
{
    public abstract double RateHz { get; }

    /// <summary>False while the device waits for a command.</summary>
    public virtual bool IsStreaming => true;

    public long Frames => (long)Math.Round((recording.EndS - StartS) * RateHz);

    protected Recording Recording => recording;

    private double StartS { get; } = recording.Signals.Min(signal => signal.StartS);

    /// <summary>Starts afresh, as at power-up.</summary>
    public abstract void Boot(List<byte> output);

    public virtual void Obey(byte command, List<byte> output) { }

    /// <param name="uptimeS">Since the device booted.</param>
    public abstract void Encode(int sample, double uptimeS, bool isLeadOff, List<byte> output);

    /// <summary>Spoils a frame in a way that the protocol can detect.</summary>
    public abstract void Damage(Span<byte> frame);

    protected Signal AtDeviceRate(Signal signal) =>
        signal.RateHz == RateHz && signal.StartS == StartS && signal.Length >= Frames
            ? signal
            : signal.ResampleOnto(RateHz, StartS, (int)Frames);

    /// <summary>As a converter would give it, from one count at the signal's least value to another at its greatest.</summary>
    protected Signal InCounts(Signal signal, double atLeast, double atGreatest)
    {
        Signal sampled = AtDeviceRate(signal);
        double least = Finite.Min(sampled.Samples), range = Finite.Max(sampled.Samples) - least;
        return sampled.Map(value => Math.Round(double.Lerp(atLeast, atGreatest, range > 0 ? (value - least) / range : 0.5)));
    }
}
