using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>An ordinary record, or one segment of a multi-segment record, with its signal files.</summary>
internal sealed class WfdbSegment
{
    private readonly WfdbSignalFile[] files;
    private readonly WarningList warnings;

    /// <param name="start">The record's frame at which this segment starts.</param>
    /// <param name="statedFrames">0 where no header says.</param>
    public WfdbSegment(WfdbHeader header, long start, long statedFrames, WarningList warnings)
    {
        (Header, Start, this.warnings) = (header, start, warnings);
        files = [.. header.SignalFileNames.Select(name => new WfdbSignalFile(header, name))];
        long held = files.Select(file => file.Frames).DefaultIfEmpty().Max();
        Frames = statedFrames > 0 ? Math.Min(statedFrames, held) : held;

        long promised = Math.Max(statedFrames, Frames);
        foreach (WfdbSignalFile file in files.Where(file => file.Frames < promised))
        {
            warnings.Add(file.Bytes == 0
                ? $"The signal file {StoredText.Quote(file.Name)} is absent or empty; its samples are missing."
                : Invariant($"'{file.Name}' is cut short: it holds {file.Frames} of the {promised} frames that its header promises."));
        }
    }

    public WfdbHeader Header { get; }

    public long Start { get; }

    /// <summary>The frames that are both promised and held.</summary>
    public long Frames { get; }

    public long Bytes => files.Sum(file => file.Bytes);

    /// <summary>Writes this segment's share of the record's frames <paramref name="range"/> into the record's channels.</summary>
    public void Read(FrameRange range, IReadOnlyList<WfdbSignal> layout, double[][] channels, bool matchByName)
    {
        var wanted = new FrameRange(Math.Max(range.First - Start, 0), Math.Min(range.End - Start, Frames));
        if (wanted.Count <= 0)
            return;
        List<int> free = [.. Enumerable.Range(0, layout.Count)];
        WfdbSink[] sinks = [.. Header.Signals.Select((signal, index) =>
        {
            int channel = free.FirstOrDefault(slot => matchByName ? layout[slot].Name == signal.Name : slot == index, -1);
            if (!free.Remove(channel) || signal.SamplesPerFrame != layout[channel].SamplesPerFrame
                || UnitFactor(signal.Unit, layout[channel].Unit) is not double factor)
                return Discard(signal, wanted);
            int width = signal.SamplesPerFrame, at = (int)(Start + wanted.First - range.First) * width;
            return new WfdbSink(signal, wanted, channels[channel].AsMemory(at, (int)wanted.Count * width), factor);
        })];

        foreach (WfdbSignalFile file in files)
            Read(file, wanted, [.. sinks.Where(sink => sink.Signal.IsStored && sink.Signal.FileName == file.Name)]);
    }

    private static double? UnitFactor(string from, string to)
    {
        static double? Volts(string unit) => unit switch { "V" => 1, "mV" => 1e-3, "uV" or "µV" => 1e-6, _ => null };
        return from.Equals(to, StringComparison.OrdinalIgnoreCase) ? 1 : Volts(from) / Volts(to);
    }

    private WfdbSink Discard(WfdbSignal signal, FrameRange wanted)
    {
        warnings.Add(
            $"'{signal.Name}' in '{Path.GetFileName(Header.Path)}' does not match the record's name, rate or unit, and is left out.");
        return new WfdbSink(signal, wanted, Memory<double>.Empty, 1);
    }

    private void Read(WfdbSignalFile file, FrameRange wanted, WfdbSink[] sinks)
    {
        long end = Math.Min(wanted.End + sinks.Max(sink => sink.Signal.Skew), file.Frames);
        file.Read(wanted with { End = end }, sinks, warnings);
        foreach (WfdbSink sink in sinks)
        {
            if (!sink.PassesChecksum(Header.Frames) && wanted.First == 0)
                warnings.Add($"'{sink.Signal.Name}' in '{file.Name}' fails its checksum: the file is damaged or was edited.");
            if (sink.Signal.Gain is null)
                warnings.Add(
                    Invariant($"'{sink.Signal.Name}' is not calibrated; WFDB's default gain of {WfdbSignal.DefaultGain} is used."));
        }
    }
}
