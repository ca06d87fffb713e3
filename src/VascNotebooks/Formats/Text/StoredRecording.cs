using VascNotebooks.Formats.Sheets;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Text;

/// <summary>Reads back a recording that the kit saved. Its notes state each channel's grid, so nothing is estimated.</summary>
internal static class StoredRecording
{
    // In samples. A spreadsheet may have rounded the times.
    private const double GridSlack = 0.25;

    public static Recording From(Sheet sheet, RecordingNotes notes, LoadOptions options)
    {
        if (sheet.RowCount == 0)
            throw new InputException($"'{sheet.Name}' has no samples: the recording ended before the first one arrived. Record it again.");
        Recording? recording = OnStatedGrids(sheet, notes.Header);
        if (recording is null)
        {
            sheet.Warnings.Add($"The rows of '{sheet.Name}' do not follow its '# channel' lines, so the rate was fitted to its times.");
            recording = SheetRecording.From(sheet, options);
        }

        recording = recording with { StartTime = notes.Header.StartTime, Events = [.. notes.Events, .. recording.Events] };
        return (notes.Header.IsSimulated ? recording.AsSimulated() : recording).Correct(notes.Corrections);
    }

    private static Recording? OnStatedGrids(Sheet sheet, RecordingHeader header)
    {
        List<SheetColumn> unclaimed = [.. sheet.Columns];
        SheetColumn? time = Claim(unclaimed, "time_s");
        SheetColumn?[] columns = [.. header.Channels.Select(channel =>
            Claim(unclaimed, channel.Heading)
                ?? Claim(unclaimed, RecordingTable.ColumnName(channel.Name, header.Channels.Select(other => other.Name))))];
        if (time is null || unclaimed.Count > 0 || columns.Length == 0 || columns.Contains(null) || time.Stamps is not null)
            return null;
        sheet.Columns.ForEach(sheet.RequireNumbers);
        Signal?[] signals =
            [.. header.Channels.Select((channel, i) => Place(sheet, time, SheetRecording.Samples(sheet, columns[i]!), channel))];
        if (signals.Contains(null))
            return null;
        if (header.Channels.Zip(signals).FirstOrDefault(pair => pair.First.Samples > pair.Second!.Length) is ({ } stated, { } found))
        {
            sheet.Warnings.Add(Invariant(
                $"'{sheet.Name}' ends early: '{stated.Name}' has {found.Length} of its {stated.Samples} samples."));
        }

        return new Recording(signals!) { Warnings = sheet.Warnings.Distinct().ToArray() };
    }

    private static SheetColumn? Claim(List<SheetColumn> columns, string heading)
    {
        string wanted = CellText.Unguarded(CellText.Guarded(heading)).Trim();
        SheetColumn? column = columns.Find(other => other.Heading.Trim() == wanted)
            ?? columns.Find(other => other.Heading.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return column is not null && columns.Remove(column) ? column : null;
    }

    // Null if a value lies off the channel's grid.
    private static Signal? Place(Sheet sheet, SheetColumn time, double[] values, ChannelHeader channel)
    {
        ReadOnlySpan<double> times = time.Numbers.AsSpan(0, sheet.RowCount);
        double lastSlot = -1, reach = 0;
        bool isOneToOne = true;
        for (int row = 0; row < times.Length; row++)
        {
            double position = (times[row] - channel.StartS) * channel.RateHz, slot = Math.Round(position);
            isOneToOne &= slot == row;
            reach = position + GridSlack >= reach ? Math.Floor(position + GridSlack) + 1 : reach;
            if (double.IsNaN(values[row]))
                continue;
            if (!(Math.Abs(position - slot) <= GridSlack && slot > lastSlot))
                return null;
            lastSlot = slot;
        }

        double count = Math.Max(Math.Min(channel.Samples ?? reach, reach), lastSlot + 1);
        if (!SheetLimits.AllowsGaps(count * sheet.Columns.Count, (double)sheet.RowCount * sheet.Columns.Count))
            throw SheetClock.HugeGap(sheet, times);
        double[] samples = isOneToOne && count == values.Length ? values : Spread(times, values, channel, (int)count);
        return Signal.Wrap(samples, channel.RateHz, channel.Name, channel.Unit, channel.StartS);
    }

    private static double[] Spread(ReadOnlySpan<double> times, double[] values, ChannelHeader channel, int count)
    {
        var samples = new double[count];
        Array.Fill(samples, double.NaN);
        for (int row = 0; row < times.Length; row++)
        {
            if (!double.IsNaN(values[row]))
                samples[(int)Math.Round((times[row] - channel.StartS) * channel.RateHz)] = values[row];
        }

        return samples;
    }
}
