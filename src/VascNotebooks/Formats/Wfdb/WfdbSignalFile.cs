using VascNotebooks.Formats.Binary;
using VascNotebooks.Formats.Flac;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>A file of one or more interleaved signals.</summary>
internal sealed class WfdbSignalFile
{
    private const int ChunkSamples = 1 << 15;
    private const int MaxFrameSamples = 1 << 22;
    private readonly int format, frameSamples;

    // In bytes, but for FLAC in samples of each channel.
    private readonly long offset;

    public WfdbSignalFile(WfdbHeader header, string name)
    {
        WfdbSignal[] signals = [.. header.Signals.Where(signal => signal.IsStored && signal.FileName == name)];
        (Name, Path, format, offset) = (name, header.Locate(name), signals[0].Format, signals[0].ByteOffset);
        bool isFlac = WfdbFormats.IsFlac(format);
        if (signals.Any(signal => signal.Format != format || (isFlac && signal.SamplesPerFrame != signals[0].SamplesPerFrame)))
            throw new InputException(
                $"'{header.Path}' gives the signals of {StoredText.Quote(name)} different formats. Correct the header.");
        if (signals.Sum(signal => (long)signal.SamplesPerFrame) > MaxFrameSamples)
            throw new InputException(Invariant($"'{header.Path}' has more than {MaxFrameSamples} samples in a frame. Correct the header."));

        frameSamples = isFlac ? signals[0].SamplesPerFrame : signals.Sum(signal => signal.SamplesPerFrame);
        if (!File.Exists(Path))
            return;
        using var file = new BinaryFile(Path);
        Bytes = file.Length;
        Frames = isFlac
            ? FlacFrames(new FlacDecoder(file), signals.Length, header.Frames)
            : WfdbFormats.SamplesIn(format, Math.Max(Bytes - offset, 0)) / frameSamples;
    }

    public string Name { get; }

    public string Path { get; }

    /// <summary>0 for a file that is absent.</summary>
    public long Bytes { get; }

    /// <summary>The whole frames that the file holds.</summary>
    public long Frames { get; }

    /// <param name="sinks">One for each of the file's signals, in the header's order.</param>
    public void Read(FrameRange stored, WfdbSink[] sinks, WarningList warnings)
    {
        if (stored.Count <= 0)
            return;
        using var file = new BinaryFile(Path);
        if (WfdbFormats.IsFlac(format))
            ReadFlac(file, stored, sinks, warnings);
        else
            ReadPacked(file, format == WfdbFormats.Differences ? stored with { First = 0 } : stored, sinks);
    }

    private long FlacFrames(FlacDecoder decoder, int signals, long statedFrames)
    {
        if (decoder.Channels != signals)
            throw new InputException(
                Invariant($"'{Path}' has {decoder.Channels} channels, but its header lists {signals}. Get both again."));
        return decoder.Length > 0 ? Math.Max(decoder.Length - offset, 0) / frameSamples : statedFrames;
    }

    private void ReadFlac(BinaryFile file, FrameRange stored, WfdbSink[] sinks, WarningList warnings)
    {
        var samples = new FrameRange(offset + stored.First * frameSamples, offset + stored.End * frameSamples);
        long decoded = new FlacDecoder(file).Read(samples, (channel, first, block) => sinks[channel].Put(first - offset, block));
        if (decoded < samples.Count)
            warnings.Add(
                Invariant($"'{Name}' is damaged or cut short: {samples.Count - decoded} samples of each of its signals are missing."));
    }

    private void ReadPacked(BinaryFile file, FrameRange stored, WfdbSink[] sinks)
    {
        (int groupSamples, int groupBytes) = WfdbFormats.Group(format);
        int chunkFrames = (int)Math.Clamp(ChunkSamples / frameSamples, 1, stored.Count);
        int maxGroups = chunkFrames * frameSamples / groupSamples + 2;
        var bytes = new byte[maxGroups * groupBytes];
        int[] interleaved = new int[maxGroups * groupSamples], single = new int[chunkFrames * frameSamples];

        for (long frame = stored.First; frame < stored.End; frame += chunkFrames)
        {
            int frames = (int)Math.Min(chunkFrames, stored.End - frame);
            (long group, long lead) = Math.DivRem(frame * frameSamples, groupSamples);
            int groups = ((int)lead + frames * frameSamples + groupSamples - 1) / groupSamples;
            file.Read(offset + group * groupBytes, bytes.AsSpan(0, groups * groupBytes));
            WfdbFormats.Unpack(format, bytes, interleaved.AsSpan(0, groups * groupSamples));

            int column = (int)lead;
            foreach (WfdbSink sink in sinks)
            {
                int width = sink.Signal.SamplesPerFrame;
                Span<int> samples = single.AsSpan(0, frames * width);
                Gather(interleaved.AsSpan(column), width, samples);
                sink.Put(frame * width, samples);
                column += width;
            }
        }
    }

    private void Gather(ReadOnlySpan<int> interleaved, int width, Span<int> samples)
    {
        for (int slot = 0; slot < width; slot++)
        {
            for (int to = slot, from = slot; to < samples.Length; to += width, from += frameSamples)
                samples[to] = interleaved[from];
        }
    }
}
