using System.Collections.Immutable;

namespace VascNotebooks.Devices;

/// <summary>Lines up channels that a device sends late with the others, by holding each row until its late values have come.</summary>
internal sealed class DelayLine
{
    private const int LongestDelaySamples = 100_000;

    private readonly int[] delays;
    private readonly double[][] rows;
    private readonly bool[] isLost;
    private readonly TakeLog log;
    private long received, written;

    public DelayLine(ImmutableArray<DeviceChannel> channels, TakeLog log)
    {
        delays = [.. channels.Select(channel =>
            (int)InputException.ThrowUnlessBetween(
                channel.DelaySamples, 0, LongestDelaySamples, $"The delay of '{channel.Name}' in samples"))];
        rows = [.. Enumerable.Range(0, delays.Max() + 1).Select(_ => new double[delays.Length])];
        isLost = new bool[rows.Length];
        this.log = log;
    }

    public int HeldRows => (int)(received - written);

    /// <param name="frame">Empty if it was lost.</param>
    public void Push(ReadOnlySpan<double> frame)
    {
        Array.Fill(rows[received % rows.Length], double.NaN);
        isLost[received % rows.Length] = frame.IsEmpty;
        for (int channel = 0; channel < frame.Length; channel++)
        {
            if (received - delays[channel] >= written)
                rows[(received - delays[channel]) % rows.Length][channel] = frame[channel];
        }

        if (++received - written == rows.Length)
            WriteOldest();
    }

    /// <summary>Writes the rows that are held, without their late values.</summary>
    public void Drain()
    {
        while (HeldRows > 0)
            WriteOldest();
    }

    private void WriteOldest()
    {
        long place = written++ % rows.Length;
        log.Add(log.Samples / log.RateHz, rows[place], isLost[place]);
    }
}
