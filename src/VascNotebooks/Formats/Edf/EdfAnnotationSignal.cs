using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Edf;

/// <summary>Lays events out in the annotation signal: each in the record of its onset or, if that is full, in the next with room.</summary>
internal sealed class EdfAnnotationSignal
{
    // A sign, ten digits, a point, nine decimals and three separators.
    private const int StampBytes = 24;
    private readonly Dictionary<long, List<byte>> placed = [];
    private readonly EdfGrid grid;
    private readonly double fractionS;

    /// <param name="events">In seconds from the first record.</param>
    /// <param name="fractionS">The part of a second by which the first record follows the header's start time.</param>
    public EdfAnnotationSignal(IEnumerable<Marker> events, EdfGrid grid, double fractionS)
    {
        (this.grid, this.fractionS) = (grid, fractionS);
        (long, byte[] Bytes)[] lists = [.. events.OrderBy(marker => marker.StartS).Select(marker => (RecordOf(marker),
            new EdfAnnotationList(marker.StartS + fractionS, marker.DurationS, [EdfExtension.Text(marker)]).ToBytes()))];
        int room = lists.Select(list => list.Bytes.Length).DefaultIfEmpty().Max();
        while (!TryPlace(lists, room))
            room *= 2;
        Bytes = StampBytes + room + room % 2;
    }

    /// <summary>In each record.</summary>
    public int Bytes { get; }

    public byte[] Of(long record)
    {
        var bytes = new byte[Bytes];
        byte[] stamp = new EdfAnnotationList((double)(record * (decimal)grid.DurationS + (decimal)fractionS), 0, [""]).ToBytes();
        stamp.CopyTo(bytes, 0);
        placed.GetValueOrDefault(record)?.CopyTo(bytes, stamp.Length);
        return bytes;
    }

    private long RecordOf(Marker marker) => double.IsFinite(marker.EndS)
        ? (long)Math.Clamp(marker.StartS / grid.DurationS, 0, grid.Records - 1)
        : throw new InputException($"The event '{marker.Label}' needs a start and a duration in seconds to be saved as EDF+.");

    private bool TryPlace((long Record, byte[] Bytes)[] lists, int room)
    {
        placed.Clear();
        long record = 0;
        foreach ((long own, byte[] bytes) in lists)
        {
            record = Math.Max(record, own);
            if (placed.GetValueOrDefault(record)?.Count + bytes.Length > room)
                record++;
            placed.TryAdd(record, []);
            placed[record].AddRange(bytes);
        }

        return record < grid.Records;
    }
}
