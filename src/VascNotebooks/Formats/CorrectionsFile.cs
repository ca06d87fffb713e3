using System.Collections.Immutable;
using VascNotebooks.Formats.Sheets;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats;

/// <summary>A user's edits to a recording, one a row: <c>action,time_s,end_s,channel,note,version</c>.</summary>
public static class CorrectionsFile
{
    private const int Version = 2;
    private const string Columns = "A corrections file has the columns action and time_s, and optionally end_s, channel and note.";

    private static string ActionNames => string.Join(", ", Enum.GetValues<CorrectionAction>().Select(action => Summary.Spell(action)));

    /// <summary>
    /// Where <see cref="RecordingFile.Load"/> looks for a recording's corrections: <c>NAME.corrections.csv</c> beside it.
    /// </summary>
    public static string PathFor(string recordingPath) =>
        Path.Combine(InputFile.FolderOf(recordingPath), InputFile.Stem(recordingPath) + ".corrections.csv");

    public static ImmutableArray<Correction> Load(string path) => Load(path, toRewrite: false);

    /// <param name="toRewrite">Refuses a file that holds more than <see cref="Save"/> would write back.</param>
    internal static ImmutableArray<Correction> Load(string path, bool toRewrite)
    {
        Sheet sheet = SheetFile.Read(path, SheetUse.Table);
        sheet.KeepRows(row => !sheet.IsBlank(row));
        SheetColumn action = sheet.Find("action") ?? throw SheetTable.NoColumn(sheet, "action", Columns);
        SheetColumn time = SheetTable.FindTime(sheet, "time", "start") ?? throw SheetTable.NoColumn(sheet, "time_s", Columns);
        SheetColumn? end = SheetTable.FindTime(sheet, "end"), channel = sheet.Find("channel"), note = sheet.Find("note", "notes");
        RequireKnownVersion(sheet);
        if (toRewrite)
            RequireNothingBut(sheet, action, time, end, channel, note, sheet.Find("version"));
        double[] times = SheetTable.Seconds(sheet, time), ends = end is null ? times : SheetTable.Seconds(sheet, end);
        return [.. Enumerable.Range(0, sheet.RowCount).Select(row =>
        {
            CorrectionAction kind = ActionNamed(SheetTable.TextAt(action, row))
                ?? throw sheet.CellError(action, row, $"which is not an action. Use one of {ActionNames}.");
            double timeS = times[row], endS = kind == CorrectionAction.BadSpan ? ends[row] : timeS;
            if (double.IsNaN(timeS))
                throw new InputException($"{sheet.Place(row)} has no time in column '{time.Title}'. Give it, or delete the row.");
            if (kind == CorrectionAction.BadSpan && !(endS > timeS))
                throw new InputException(Invariant($"{sheet.Place(row)} has a bad span from {timeS} s. Give a later end in end_s."));
            if (Math.Abs(ends[row] - endS) > 0)
                throw sheet.CellError(end!, row, "but a beat has no end. Leave the cell empty, or make the action bad-span.");
            string name = SheetTable.TextAt(channel, row).Trim();
            return new Correction(kind, timeS, endS, CellText.IsMissing(name) ? null : name) { Note = SheetTable.TextAt(note, row) };
        })];
    }

    /// <summary>Replaces the file. To add to a recording's corrections, save those of <c>recording.Correct(…)</c>.</summary>
    public static void Save(IEnumerable<Correction> corrections, string path) => TableFile.Save(ToTable(corrections), path);

    internal static Table ToTable(IEnumerable<Correction> corrections) => Table.Of(corrections)
        .Add("action", edit => Summary.Spell(edit.Action))
        .Add("time_s", edit => edit.TimeS)
        .Add("end_s", edit => edit.Action == CorrectionAction.BadSpan ? edit.EndS : double.NaN)
        .Add("channel", edit => edit.Channel)
        .Add("note", edit => edit.Note)
        .Add("version", edit => FirstVersionWith(edit.Action))
        .Build();

    internal static CorrectionAction? ActionNamed(string text) => Headings.Key(text) switch
    {
        "addbeat" or "add" => CorrectionAction.AddBeat,
        "removebeat" or "remove" => CorrectionAction.RemoveBeat,
        "badspan" or "bad" => CorrectionAction.BadSpan,
        "normalbeat" or "normal" => CorrectionAction.NormalBeat,
        "ectopicbeat" or "ectopic" => CorrectionAction.EctopicBeat,
        _ => null,
    };

    /// <summary>The recording with the corrections of the named file, or else of the one beside it.</summary>
    internal static Recording Apply(Recording recording, string recordingPath, string? namedPath)
    {
        string path = namedPath ?? PathFor(recordingPath);
        if (namedPath is null && !File.Exists(path))
            return recording;
        Correction[] added = [.. Load(path).Except(recording.Corrections)];
        recording = Fit(recording, added, path);
        string notice = Invariant($"{added.Length} corrections from '{Path.GetFileName(path)}' apply.");
        return namedPath is null && added.Length > 0
            ? recording with { Warnings = recording.Warnings.Append(notice).ToArray() }
            : recording;
    }

    /// <summary>The recording with corrections that were read from a file.</summary>
    internal static Recording Fit(Recording recording, IEnumerable<Correction> corrections, string path)
    {
        try
        {
            return recording.Correct(corrections);
        }
        catch (InputException error)
        {
            throw new InputException($"The corrections in '{path}' do not fit the recording. {error.Message}", error);
        }
    }

    // A file that needs nothing new stays readable by earlier releases.
    private static int FirstVersionWith(CorrectionAction action) =>
        action is CorrectionAction.NormalBeat or CorrectionAction.EctopicBeat ? 2 : 1;

    private static void RequireNothingBut(Sheet sheet, params SheetColumn?[] known)
    {
        // The first of a sheet's notes is its header.
        string? extra = sheet.Notes.Count > 1 ? "comment lines" : sheet.Columns.Except(known)
            .Where(column => Enumerable.Range(0, sheet.RowCount).Any(row => !column!.IsMissing(row)))
            .Select(column => $"column '{column!.Title}'")
            .FirstOrDefault();
        if (extra is not null)
            throw new InputException($"Saving an edit to '{sheet.Name}' would lose its {extra}. Move that text into the column note.");
    }

    private static void RequireKnownVersion(Sheet sheet)
    {
        if (sheet.Find("version") is { } version
            && Array.FindIndex(version.Numbers, 0, sheet.RowCount, number => number > Version) is >= 0 and int row)
        {
            throw sheet.CellError(version, row, Invariant(
                $"and this kit reads corrections up to version {Version}. Update VascNotebooks."));
        }
    }
}
