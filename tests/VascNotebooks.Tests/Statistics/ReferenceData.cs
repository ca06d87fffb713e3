using VascNotebooks.Statistics;

namespace VascNotebooks.Tests.Statistics;

/// <summary>The inputs given to SciPy 1.10 and R 4 for the expected values. Each test names the call.</summary>
internal static class ReferenceData
{
    public static readonly double[] A = [12.1, 14.3, 9.8, 11.4, 15.9, 13.2, 10.7, 16.8, 12.9, 14.0, 11.1, 18.4];
    public static readonly double[] B = [11.0, 13.9, 10.4, 9.1, 13.2, 13.0, 8.8, 14.3, 11.6, 14.8, 9.6, 15.1];
    public static readonly double[] C = [13.5, 19.0, 9.1, 14.2, 21.3, 12.4, 13.9, 22.6, 12.2, 18.1, 10.5, 25.0];
    public static readonly double[] D = [12.4, 15.1, 10.9, 10.2, 15.0, 14.4, 9.9, 17.5, 12.0, 16.3, 11.8, 17.2];
    public static readonly double[] TiedX = [1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 4, 1, 1];
    public static readonly double[] TiedY = [3, 3, 4, 3, 1, 2, 3, 1, 1, 5, 4];
    public static readonly double[] LongX = [.. Enumerable.Range(0, 80).Select(i => i * 37 % 23)];
    public static readonly double[] LongY = [.. Enumerable.Range(0, 80).Select(i => i * 29 % 19 + 4)];

    public static double[] Steps(int count, double from = 0) => [.. Enumerable.Range(0, count).Select(i => from + i)];

    public static void Close(double expected, double actual, double relative = 1e-7) =>
        Assert.InRange(actual, expected - relative * Math.Abs(expected), expected + relative * Math.Abs(expected));

    public static void Close((double Low, double High) expected, Interval actual, double relative = 1e-7)
    {
        Close(expected.Low, actual.Low, relative);
        Close(expected.High, actual.High, relative);
    }

    public static void Undefined(double value, StatisticalResult result, string reason)
    {
        Assert.Equal(double.NaN, value);
        Assert.Contains(reason, result.Reason);
    }
}
