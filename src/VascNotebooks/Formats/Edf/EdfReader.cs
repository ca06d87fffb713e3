using VascNotebooks.Formats.Binary;
using VascNotebooks.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VascNotebooks.Formats.Edf;

/// <summary>EDF, EDF+ (continuous or not) and their 24-bit forms BDF and BDF+.</summary>
internal sealed class EdfReader : IRecordingReader
{
    private const int ChunkBytes = 1 << 18;
    private const double MaxOriginS = 1e9;

    public bool Recognises(string path, ReadOnlySpan<byte> head) => EdfHeader.Recognises(path, head);

    public Recording Read(string path, LoadOptions options)
    {
        using var file = new BinaryFile(path);
        var header = new EdfHeader(file);
        var warnings = new WarningList();
        long records = CountRecords(file, header, warnings);
        var timeline = new EdfTimeline(file, header, records, warnings);
        EdfSignal[] stored = UsableSignals(header, path, warnings);
        List<EdfRun> runs = stored.Length > 0 ? timeline.Runs(options) : [new EdfRun(new FrameRange(0, records), 0)];
        if (runs.Count == 0)
            runs.Add(default);
        Signal[] signals = stored.Length > 0 ? ReadSignals(file, header, stored, runs) : [];

        IEnumerable<Marker> events = timeline.Events(new FrameRange(runs[0].Records.First, runs[^1].Records.End));
        if (header.IsBdf && Array.FindIndex(stored, signal => signal.Label == "Status") is >= 0 and int status)
            events = events.Concat(Triggers(signals[status], stored[status]));
        return new Recording(signals)
        {
            Name = Path.GetFileNameWithoutExtension(path),
            StartTime = header.StartTime is { Year: > 100 and < 9900 } start && Math.Abs(timeline.OriginS) < MaxOriginS
                ? start.AddTicks((long)Math.Round(timeline.OriginS * TimeSpan.TicksPerSecond))
                : null,
            Events = [.. (EdfExtension.IsUsedBy(header) ? EdfExtension.Restore(events) : events).OrderBy(marker => marker.StartS)],
            Warnings = warnings.ToArray(),
        };
    }

    private static long CountRecords(BinaryFile file, EdfHeader header, WarningList warnings)
    {
        (long held, long spare) = Math.DivRem(file.Length - header.Bytes, header.RecordBytes);
        double stated = header.StatedRecords;
        if (held == 0)
            throw new InputException($"'{file.Path}' ends before its first data record does. Export or copy the file again.");
        if (header.StatedBytes != header.Bytes)
            warnings.Add(Invariant($"The header misstates its own size; {header.Bytes} bytes follow from its number of signals."));
        if (stated > held)
            warnings.Add(Invariant($"The file is cut short: it holds {held} of the {stated} data records that its header promises."));
        else if (!(stated >= 1))
            warnings.Add(Invariant($"The header does not count the data records, as when a recording is not closed; {held} were found."));
        else if (stated < held || spare > 0)
            warnings.Add(Invariant($"The file goes on after the {stated} data records that its header counts; the rest is left out."));
        return stated >= 1 ? (long)Math.Min(stated, held) : held;
    }

    private static EdfSignal[] UsableSignals(EdfHeader header, string path, WarningList warnings)
    {
        EdfSignal[] all = [.. header.Signals
            .Select((signal, i) => signal.Label.Length > 0 ? signal : signal with { Label = Invariant($"signal {i + 1}") })
            .Where(signal => !signal.IsAnnotations)];
        ILookup<bool, EdfSignal> usable = all.ToLookup(signal => signal.IsCalibrated && signal.Samples > 0);
        foreach (EdfSignal signal in usable[false])
            warnings.Add(
                $"{StoredText.Quote(signal.Label)} is left out: it has no samples, or its digital or physical limits are equal or absent.");
        if (all.Length == 0)
            warnings.Add("The file has annotations, but no signals.");
        else if (!usable[true].Any())
            throw new InputException($"No signal of '{path}' has samples, and limits that scale them. Export the file again.");
        return [.. EdfExtension.IsUsedBy(header) ? usable[true].Select(EdfExtension.WithFullNames) : usable[true]];
    }

