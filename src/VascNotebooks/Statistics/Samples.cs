using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

/// <summary>Turns the caller's sequences into complete samples.</summary>
internal static class Samples
{
    /// <summary>Values that differ by less than this share of their size differ by rounding alone.</summary>
    public const double RelativeRounding = 1e-14;

    public static (double[] X, double[] Y) Pairs(IEnumerable<double> x, IEnumerable<double> y)
    {
        double[][] columns = CompleteRows([[.. x], [.. y]]);
        return (columns[0], columns[1]);
    }

    /// <summary>The columns without the rows in which any of them is missing.</summary>
    public static double[][] CompleteRows(double[][] columns)
    {
        int length = columns[0].Length;
        if (Array.Find(columns, column => column.Length != length) is { } other)
        {
            throw new InputException(
                $"Paired samples must be equally long, but have {length} and {other.Length} values. Mark a missing one with NaN.");
        }

        int[] rows = [.. Enumerable.Range(0, length).Where(row => Array.TrueForAll(columns, column => double.IsFinite(column[row])))];
        return Array.ConvertAll(columns, column => Array.ConvertAll(rows, row => column[row]));
    }

    public static double[][] Groups<TSample>(IEnumerable<TSample> groups) where TSample : IEnumerable<double>
    {
        double[][] all = [.. groups.Select(group => group.ToArray())];
        return all.Length >= 2 ? all : throw new InputException($"At least 2 groups are needed to compare, but there are {all.Length}.");
    }

    /// <summary>The largest difference that rounding could leave between values of this size.</summary>
    public static double Rounding(params double[][] samples) =>
        RelativeRounding * samples.SelectMany(sample => sample).Select(Math.Abs).DefaultIfEmpty().Max();

    public static bool IsConstant(double[] sample) => Finite.Max(sample) - Finite.Min(sample) <= Rounding(sample);

    public static double[] Centred(double[] sample)
    {
        double mean = Finite.Mean(sample);
        return Array.ConvertAll(sample, value => value - mean);
    }

    public static double[] Differences(double[] x, double[] y) => [.. x.Zip(y, (a, b) => a - b)];

    public static double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();

    public static string TooFew(int needed, string what, int count) => $"needs at least {needed} {what}, but has {count}";
}
