namespace VascNotebooks.Tests.Complexity;

/// <summary>The measures written straight from their definitions, with no thought for speed.</summary>
internal static class Definitions
{
    public static double Sd(double[] x)
    {
        double[] present = [.. x.Where(double.IsFinite)];
        double mean = present.Average();
        return Math.Sqrt(present.Average(value => (value - mean) * (value - mean)));
    }

    public static double Katz(double[] x)
    {
        double[] steps = [.. x.Zip(x.Skip(1), (a, b) => Math.Abs(b - a))];
        return Math.Log10(steps.Sum() / steps.Average()) / Math.Log10(x.Max(value => Math.Abs(value - x[0])) / steps.Average());
    }

    public static double Petrosian(double[] x, bool aboutMean)
    {
        double mean = x.Average(), n = x.Length;
        bool[] bits = aboutMean ? [.. x.Select(value => value > mean)] : [.. x.Zip(x.Skip(1), (a, b) => b - a < 0)];
        int changes = bits.Zip(bits.Skip(1)).Count(pair => pair.First != pair.Second);
        return Math.Log10(n) / (Math.Log10(n) + Math.Log10(n / (n + 0.4 * changes)));
    }

    public static double Higuchi(double[] x, int maximumLag)
    {
        double Length(int k) => Enumerable.Range(1, k).Average(m =>
        {
            int steps = (x.Length - m) / k;
            return Enumerable.Range(1, steps).Sum(
                i => Math.Abs(x[m + i * k - 1] - x[m + (i - 1) * k - 1])) * (x.Length - 1) / (steps * k * k);
        });
        int[] lags = [.. Enumerable.Range(1, maximumLag)];
        return MathNet.Numerics.Fit.Line([.. lags.Select(k => Math.Log(1.0 / k))], [.. lags.Select(k => Math.Log(Length(k)))]).B;
    }

    public static double SampEn(double[] x, int m, double toleranceSd)
    {
        double r = toleranceSd * Sd(x);
        double entropy = Math.Log((double)Distances(x, m, m).Count(d => d <= r) / Distances(x, m, m + 1).Count(d => d <= r));
        return double.IsFinite(entropy) ? entropy : double.NaN;
    }

    public static (double R, double SampEn)[] Profile(double[] x, int m, int decimals)
    {
        double scale = Math.Pow(10, decimals);
        double[] Rounded(int length) =>
            [.. Distances(x, m, length).Select(d => Math.Round(d * scale, MidpointRounding.AwayFromZero) / scale)];
        double[] shorter = Rounded(m), longer = Rounded(m + 1);
        return [.. shorter.Union(longer).Order()
            .Select(r => (R: r, SampEn: Math.Log((double)shorter.Count(d => d <= r) / longer.Count(d => d <= r))))
            .Where(point => double.IsFinite(point.SampEn))];
    }

    private static IEnumerable<double> Distances(double[] x, int m, int length)
    {
        int[] starts = [.. Enumerable.Range(0, x.Length - m).Where(i => x[i..(i + m + 1)].All(double.IsFinite))];
        foreach (int i in starts)
        {
            foreach (int j in starts.Where(j => j > i))
            {
                double distance = 0;
                for (int k = 0; k < length; k++)
                    distance = Math.Max(distance, Math.Abs(x[i + k] - x[j + k]));
                yield return distance;
            }
        }
    }
}