    private static Signal[] ReadSignals(BinaryFile file, EdfHeader header, EdfSignal[] stored, List<EdfRun> runs)
    {
        double durationS = header.DurationS;
        bool isExtended = EdfExtension.IsUsedBy(header);
        // Each run starts at the nearest sample of a grid that starts with the file.
        double IndexOf(EdfRun run, EdfSignal signal) => Math.Round(run.StartS / durationS * signal.Samples);
        double EndOf(EdfSignal signal) => Math.Min(
            IndexOf(runs[^1], signal) + runs[^1].Records.Count * signal.Samples, isExtended ? EdfExtension.Length(signal) : long.MaxValue);
        double[][] channels = new SampleBudget(file.Path, file.Length)
            .Allocate([.. stored.Select(signal => Math.Max(EndOf(signal) - IndexOf(runs[0], signal), 0))]);

        var chunk = new byte[Math.Max(ChunkBytes / header.RecordBytes, 1) * header.RecordBytes];
        foreach (EdfRun run in runs)
        {
            long[] next = [.. stored.Select(signal => (long)(IndexOf(run, signal) - IndexOf(runs[0], signal)))];
            foreach (Memory<byte> record in Records(file, header, run.Records, chunk))
            {
                for (int i = 0; i < stored.Length; next[i] += stored[i].Samples, i++)
                {
                    Span<double> rest = channels[i].AsSpan((int)Math.Clamp(next[i], 0, channels[i].Length));
                    Span<double> target = rest[..Math.Min(rest.Length, stored[i].Samples)];
                    Scale(record.Span[stored[i].Offset..], stored[i], header.IsBdf, isExtended, target);
                }
            }
        }

        bool isSimulated = header.RecordingWords.Contains(EdfExtension.Simulated, StringComparer.OrdinalIgnoreCase);
        return [.. stored.Select((signal, i) =>
        {
            // In decimal, 25 samples in 0.1 s are exactly 250 Hz.
            double rateHz = (double)(signal.Samples / (decimal)durationS);
            return Signal.Wrap(channels[i], rateHz, signal.Label, signal.Unit, IndexOf(runs[0], signal) / rateHz, isSimulated);
        })];
    }

    private static IEnumerable<Memory<byte>> Records(BinaryFile file, EdfHeader header, FrameRange range, byte[] chunk)
    {
        for (long position = header.Bytes + range.First * header.RecordBytes, left = range.Count * header.RecordBytes; left > 0;)
        {
            int count = (int)Math.Min(left, chunk.Length);
            file.Read(position, chunk.AsSpan(0, count));
            for (int start = 0; start < count; start += header.RecordBytes)
                yield return chunk.AsMemory(start, header.RecordBytes);
            (position, left) = (position + count, left - count);
        }
    }

    private static void Scale(ReadOnlySpan<byte> bytes, EdfSignal signal, bool isBdf, bool marksMissing, Span<double> values)
    {
        (double step, double physicalMin, double digitalMin) = (signal.Step, signal.PhysicalMin, signal.DigitalMin);
        int missing = marksMissing ? EdfExtension.Missing : int.MinValue;
        for (int i = 0; i < values.Length; i++)
        {
            int digital = isBdf
                ? ReadUInt16LittleEndian(bytes[(3 * i)..]) | (sbyte)bytes[3 * i + 2] << 16
                : ReadInt16LittleEndian(bytes[(2 * i)..]);
            values[i] = digital == missing ? double.NaN : physicalMin + (digital - digitalMin) * step;
        }
    }

    // BioSemi keeps the trigger inputs in the low 16 bits of its Status channel.
    private static IEnumerable<Marker> Triggers(Signal status, EdfSignal stored)
    {
        ushort Code(int index) => double.IsNaN(status[index]) ? default : (ushort)stored.ToDigital(status[index]);
        return Enumerable.Range(0, status.Length).Skip(1)
            .Where(i => Code(i) != 0 && Code(i) != Code(i - 1))
            .Select(i => new Marker(Invariant($"trigger {Code(i)}"), status.TimeAt(i)));
    }
}
