using System.Collections.Immutable;
using System.Globalization;
using VascNotebooks.Formats.Sheets;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats.Text;

/// <summary>
/// All that the kit's own recording files hold besides samples: comment lines in CSV, and the same rows in Parquet's metadata.
/// </summary>
internal sealed record RecordingNotes(RecordingHeader Header, ImmutableArray<Marker> Events, ImmutableArray<Correction> Corrections)
{
    public const int Version = 1;

    private const string Simulated = "# simulated", Start = "# start_time", Channel = "# channel", Event = "# event", Edit = "# correction";
    private const string TimeFormat = "yyyy-MM-ddTHH:mm:ss.FFFFFFFK";

    public static IEnumerable<string[]> Of(Recording recording) =>
        [.. Of(RecordingHeader.Of(recording)), .. recording.Events.Select(Of), .. recording.Corrections.Select(Of)];

    public static IEnumerable<string[]> Of(RecordingHeader header)
    {
        yield return [Sheet.OwnFormatTag, Show(Version)];
        if (header.IsSimulated)
            yield return [Simulated, "true"];
        if (header.StartTime is { } start)
        {
            yield return [Start, (start.Kind == DateTimeKind.Local ? start.ToUniversalTime() : start)
                .ToString(TimeFormat, CultureInfo.InvariantCulture)];
        }

        foreach (ChannelHeader channel in header.Channels)
        {
            yield return [Channel, channel.Name, channel.Unit, Show(channel.RateHz), Show(channel.StartS), channel.Samples is { } n
                ? Show(n)
                : ""];
        }
    }

    public static string[] Of(Marker marker) => [Event, Show(marker.StartS), Show(marker.DurationS), marker.Label, marker.Note];

    public static string[] Of(Correction edit) =>
        [Edit, Summary.Spell(edit.Action), Show(edit.TimeS), Show(edit.EndS), edit.Channel ?? "", edit.Note];

    /// <summary>Null for a sheet that the kit did not write.</summary>
    public static RecordingNotes? Read(Sheet sheet)
    {
        Note[] notes = [.. sheet.Notes.Select(cells => new Note(sheet.Name, AtCommas(cells)))];
        IEnumerable<Note> All(string kind) => notes.Where(note => note[0] == kind);
        if (All(Sheet.OwnFormatTag).FirstOrDefault() is not { } tag)
            return null;
        if (tag.Number(1) > Version)
        {
            throw new InputException(Invariant(
                $"'{sheet.Name}' has format version {tag[1]}, and this kit reads up to {Version}. Update VascNotebooks."));
        }

        var header = new RecordingHeader(
            [.. All(Channel).Select(note => new ChannelHeader(
                note[1], note[2], note.Number(3), note.Number(4), note[5].Length == 0 ? null : (int)Math.Max(note.Number(5), 0)))],
            All(Start).Select(note => (DateTime?)note.Time(1)).FirstOrDefault(),
            All(Simulated).Any(note => CellText.Flag(note[1]) != false));
        return new RecordingNotes(
            header,
            [.. All(Event).Select(note => new Marker(note[3], note.Number(1), note.Number(2)) { Note = note[4] })],
            [.. All(Edit).Select(note =>
                new Correction(note.Action(1), note.Number(2), note.Number(3), note[4].Length > 0 ? note[4] : null) { Note = note[5] })]);
    }

    // A program that changes the separator leaves comment lines as they were.
    private static string[] AtCommas(string[] cells)
    {
        if (cells is not [['#', ..] first, ..] || !first.Contains(','))
            return cells;
        using var row = new DelimitedRows(null, new StringReader(first), ',', hasQuotes: true);
        return row.Next() ? row.Texts() : cells;
    }

    private static string Show(double number) => number.ToString(CultureInfo.InvariantCulture);

    private sealed record Note(string File, string[] Cells)
    {
        public string this[int index] => index < Cells.Length ? CellText.Unguarded(Cells[index]) : "";

        public double Number(int index) => NumberShape.Of(this[index])?.Value ?? throw Damaged(index, "a number");

        public DateTime Time(int index) =>
            DateTime.TryParseExact(this[index]
                .Replace(' ', 'T'), TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time)
                ? time
                : throw Damaged(index, "a time such as 2024-01-31T09:30:00");

        public CorrectionAction Action(int index) => CorrectionsFile.ActionNamed(this[index]) ?? throw Damaged(index, "an action");

        private InputException Damaged(int index, string expected) => new(
            $"In '{File}', the line {Binary.StoredText.Quote(string.Join(',', Cells))} has {Binary.StoredText.Quote(this[index])} " +
            $"where {expected} belongs. Correct the line or delete it.");
    }
}
