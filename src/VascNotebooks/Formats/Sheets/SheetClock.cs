using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Sheets;

/// <summary>Gives a sheet's rows their times, from its time column or from a rate, and makes signals of its columns.</summary>
internal sealed class SheetClock
{
    private const double SameRate = 0.01;

    private readonly Sheet sheet;
    private readonly TimeColumn? time;
    private readonly double? givenRateHz;
    private readonly Timeline shared;
    private bool hasReported;

    private SheetClock(Sheet sheet, TimeColumn? time, double? givenRateHz, Timeline shared) =>
        (this.sheet, this.time, this.givenRateHz, this.shared) = (sheet, time, givenRateHz, shared);

    public DateTime? StartTime => time?.StartTime;

    public bool IsEven => shared.IsEven;

    private ReadOnlySpan<double> Times => time is null ? [] : time.Column.Numbers.AsSpan(0, sheet.RowCount);

    public static SheetClock AtRate(Sheet sheet, double rateHz) =>
        new(sheet, null, rateHz, Timeline.Consecutive(rateHz, 0, sheet.RowCount));

    public static SheetClock From(Sheet sheet, SheetColumn column, double? rateHz)
    {
        var time = TimeColumn.Read(sheet, column, rateHz);
        ReadOnlySpan<double> times = column.Numbers.AsSpan(0, sheet.RowCount);
        RequireRising(sheet, column, times);
        Timeline? timeline = TimelineFit.Of(times, time.ErrorS);
        if (timeline is null or { IsCoarse: true, IsEven: false })
        {
            timeline = Timeline.Consecutive(
                rateHz ?? throw new InputException(
                    $"The times in column '{column.Title}' of '{sheet.Name}' are too few or too coarse to give a sampling rate. " +
                    "Give it with --rate, and the rows are taken as evenly spaced."),
                times[0], times.Length);
        }

        return new SheetClock(sheet, time, rateHz, timeline);
    }

    /// <summary>The time of a row: that of its sample, or its own stamp where the rows are uneven.</summary>
    public double TimeOf(int row)
    {
        if (!shared.IsEven || shared.Runs.Length > 1)
            return Times[row];
        return shared.StartS + row / shared.RateHz;
    }

    /// <param name="values">One for each row. The signal may take the array over.</param>
    public Signal ToSignal(double[] values, string name, string unit)
    {
        if (time is not null && !SheetColumn.AreAllFinite(values) && OwnGrid(values) is ({ } own, { } times, { } present))
            return Place(own, times, present, name, unit);
        if (time is not null && !hasReported)
            Report(shared, Times, row => row);
        hasReported = true;
        return Place(shared, Times, values, name, unit);
    }

