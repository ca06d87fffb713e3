using VascNotebooks.Formats.Binary;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Edf;

/// <summary>Data records that follow each other without a gap.</summary>
internal readonly record struct EdfRun(FrameRange Records, double StartS);

/// <summary>When the data records and annotations of a file occur, in seconds from its first record.</summary>
internal sealed class EdfTimeline
{
    // An annotation may be stored in any record. Up to this many records, all are searched even for a short span.
    private const int MaxRecordsSearched = 10_000;
    private const double LookBackS = 3600;
    private readonly BinaryFile file;
    private readonly EdfHeader header;
    private readonly EdfSignal[] annotationSignals;
    private readonly WarningList warnings;
    private readonly long records;
    private readonly double durationS;

    // One record's annotation signals, each followed by a zero.
    private readonly byte[] annotations;

    public EdfTimeline(BinaryFile file, EdfHeader header, long records, WarningList warnings)
    {
        (this.file, this.header, this.records, this.warnings, durationS) = (file, header, records, warnings, header.DurationS);
        annotationSignals = [.. header.Signals.Where(signal => signal.IsAnnotations)];
        annotations = new byte[annotationSignals.Sum(signal => signal.Samples * header.SampleBytes + 1)];
        OriginS = Lists(0) is [{ } stamp, ..] ? stamp.OnsetS : 0;
    }

    /// <summary>How long after the header's start time, which is in whole seconds, the first record starts.</summary>
    public double OriginS { get; }

    /// <summary>The records that overlap the span to load, in order of time.</summary>
    public List<EdfRun> Runs(LoadOptions options)
    {
        if (!header.IsDiscontinuous)
            return [ContinuousRun(options)];

        double halfSampleS = durationS / header.Signals.Where(signal => !signal.IsAnnotations).Max(signal => signal.Samples) / 2;
        List<EdfRun> runs = [];
        for (long record = FirstFrom(options.FromS - durationS), end = FirstFrom(options.ToS); record < end; record++)
        {
            double onsetS = OnsetS(record), gapS = onsetS - (runs is [.., var last] ? last.StartS + last.Records.Count * durationS : 0);
            if (!(gapS > -halfSampleS))
                warnings.Add("Data records whose time stamps are damaged or overlap the record before are left out.");
            else if (gapS < halfSampleS && runs is [.., var open] && open.Records.End == record)
                runs[^1] = open with { Records = open.Records with { End = record + 1 } };
            else
                runs.Add(new EdfRun(new FrameRange(record, record + 1), onsetS));
        }

        return runs;
    }

    /// <param name="loaded">The records whose samples are loaded.</param>
    public List<Marker> Events(FrameRange loaded)
    {
        List<Marker> events = [];
        if (annotationSignals.Length == 0)
            return events;
        FrameRange searched = records <= MaxRecordsSearched
            ? new FrameRange(0, records)
            : loaded with { First = (long)Math.Max(loaded.First - Math.Min(LookBackS / durationS, MaxRecordsSearched), 0) };
        if (searched.Count < records)
            warnings.Add("Annotations that are stored far from the loaded span were not searched; load the whole file to be sure of all.");

        // Most writers store an annotation in the record of its onset, but some fill the records from the first on.
        long record = 0;
        while (record < searched.First && AddEvents(record, events))
            record++;
        bool isPacked = record == searched.First;
        for (record = searched.First; record < searched.End || (isPacked && record < records); record++)
            isPacked &= AddEvents(record, events);
        return events;
    }

    private EdfRun ContinuousRun(LoadOptions options)
    {
        if (Math.Abs(OnsetS(records - 1) - (records - 1) * durationS) > durationS / 2)
            warnings.Add("The header calls the recording continuous, and it is read so, but its last time stamp says otherwise.");
        var range = FrameRange.Of(options, 1 / durationS, records);
        return new EdfRun(range, range.First * durationS);
    }

    private bool AddEvents(long record, List<Marker> events)
    {
        if (EdfAnnotationList.IsOnsetOnly(ReadAnnotations(record)))
            return false;
        int before = events.Count;
        foreach (EdfAnnotationList? list in EdfAnnotationList.ParseAll(annotations))
        {
            if (list is null)
                warnings.Add("Annotations that are damaged are left out.");
            foreach (string text in list?.Texts ?? [])
                events.Add(new Marker(text, Math.Round(list!.OnsetS - OriginS, 9), list.DurationS));
        }

        return events.Count > before;
    }

    /// <summary>The first record that starts at or after a time, by bisection.</summary>
    private long FirstFrom(double timeS)
    {
        if (double.IsInfinity(timeS))
            return timeS < 0 ? 0 : records;
        long low = 0, high = records;
        while (low < high)
        {
            long middle = (low + high) / 2;
            (low, high) = OnsetS(middle) < timeS ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private double OnsetS(long record) => Lists(record) is [{ } stamp, ..] ? stamp.OnsetS - OriginS : double.NaN;

    private List<EdfAnnotationList?> Lists(long record) => EdfAnnotationList.ParseAll(ReadAnnotations(record));

    private byte[] ReadAnnotations(long record)
    {
        Span<byte> free = annotations;
        foreach (EdfSignal signal in annotationSignals)
        {
            int size = signal.Samples * header.SampleBytes;
            file.Read(header.Bytes + record * header.RecordBytes + signal.Offset, free[..size]);
            free = free[(size + 1)..];
        }

        return annotations;
    }
}
