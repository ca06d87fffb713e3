using System.Text.RegularExpressions;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Sheets;

/// <summary>Takes a sheet as a recording: a time column or a rate, channels, and columns of marks.</summary>
internal static partial class SheetRecording
{
    private const int MaxRateLine = 100;

    public static Recording From(Sheet sheet, LoadOptions options)
    {
        if (sheet.RowCount == 0)
            throw new InputException($"'{sheet.Name}' has a header but no rows of numbers. Export it again.");
        if (sheet.Find("subject") is not null && sheet.Find("file") is not null)
        {
            throw new InputException(
                $"'{sheet.Name}' is a study, which lists recordings. Open one of the files that it names, or all with vasc batch.");
        }

        if (options.AsSeries && sheet is { RowCount: 1, HasHeader: false } && sheet.Columns.TrueForAll(column => column.Texts is null))
            return new Recording(new Signal(sheet.Columns.Select(column => column.Numbers[0]), options.RateHz ?? 1, "1"));

        SheetColumn? time = TimeColumn.Find(sheet) ?? TimeColumn.FindByShape(sheet, options.RateHz);
        SheetClock clock = options.AsSeries ? SheetClock.AtRate(sheet, options.RateHz ?? 1)
            : time is null ? SheetClock.AtRate(sheet, RateWithoutTimes(sheet, options))
            : SheetClock.From(sheet, time, options.RateHz);
        bool isSimulated = TakeFlags(sheet, "simulated")?.Contains(true) ?? false;
        bool?[]? accepted = TakeFlags(sheet, "accepted");
        if (accepted?.Count(flag => flag == false) is > 0 and int rejected)
            sheet.Warnings.Add(Invariant($"{rejected} rows are not accepted, and count as missing."));

        List<Signal> signals = [];
        List<Marker> events = [];
        foreach (SheetColumn column in sheet.Columns.Where(column => column != time && column.Stamps is null))
        {
            bool?[]? flags = column.Flags(sheet.RowCount);
            if (flags is null && SheetMarks.AreMarks(sheet, column))
            {
                events.AddRange(SheetMarks.Read(sheet, column, clock));
                continue;
            }

            (string name, string unit) = Units.Split(column.Title);
            signals.Add(clock.ToSignal(Values(sheet, column, flags, accepted), name, unit.Length > 0 ? unit : column.Unit));
        }

        if (signals.Count == 0)
        {
            throw new InputException(
                $"'{sheet.Name}' has no column of numbers{(time is null ? "" : " besides its times")}. Check that it is a recording.");
        }

        var recording = new Recording(signals)
        {
            StartTime = clock.StartTime,
            Events = [.. events.OrderBy(marker => marker.StartS)],
            Warnings = sheet.Warnings.Distinct().ToArray(),
        };
        return isSimulated ? recording.AsSimulated() : recording;
    }

    /// <summary>A column's numbers, exactly one for each row, with infinite ones missing.</summary>
    public static double[] Samples(Sheet sheet, SheetColumn column)
    {
        column.Resize(sheet.RowCount);
        if (SheetColumn.AreAllFinite(column.Numbers))
            return column.Numbers;
        int infinite = 0;
        foreach (ref double sample in column.Numbers.AsSpan())
        {
            if (double.IsInfinity(sample))
                (sample, infinite) = (double.NaN, infinite + 1);
        }

        if (infinite > 0)
            sheet.Warnings.Add(Invariant($"Column '{column.Title}' has {infinite} infinite values, which count as missing."));
        return column.Numbers;
    }

    private static double[] Values(Sheet sheet, SheetColumn column, bool?[]? flags, bool?[]? accepted)
    {
        double[] values = flags is null
            ? Samples(sheet, column)
            : Array.ConvertAll(flags, flag => flag is { } on ? on ? 1 : 0 : double.NaN);
        for (int row = 0; row < accepted?.Length; row++)
        {
            if (accepted[row] == false)
                values[row] = double.NaN;
        }

        return values;
    }

    // The kit's own flag columns describe the rows, and are not channels.
    private static bool?[]? TakeFlags(Sheet sheet, string name)
    {
        if (sheet.Find(name) is not { } column || column.Flags(sheet.RowCount) is not { } flags)
            return null;
        sheet.Columns.Remove(column);
        return flags;
    }

    private static double RateWithoutTimes(Sheet sheet, LoadOptions options)
    {
        if (sheet.BlankLines > 0)
        {
            sheet.Warnings.Add(Invariant(
                $"{sheet.BlankLines} empty lines were skipped. If they stand for missing samples, write NaN on them."));
        }

        if (options.RateHz is { } given)
            return given;
        foreach (string line in sheet.Notes.Select(cells => string.Join(' ', cells).Trim()).Where(line => line.Length < MaxRateLine))
        {
            if (StatedRate().Match(line) is { Success: true } match
                && NumberShape.Of(match.Groups["rate"].Value) is { IsAmbiguous: false, Value: > 0 } rate)
            {
                sheet.Warnings.Add($"The sampling rate is that of the line {Binary.StoredText.Quote(line)}.");
                return rate.Value * (line.Contains("kHz", StringComparison.OrdinalIgnoreCase) ? 1000 : 1);
            }
        }

        string hint = sheet.HasHeader ? "or name its time column time_s or time_ms" : "or add a header row that names a column time_s";
        throw new InputException($"'{sheet.Name}' has no time column and states no sampling rate. Give the rate with --rate HZ, {hint}.");
    }

    [GeneratedRegex(
        @"^[#\s]*(sampl(e|ing)[ _]?(rate|freq(uency)?)|fs)[\s_]*[(\[]?(k?hz)?[)\]]?[\s:=]+(?<rate>[0-9]+([.,][0-9]+)?)\s*(k?hz)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatedRate();
}
