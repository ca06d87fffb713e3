using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>Takes one signal's stored samples, and writes those of the wanted frames to their place as physical values.</summary>
/// <param name="target">Room for the wanted frames; empty for a signal that is not kept.</param>
/// <param name="unitFactor">Converts from this segment's unit to the record's.</param>
internal sealed class WfdbSink(WfdbSignal signal, FrameRange wanted, Memory<double> target, double unitFactor)
{
    private readonly long firstWanted = (wanted.First + signal.Skew) * signal.SamplesPerFrame;
    private int level = (int)signal.InitialValue;
    private long received;
    private int sum;

    public WfdbSignal Signal => signal;

    /// <summary>False only if exactly the header's frames were seen, and they do not add up to its checksum.</summary>
    public bool PassesChecksum(long frames) =>
        signal.Checksum == 0 || frames == 0 || received != frames * signal.SamplesPerFrame || (ushort)sum == signal.Checksum;

    /// <param name="firstIndex">The number of this signal's samples that the file stores before these.</param>
    public void Put(long firstIndex, Span<int> stored)
    {
        if (signal.Format == WfdbFormats.Differences)
        {
            foreach (ref int sample in stored)
                sample = level += sample;
        }

        int total = sum;
        foreach (int sample in stored)
            total += sample;
        (sum, received) = (total, received + stored.Length);

        long from = Math.Max(firstIndex, firstWanted), to = Math.Min(firstIndex + stored.Length, firstWanted + target.Length);
        if (from < to)
            Scale(stored[(int)(from - firstIndex)..(int)(to - firstIndex)], target.Span[(int)(from - firstWanted)..]);
    }

    private void Scale(ReadOnlySpan<int> stored, Span<double> values)
    {
        long missing = WfdbFormats.MissingValue(signal.Format), baseline = signal.Baseline;
        double gain = (signal.Gain ?? WfdbSignal.DefaultGain) / unitFactor;
        for (int i = 0; i < stored.Length; i++)
            values[i] = stored[i] == missing ? double.NaN : (stored[i] - baseline) / gain;
    }
}
