using System.Collections.Immutable;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>The last seconds of a take, and its first ones as a baseline, in a fixed amount of memory.</summary>
internal sealed class RecentSamples
{
    public const double KeptS = 20;

    private const int MostValues = 1 << 21;

    private readonly ImmutableArray<DeviceChannel> channels;
    private readonly double rateHz;
    private readonly bool isSimulated;
    private readonly double[][] rings;
    private readonly double[] missing;
    private readonly int capacity;
    private long count;

    public RecentSamples(ImmutableArray<DeviceChannel> channels, double rateHz, bool isSimulated)
    {
        (this.channels, this.rateHz, this.isSimulated) = (channels, rateHz, isSimulated);
        capacity = (int)Math.Clamp(Math.Round(KeptS * rateHz), 1, MostValues / channels.Length);
        rings = [.. channels.Select(_ => new double[capacity])];
        missing = [.. channels.Select(_ => double.NaN)];
    }

    /// <summary>The take's first <see cref="KeptS"/> seconds, once they are over.</summary>
    public Recording? Opening { get; private set; }

    public void Add(ReadOnlySpan<double> values)
    {
        int place = (int)(count++ % capacity);
        for (int channel = 0; channel < rings.Length; channel++)
            rings[channel][place] = values[channel];
        if (count == capacity)
            Opening = Last(KeptS, endS: count / rateHz);
    }

    public void Skip(long samples)
    {
        for (long i = 0; i < Math.Min(samples, capacity); i++)
            Add(missing);
        count += Math.Max(samples - capacity, 0);
    }

    /// <summary>A copy, of the waveforms alone.</summary>
    public Recording Last(double lengthS, double endS)
    {
        int length = (int)Math.Min(Math.Min(count, capacity), Math.Round(lengthS * rateHz));
        int start = (int)((count - length) % capacity), beforeWrap = Math.Min(length, capacity - start);
        return new Recording(channels.Zip(rings).Where(pair => pair.First.IsWaveform).Select(pair => Signal.Wrap(
            [.. pair.Second.AsSpan(start, beforeWrap), .. pair.Second.AsSpan(0, length - beforeWrap)],
            rateHz, pair.First.Name, pair.First.Unit, endS - length / rateHz, isSimulated)));
    }
}
