using System.Numerics;
using MathNet.Numerics.Statistics;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Complexity.Windows;

/// <summary>
/// The median of a window's pulses, each taken from foot to foot, levelled and standardised. It runs from 0 to 1 in height.
/// </summary>
internal sealed class TypicalPulse
{
    private const int Points = 64;

    public TypicalPulse(WindowRhythm rhythm, Signal wave)
    {
        double[][] pulses = [.. rhythm.Pulses.Zip(rhythm.IntervalsS)
            .Where(pair => double.IsFinite(pair.Second))
            .Select(pair => Standardised(wave, pair.First.FootS - pair.Second, pair.Second))];
        double[] median =
            [.. Enumerable.Range(0, Points).Select(k => ArrayStatistics.MedianInplace(Finite.Values(pulses.Select(pulse => pulse[k]))))];
        double least = median.Min(), range = median.Max() - least;
        Heights = Array.ConvertAll(median, value => (value - least) / range);
        Correlations = Array.ConvertAll(pulses, pulse => Correlation.Pearson(pulse, median));
    }

    public double[] Heights { get; }

    /// <summary>Of each pulse with this one.</summary>
    public double[] Correlations { get; }

    /// <summary>The share of the period spent above half height.</summary>
    public double Width => Heights.Average(height => double.IsNaN(height) ? double.NaN : height > 0.5 ? 1 : 0);

    /// <summary>The mean height from half to three quarters of the period, where the reflected wave lies.</summary>
    public double DiastolicHeight => Heights[(Points / 2)..(3 * Points / 4)].Average();

    /// <summary>In heights per period.</summary>
    public double SteepestRise => Points * Heights.Zip(Heights.Skip(1), (earlier, later) => later - earlier).Max();

    /// <summary>A harmonic's size over the fundamental's, with its phase measured from the fundamental's.</summary>
    public Complex Harmonic(int order)
    {
        Complex first = Coefficient(1), other = Coefficient(order);
        return Complex.FromPolarCoordinates(other.Magnitude / first.Magnitude, other.Phase - order * first.Phase);
    }

    private static double[] Standardised(Signal wave, double fromS, double lengthS)
    {
        double At(double timeS)
        {
            double index = Math.Clamp(wave.IndexAt(timeS), 0, wave.Length - 1);
            return double.Lerp(wave[(int)index], wave[(int)Math.Ceiling(index)], index % 1);
        }

        double first = At(fromS), last = At(fromS + lengthS);
        var pulse = new double[Points];
        for (int k = 0; k < Points; k++)
            pulse[k] = At(fromS + lengthS * k / Points) - double.Lerp(first, last, (double)k / Points);
        (double mean, double sd) = ArrayStatistics.MeanStandardDeviation(pulse);
        return Array.ConvertAll(pulse, value => (value - mean) / sd);
    }

    private Complex Coefficient(int order) =>
        Heights.Select((height, k) => height * Complex.FromPolarCoordinates(1, -Math.Tau * order * k / Points)).Aggregate(Complex.Add);
}
