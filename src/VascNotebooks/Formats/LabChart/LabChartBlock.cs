using VascNotebooks.Formats.Binary;
using VascNotebooks.Formats.Sheets;

namespace VascNotebooks.Formats.LabChart;

/// <summary>One uninterrupted take in a LabChart export: its header lines and its rows.</summary>
internal sealed class LabChartBlock(RowSource source, int firstLine)
{
    private readonly Dictionary<string, string[]> header = new(StringComparer.OrdinalIgnoreCase);
    private NumberReader[] readers = [];
    private int leadingCells;

    /// <summary>The first column's times, where they are numbers.</summary>
    public List<double> Times { get; } = [];

    public List<double>[] Channels { get; private set; } = [];

    /// <summary>The channel is counted from 1, and is 0 for a comment on all of them.</summary>
    public List<(int Row, int Channel, string Text)> Comments { get; } = [];

    public int RowCount { get; private set; }

    public string Place => source.Place(firstLine);

    public double IntervalS => Field("Interval", 0).Split(' ', 2, StringSplitOptions.TrimEntries) is var parts
        && NumberShape.Of(parts[0])?.Value is > 0 and < double.PositiveInfinity and var interval
        && (parts.Length == 1 ? 1 : Headings.SecondsPer(parts[1])) is { } unitS
            ? TimeColumn.InSeconds(interval, unitS)
            : throw new InputException(
                $"{Place} gives the interval {StoredText.Quote(Field("Interval", 0))}, not one such as 0.001 s. Export it again.");

    /// <summary>When the block began, from its spreadsheet day number.</summary>
    public DateTime? StartTime => NumberShape.Of(Field("ExcelDateTime", 0))?.Value is > 1 and < 100_000 and var days
        ? DateTime.FromOADate(0).AddMicroseconds(Math.Round(days * TimeSpan.MicrosecondsPerDay))
        : null;

    /// <summary>False when the time column counts from the start of the file or the day.</summary>
    public bool TimesCountFromBlock => Field("TimeFormat", 0) is "" or "StartOfBlock";

    public string Title(int channel) => Field("ChannelTitle", channel) is { Length: > 0 } title ? title : Invariant($"{channel + 1}");

    /// <summary>A channel without unit conversion, marked '*', is in the unit of its range.</summary>
    public string Unit(int channel) => (header.ContainsKey("UnitName") ? Field("UnitName", channel) : "*") switch
    {
        "*" => Field("Range", channel).Split(' ', 2, StringSplitOptions.TrimEntries) is [_, var unit] ? unit : "",
        var unit => unit,
    };

    public void AddHeader(string[] cells) => header[cells[0].TrimEnd('=')] = cells[1..];

    public void AddRow(RowReader row)
    {
        int count = row.Count;
        for (; count > 0 && row.Text(count - 1) is var last && (last.IsEmpty || IsComment(last)); count--)
            AddComments(last.ToString(), isAlone: count == 1);
        if (count == 0)
            return;
        if (RowCount == 0)
            Begin(row, count);
        if (count > leadingCells + Channels.Length)
        {
            throw new InputException(Invariant(
                $"{source.Place(row.Line)} has {count} cells, more than the block's first row. Export the file again."));
        }

        if (leadingCells == 1 && readers[0].TryReadPlain(row.Text(0), out double time) && double.IsFinite(time))
            Times.Add(time);
        for (int channel = 0, cell = leadingCells; channel < Channels.Length; channel++, cell++)
            Channels[channel].Add(cell < count ? Sample(row, cell) : double.NaN);
        RowCount++;
    }

    private static bool IsComment(ReadOnlySpan<char> cell) => cell is ['#', '*' or (>= '0' and <= '9'), ..];

    private string Field(string key, int index) =>
        header.TryGetValue(key, out string[]? cells) && index < cells.Length ? cells[index].Trim() : "";

    // The date and time columns are optional, so they are what the channels leave over.
    private void Begin(RowReader row, int count)
    {
        string[] listed = header.GetValueOrDefault("ChannelTitle") ?? header.GetValueOrDefault("Range") ?? [];
        int channels = listed.Length > 0 ? Array.FindLastIndex(listed, cell => cell.Length > 0) + 1 : Math.Max(count - 1, 1);
        if (count < channels || channels == 0 || count > channels + 2)
        {
            throw new InputException(Invariant(
                $"{source.Place(row.Line)} has {count} cells for {channels} channels. Export the file again."));
        }

        leadingCells = count - channels;
        Channels = [.. Enumerable.Range(0, channels).Select(_ => new List<double>())];
        // LabChart never sets off thousands, so a mark is always the decimal one.
        string sample = string.Concat([Field("Interval", 0), .. row.Texts()[leadingCells..count]]);
        readers = [.. Enumerable.Range(0, count).Select(_ => new NumberReader([], sample.Contains(',') ? ',' : '.', '\t'))];
    }

    private double Sample(RowReader row, int cell)
    {
        ReadOnlySpan<char> text = row.Text(cell);
        if (readers[cell].TryReadPlain(text, out double value))
            return double.IsFinite(value) ? value : double.NaN;
        return CellText.IsMissing(text) || text is "*" ? double.NaN
            : NumberShape.Of(text.ToString()) is { IsGrouped: false } shape ? double.IsFinite(shape.Value) ? shape.Value : double.NaN
            : throw new InputException(
                $"{source.Place(row.Line)} has {StoredText.Quote(text.ToString())} in channel '{Title(cell - leadingCells)}', " +
                "which is not a number. Export the file again.");
    }

    // "#* cuff on #2 lead off"
    private void AddComments(string cell, bool isAlone)
    {
        for (int start = 0, end; start < cell.Length; start = end)
        {
            for (end = start + 1; end < cell.Length && !(cell[end - 1] == ' ' && IsComment(cell.AsSpan(end)));)
                end++;
            string[] parts = cell[(start + 1)..end].Split(' ', 2, StringSplitOptions.TrimEntries);
            int channel = int.TryParse(parts[0], out int number) ? number : 0;
            Comments.Add((isAlone ? Math.Max(RowCount - 1, 0) : RowCount, channel, parts.Length > 1 ? parts[1] : ""));
        }
    }
}
