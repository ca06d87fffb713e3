using VascNotebooks.Numerics;

namespace VascNotebooks.Transit.Timing;

/// <summary>Arithmetic on short waveforms.</summary>
internal static class Shapes
{
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    /// <summary>The root of the sum of squares about the mean.</summary>
    public static double Size(ReadOnlySpan<double> wave)
    {
        double sum = 0, squares = 0;
        foreach (double value in wave)
            (sum, squares) = (sum + value, squares + value * value);
        return Math.Sqrt(Math.Max(0, squares - sum * sum / wave.Length));
    }

    /// <summary>With mean 0 and size 1; all zero if it is flat.</summary>
    public static double[] Standardised(ReadOnlySpan<double> wave)
    {
        double[] values = wave.ToArray();
        double mean = values.Average(), size = Size(wave);
        return Array.ConvertAll(values, value => size > 0 ? (value - mean) / size : 0);
    }

    /// <summary>Pearson's r of a standardised template with the part of a wave from an index on; 0 if that part is flat or cut off.</summary>
    public static double Correlation(double[] template, double[] wave, int start)
    {
        if (start < 0 || start + template.Length > wave.Length)
            return 0;
        ReadOnlySpan<double> part = wave.AsSpan(start, template.Length);
        return Size(part) is > 0 and double size ? Dot(template, part) / size : 0;
    }

    public static double[] Mean(IReadOnlyCollection<double[]> waves)
    {
        var mean = new double[waves.First().Length];
        foreach (double[] wave in waves)
        {
            for (int i = 0; i < mean.Length; i++)
                mean[i] += wave[i] / waves.Count;
        }

        return mean;
    }

    /// <summary>Walks uphill to the nearest summit, between samples. NaN if none lies strictly between the bounds.</summary>
    public static double Climb(Func<int, double> height, int from, int least, int most)
    {
        for (int i = from; i > least && i < most;)
        {
            double before = height(i - 1), here = height(i), after = height(i + 1);
            if (here >= before && here >= after)
                return i + Parabola.VertexOffset(before, here, after);
            i += after > before ? 1 : -1;
        }

        return double.NaN;
    }
}
