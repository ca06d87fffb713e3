namespace VascNotebooks.Formats.Sheets;

/// <summary>Reads one column's dates and clock times. It gives each cell's time of day, and keeps the dates until all are known.</summary>
internal sealed class StampReader
{
    private readonly List<(int Row, string Text, DateTime? DayFirst, DateTime? MonthFirst)> dates = [];
    private bool canBeDayFirst = true, canBeMonthFirst = true;

    /// <summary>See <see cref="Stamp.ClockFields"/>; the most that any cell had.</summary>
    public int ClockFields { get; private set; }

    public bool HasZone { get; private set; }

    public bool HasDates => dates.Count > 0;

    /// <summary>The first date, if it reads differently with the day or the month first and no other date settles the order.</summary>
    public string? AmbiguousDate =>
        HasDates && canBeDayFirst && canBeMonthFirst && dates[0].DayFirst != dates[0].MonthFirst && Days(true) == Days(false)
            ? dates[0].Text
            : null;

    /// <summary>Midnight before the first stamp.</summary>
    public DateTime FirstDay => DayOf(0, IsDayFirst);

    // Where both orders give dates, the right one is that in which the recording lasts days and not months.
    private bool IsDayFirst => canBeDayFirst && (!canBeMonthFirst || Days(true) <= Days(false));

    /// <exception cref="FormatException">The cell is no date or time. The message continues a sentence about it.</exception>
    public double Read(ReadOnlySpan<char> text, int row)
    {
        if (!Stamp.TryParse(text, out Stamp stamp) || (!stamp.Date.IsEmpty && !TryKeepDate(stamp.Date, row)))
            throw new FormatException("which is not a date or time like the cells above. Correct the cell or delete the line.");
        ClockFields = Math.Max(ClockFields, stamp.ClockFields);
        HasZone |= stamp.HasZone;
        return stamp.ClockS;
    }

    /// <summary>Turns times of day into seconds since <see cref="FirstDay"/>.</summary>
    public void AddDays(Span<double> clockS)
    {
        bool isDayFirst = IsDayFirst;
        for (int i = 1; i < dates.Count; i++)
        {
            double offsetS = (DayOf(i, isDayFirst) - DayOf(0, isDayFirst)).TotalSeconds;
            int end = i + 1 < dates.Count ? dates[i + 1].Row : clockS.Length;
            for (int row = dates[i].Row; row < Math.Min(end, clockS.Length); row++)
                clockS[row] += offsetS;
        }
    }

    private bool TryKeepDate(ReadOnlySpan<char> date, int row)
    {
        if (HasDates && date.SequenceEqual(dates[^1].Text))
            return true;
        DateTime? dayFirst = Stamp.DateOf(date, dayFirst: true), monthFirst = Stamp.DateOf(date, dayFirst: false);
        (bool byDay, bool byMonth) = (canBeDayFirst && dayFirst is not null, canBeMonthFirst && monthFirst is not null);
        if (!byDay && !byMonth)
            return false;
        (canBeDayFirst, canBeMonthFirst) = (byDay, byMonth);
        dates.Add((row, date.ToString(), dayFirst, monthFirst));
        return true;
    }

    private DateTime DayOf(int index, bool dayFirst) => (dayFirst ? dates[index].DayFirst : dates[index].MonthFirst)!.Value;

    private int Days(bool dayFirst) => HasDates ? Math.Abs((DayOf(dates.Count - 1, dayFirst) - DayOf(0, dayFirst)).Days) : 0;
}