    private static void RequireRising(Sheet sheet, SheetColumn column, ReadOnlySpan<double> times)
    {
        double slack = Timeline.TypicalStep(times) is > 0 and var step ? step / 2 : 0;
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] < times[row - 1] - slack)
            {
                throw new InputException(
                    $"{sheet.Place(row)} goes back in time: column '{column.Title}' falls " +
                    Invariant($"from {times[row - 1]:G10} s to {times[row]:G10} s. ") +
                    "Sort the rows by time, correct the cell, or save each take as a file of its own.");
            }
        }
    }

    private Signal Place(Timeline timeline, ReadOnlySpan<double> times, double[] values, string name, string unit)
    {
        if (!timeline.IsEven && givenRateHz is { } rateHz)
            timeline = Timeline.Uneven(times, rateHz, Timeline.TypicalStep(times));
        if (!SheetLimits.AllowsGaps(timeline.Count * sheet.Columns.Count, (double)sheet.RowCount * sheet.Columns.Count))
            throw HugeGap(sheet, Times);
        return Signal.Wrap(timeline.Place(times, values), timeline.RateHz, name, unit, timeline.StartS);
    }

    public static InputException HugeGap(Sheet sheet, ReadOnlySpan<double> times)
    {
        int row = 0;
        double longest = times[0];
        for (int i = 1; i < times.Length; i++)
        {
            if (row == 0 || times[i] - times[i - 1] > longest)
                (row, longest) = (i, times[i] - times[i - 1]);
        }

        return new InputException(
            Invariant($"{sheet.Place(row)} jumps {longest:G6} s ahead, to {times[row]:G10} s. ") +
            "The gaps would need far more memory than the data. Correct the time, or save each take as a file of its own.");
    }

    // A channel that is slower than the rows, or on another grid, fills only some of them.
    private (Timeline? Grid, double[]? Times, double[]? Values) OwnGrid(double[] values)
    {
        int present = 0, neighbours = 0;
        for (int row = 0; row < values.Length; row++)
        {
            present += double.IsNaN(values[row]) ? 0 : 1;
            neighbours += row > 0 && !double.IsNaN(values[row] + values[row - 1]) ? 1 : 0;
        }

        bool isSharedClean = shared is { IsEven: true, JitterS: 0, Runs.Length: 1 };
        if (present < 3 || (isSharedClean && neighbours * 2 > present))
            return default;
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row]))];
        double[] times = Array.ConvertAll(rows, row => time!.Column.Numbers[row]);
        Timeline? own = TimelineFit.Of(times, time!.ErrorS);
        bool isDistinct = own is { IsEven: true, JitterS: 0, IsCoarse: false }
            ? !shared.IsEven || Math.Abs(own.RateHz / shared.RateHz - 1) > SameRate
            : !shared.IsEven && own is { IsCoarse: false } && neighbours * 2 <= present;
        if (!isDistinct)
            return default;
        if (!own!.IsEven)
            Report(own, times, index => rows[index]);
        return (own, times, Array.ConvertAll(rows, row => values[row]));
    }

    private void Report(Timeline timeline, ReadOnlySpan<double> times, Func<int, int> rowOf)
    {
        double rateHz = timeline.IsEven ? timeline.RateHz : givenRateHz ?? timeline.RateHz;
        if (!timeline.IsEven)
        {
            sheet.Warnings.Add(
                Invariant($"The rows are not evenly spaced in time, so values were interpolated linearly to {rateHz:G6} Hz. ") +
                Invariant($"Steps over {timeline.MaxStepS:G3} s are gaps. Choose another rate with --rate."));
        }
        else if (timeline.IsCoarse)
        {
            sheet.Warnings.Add(Invariant($"Several rows share each time stamp. They were taken as evenly spaced at {rateHz:G6} Hz.") +
                (timeline.WanderS > 0 ? Invariant($" The stamps wander by {timeline.WanderS:G2} s about that.") : ""));
        }
        else if (timeline.JitterS > 0)
        {
            sheet.Warnings.Add(Invariant(
                $"The time stamps jitter by up to {timeline.JitterS * 1000:G2} ms. Rows were taken as evenly spaced at {rateHz:G6} Hz."));
        }

        (RowRun Run, double Lost)[] breaks =
            [.. timeline.Runs.Zip(timeline.Runs.Skip(1), (before, run) => (run, run.Slot - before.Slot - before.Length))];
        if (Array.FindAll(breaks, at => at.Lost > 0) is [var gap, ..] gaps)
        {
            sheet.Warnings.Add(
                Invariant($"Skipped samples stay missing: {gaps.Sum(at => at.Lost)} in all") +
                (gaps.Length > 1 ? Invariant($", in {gaps.Length} gaps. ") : ". ") +
                Invariant($"{sheet.Place(rowOf(gap.Run.Row))} ends the {(gaps.Length > 1 ? "first" : "gap")}, ") +
                Invariant($"at {times[gap.Run.Row]:G8} s."));
        }

        if (Array.FindAll(breaks, at => at.Lost < 0) is [var repeat, ..] repeats)
        {
            sheet.Warnings.Add(Invariant(
                $"{sheet.Place(rowOf(repeat.Run.Row))} repeats a time ({repeats.Length} such rows). The later row was kept."));
        }
    }
}
