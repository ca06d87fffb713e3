using System.Numerics;
using MathNet.Numerics;

namespace VascNotebooks.Complexity.Windows;

/// <summary>
/// The trend of a value that each pulse has, and its rhythms once the trend is removed. The periodogram is taken at the pulses' own times,
/// so nothing is interpolated across those that are left out.
/// </summary>
internal sealed class Modulation
{
    private const double LowestHz = 0.04, BreathingFromHz = 0.15, HighestHz = 0.5;
    private const int LeastValues = 8;

    // A breathing peak is this wide.
    private const double PeakWidthHz = 0.05;

    /// <param name="values">NaN for a pulse that is left out.</param>
    public Modulation(IEnumerable<double> timesS, IEnumerable<double> values, double windowS)
    {
        (double Time, double Value)[] points = [.. timesS.Zip(values).Where(point => double.IsFinite(point.Second))];
        if (points.Length < LeastValues)
            return;
        double[] times = Array.ConvertAll(points, point => point.Time - points[0].Time);
        (double level, double slope) = Fit.Line(times, Array.ConvertAll(points, point => point.Value));
        double stepHz = Math.Min(0.01, 0.6 / windowS);
        double[] power = Periodogram(times, [.. points.Select((point, i) => point.Value - level - slope * times[i])], stepHz);
        int split = (int)Math.Round((BreathingFromHz - LowestHz) / stepHz), width = (int)Math.Round(PeakWidthHz / stepHz);
        double[] breathing = power[split..];
        (TrendPerMinute, Slow, Breathing) = (60 * slope, power[..split].Sum(), breathing.Sum());
        BreathingHz = BreathingFromHz + stepHz * breathing.Select((p, bin) => bin * p * p).Sum() / breathing.Sum(p => p * p);
        Regularity = Enumerable.Range(0, breathing.Length - width + 1).Max(bin => breathing[bin..(bin + width)].Sum()) / Breathing;
    }

    public double TrendPerMinute { get; } = double.NaN;

    /// <summary>The power from 0.04 to 0.15 Hz: Mayer waves and vasomotion.</summary>
    public double Slow { get; } = double.NaN;

    /// <summary>The power from 0.15 to 0.5 Hz.</summary>
    public double Breathing { get; } = double.NaN;

    /// <summary>The centre of that band, weighted by power squared.</summary>
    public double BreathingHz { get; } = double.NaN;

    /// <summary>The share of that band's power that lies in its strongest 0.05 Hz.</summary>
    public double Regularity { get; } = double.NaN;

    // Scaled so that the bins of a band add up to about its variance.
    private static double[] Periodogram(double[] times, double[] values, double stepHz)
    {
        var sums = new Complex[(int)Math.Round((HighestHz - LowestHz) / stepHz)];
        for (int i = 0; i < times.Length; i++)
        {
            Complex wave = Complex.FromPolarCoordinates(values[i], Math.Tau * LowestHz * times[i]);
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * stepHz * times[i]);
            for (int bin = 0; bin < sums.Length; bin++, wave *= turn)
                sums[bin] += wave;
        }

        return Array.ConvertAll(sums, sum => 2 * sum.MagnitudeSquared() * stepHz * times[^1] / times.Length / times.Length);
    }
}
