using System.Collections.Immutable;
using VascNotebooks.Formats.Binary;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Acq;

/// <summary>The event markers, which also give the only clock time that a file keeps.</summary>
internal static class AcqMarkers
{
    private const int SelectionRevision = 36, LongMarkerRevision = 121, DatedRevision = 128;
    private const string SegmentType = "apnd";
    private const long LastUnixMs = 32_503_680_000_000;

    public static (ImmutableArray<Marker> Events, DateTime? StartTime) Read(Stream stream, AcqHeader header, WarningList warnings)
    {
        List<Item> items = [];
        try
        {
            var cursor = new ByteCursor(stream, header.IsBigEndian);
            for (int left = ReadCount(cursor, header); left > 0; left--)
                items.Add(header.IsVersion4 ? ReadNew(cursor, header.Revision) : ReadOld(cursor, header.Revision));
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            warnings.Add(Invariant($"The markers are damaged or cut off; {items.Count} were read."));
        }

        // AcqKnowledge 5 can shift all markers of a compressed file, the one at the first sample included.
        long origin = items is [{ Type: SegmentType, Tick: < 0 } first, ..] ? first.Tick : 0;
        if (origin != 0)
            warnings.Add(
                Invariant($"The markers are moved by {-origin / header.RateHz} s, so that the first segment starts at the first sample."));
        if (items.Exists(item => item.Tick > origin && item.StartsSegment))
            warnings.Add("The recording was paused. Its segments follow each other without the pauses; an event marks each one's start.");

        return (
            [.. items.Select(item => new Marker(item.Label, (item.Tick - origin) / header.RateHz) { Note = item.Type })
                .OrderBy(marker => marker.StartS)],
            items is [{ Type: SegmentType, UnixMs: > 0 and < LastUnixMs } segment, ..] && segment.Tick == origin
                ? DateTime.UnixEpoch.AddMilliseconds(segment.UnixMs)
                : null);
    }

    private static int ReadCount(ByteCursor cursor, AcqHeader header)
    {
        cursor.Skip(4);
        int count = cursor.Int32();
        if (!header.IsVersion4)
            return count;
        cursor.Skip(17 + (header.Revision >= LongMarkerRevision ? 8 : 0) + (header.Revision >= DatedRevision ? 8 : 0));
        return count - 1;
    }

    private static Item ReadOld(ByteCursor cursor, int revision)
    {
        int tick = cursor.Int32();
        bool isLater = revision >= SelectionRevision;
        cursor.Skip(isLater ? 6 : 4);
        return new Item(tick, cursor.Text(cursor.Int16() + (isLater ? 1 : 0)), "", 0);
    }

    private static Item ReadNew(ByteCursor cursor, int revision)
    {
        int tick = cursor.Int32();
        cursor.Skip(6);
        string type = cursor.Text(4);
        long unixMs = revision >= DatedRevision ? cursor.Int64() : 0;
        cursor.Skip(revision >= LongMarkerRevision ? 8 : 0);
        return new Item(tick, cursor.Text(cursor.Int16()), type, unixMs);
    }

    private readonly record struct Item(long Tick, string Text, string Type, long UnixMs)
    {
        public bool StartsSegment => Type == SegmentType || Text.StartsWith("Segment ", StringComparison.Ordinal);

        public string Label => Text.Length > 0 ? Text : Type.Length > 0 ? Type : "marker";
    }
}
