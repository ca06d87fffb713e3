using System.Collections.Immutable;
using VascNotebooks.Formats.Sheets;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Text;

/// <summary>
/// Writes the kit's recording CSV. Lines are only ever appended, so a file that is cut off at any byte loads up to its last whole line.
/// </summary>
internal sealed class RecordingCsvWriter : IDisposable
{
    private const int TimeDecimals = 9;

    private readonly CsvWriter csv;
    private readonly int channelCount;

    /// <param name="stream">Stays open.</param>
    public RecordingCsvWriter(Stream stream, RecordingHeader header)
    {
        (csv, channelCount) = (new CsvWriter(stream), header.Channels.Length);
        foreach (string[] note in RecordingNotes.Of(header))
            csv.Comment(note);
        csv.Row(["time_s", .. header.Channels.Select(channel => channel.Heading)]);
    }

    public static void Write(Recording recording, Stream stream)
    {
        using var writer = new RecordingCsvWriter(stream, RecordingHeader.Of(recording));
        ImmutableArray<double>[] columns = [.. recording.ToTable().Columns.Select(column => column.Numbers())];
        var values = new double[recording.Signals.Length];
        for (int row = 0; row < columns[0].Length; row++)
        {
            for (int channel = 0; channel < values.Length; channel++)
                values[channel] = columns[channel + 1][row];
            writer.WriteRow(columns[0][row], values);
        }

        foreach (string[] note in recording.Events.Select(RecordingNotes.Of).Concat(recording.Corrections.Select(RecordingNotes.Of)))
            writer.csv.Comment(note);
    }

    /// <param name="timeS">A sample time of the channels that have a value. Times that are skipped become a gap.</param>
    /// <param name="values">One for each channel; NaN where it has no sample.</param>
    public void WriteRow(double timeS, ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, channelCount);
        csv.Number(Math.Round(timeS, TimeDecimals));
        foreach (double value in values)
            csv.Number(value);
        csv.EndRow();
    }

    public void WriteEvent(Marker marker) => csv.Comment(RecordingNotes.Of(marker));

    public void Flush() => csv.Flush();

    /// <summary>Marks the file as whole, and flushes it.</summary>
    public void Dispose()
    {
        csv.Comment([Sheet.OwnFormatEnd]);
        csv.Dispose();
    }
}
