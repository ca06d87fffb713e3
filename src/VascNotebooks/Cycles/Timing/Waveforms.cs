using System.Numerics.Tensors;
using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles.Timing;

/// <summary>Arithmetic on short waveforms.</summary>
internal static class Waveforms
{
    /// <summary>Over the length of the first.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        TensorPrimitives.Dot(first, second[..first.Length]);

    /// <summary>The root of the sum of squares about the mean.</summary>
    public static double Size(ReadOnlySpan<double> wave)
    {
        double sum = TensorPrimitives.Sum(wave);
        return Math.Sqrt(Math.Max(0, TensorPrimitives.SumOfSquares(wave) - sum * sum / wave.Length));
    }

    /// <summary>With mean 0 and size 1; all zero if it is flat.</summary>
    public static double[] Standardised(ReadOnlySpan<double> wave)
    {
        var values = new double[wave.Length];
        TensorPrimitives.Subtract(wave, TensorPrimitives.Sum(wave) / wave.Length, values);
        TensorPrimitives.Multiply(values, Size(values) is > 0 and double size ? 1 / size : 0, values);
        return values;
    }

    /// <summary>
    /// Pearson's r of a standardised template with the part of a wave from an index on; 0 if that part is flat or cut off.
    /// </summary>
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
            TensorPrimitives.MultiplyAdd(wave, 1.0 / waves.Count, mean, mean);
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
