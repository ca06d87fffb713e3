using VascNotebooks.Signals;

namespace VascNotebooks.Complexity.Measures;

/// <summary>No difference reaches across a missing value. A result that is not finite means that the dimension is undefined.</summary>
internal static class FractalDimensions
{
    private const double PetrosianWeight = 0.4;

    /// <summary>
    /// <c>log(S/M) / log(d/M)</c>: S and M are the sum and mean of the steps, and d is the farthest reach from the first value.
    /// </summary>
    public static double Katz(double[] series)
    {
        double first = Array.Find(series, double.IsFinite), sum = 0, reach = 0;
        int steps = 0;
        for (int i = 0; i < series.Length; i++)
        {
            reach = double.MaxNumber(reach, Math.Abs(series[i] - first));
            if (i > 0 && Math.Abs(series[i] - series[i - 1]) is var step and not double.NaN)
                (sum, steps) = (sum + step, steps + 1);
        }

        return Math.Log(steps) / Math.Log(reach / (sum / steps));
    }

    /// <summary><c>log n / (log n + log(n / (n + 0.4·changes)))</c>.</summary>
    public static double Petrosian(double[] series, double mean, PetrosianRule rule)
    {
        double n = 0, changes = 0;
        foreach (SampleRun run in SampleRun.Find(series))
        {
            n += run.Length;
            for (int i = run.Start + (rule == PetrosianRule.Turns ? 2 : 1); i < run.End; i++)
                changes += IsUp(i) == IsUp(i - 1) ? 0 : 1;
        }

        return Math.Log(n) / (Math.Log(n) + Math.Log(n / (n + PetrosianWeight * changes)));

        bool IsUp(int i) => rule == PetrosianRule.Turns ? series[i] >= series[i - 1] : series[i] > mean;
    }

    /// <summary>The slope of log L(k) on log(1/k), taken as its departure from a straight line's, so that a line gives exactly 1.</summary>
    public static double Higuchi(double[] series, int maximumLag)
    {
        List<SampleRun> runs = SampleRun.Find(series);
        double unitStep = MeanStep(series, runs, 1), centre = Enumerable.Range(1, maximumLag).Average(lag => Math.Log(lag));
        double products = 0, squares = 0;
        for (int lag = 1; lag <= maximumLag; lag++)
        {
            double x = Math.Log(lag) - centre;
            products += x * Math.Log(MeanStep(series, runs, lag) / (lag * unitStep));
            squares += x * x;
        }

        return 1 - Math.Round(products / squares, 14);
    }

    // L(k)·k² / (N − 1): the mean step of each of the k interleaved subseries, averaged.
    private static double MeanStep(double[] series, List<SampleRun> runs, int lag)
    {
        var subseries = new (double Sum, int Steps)[lag];
        foreach (SampleRun run in runs)
        {
            for (int i = run.Start + lag; i < run.End; i++)
            {
                subseries[i % lag].Sum += Math.Abs(series[i] - series[i - lag]);
                subseries[i % lag].Steps++;
            }
        }

        return subseries.Average(part => part.Sum / part.Steps);
    }
}
