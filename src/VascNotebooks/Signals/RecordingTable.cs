using System.Collections.Immutable;
using System.Runtime.InteropServices;
using VascNotebooks.Tables;

namespace VascNotebooks.Signals;

/// <summary>Lays signals side by side on the union of their sample times. Nothing is interpolated.</summary>
internal static class RecordingTable
{
    private const string TimeColumn = "time_s";
    private const double SameTimeS = 1e-8;

    public static Table From(ImmutableArray<Signal> signals)
    {
        double[] times = [];
        foreach (Signal grid in signals.DistinctBy(signal => (signal.RateHz, signal.StartS, signal.Length)))
            times = Merge(times, grid);
        return new Table([new Column(TimeColumn, times), .. signals.Select(signal =>
            new Column(ColumnName(signal.Name, signals.Select(other => other.Name)), Spread(signal, times)))]);
    }

    /// <summary>The channel's name, with a number if the time column has it.</summary>
    public static string ColumnName(string channel, IEnumerable<string> channels) => channel != TimeColumn
        ? channel
        : Enumerable.Range(2, int.MaxValue - 2).Select(number => Invariant($"{TimeColumn} {number}"))
            .First(name => !channels.Contains(name));

    private static double[] Merge(double[] times, Signal signal)
    {
        var merged = new List<double>(Math.Max(times.Length, signal.Length));
        int row = 0;
        for (int i = 0; i < signal.Length; i++)
        {
            double time = signal.TimeAt(i);
            while (row < times.Length && times[row] < time + SameTimeS)
                merged.Add(times[row++]);
            if (merged.Count == 0 || merged[^1] < time - SameTimeS)
                merged.Add(time);
        }

        return [.. merged, .. times.AsSpan(row)];
    }

    private static double[] Spread(Signal signal, double[] times)
    {
        if (signal.Length == times.Length)
            return ImmutableCollectionsMarshal.AsArray(signal.Samples)!;
        var cells = new double[times.Length];
        for (int row = 0, i = 0; row < times.Length; row++)
            cells[row] = i < signal.Length && times[row] >= signal.TimeAt(i) - SameTimeS ? signal[i++] : double.NaN;
        return cells;
    }
}
