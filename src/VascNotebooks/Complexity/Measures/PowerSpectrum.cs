using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;
using VascNotebooks.Signals;

namespace VascNotebooks.Complexity.Measures;

/// <summary>
/// Relative power from 0.5 to 8 Hz, by Welch's method: Hann segments that overlap by half. No segment crosses a gap, and a short stretch is
/// one segment.
/// </summary>
internal sealed class PowerSpectrum
{
    public const double LowestHz = 0.5, HighestHz = 8;
    private const double WorkingRateHz = 32;
    private readonly double[] shares;
    private readonly double binHz;

    /// <param name="equalWeights">
    /// Scales each segment to unit power, so that a burst of movement counts no more than a quiet stretch.
    /// </param>
    public PowerSpectrum(Signal signal, double segmentS, bool equalWeights)
    {
        int stride = Math.Max(1, (int)(signal.RateHz / WorkingRateHz)), length = (int)(segmentS * signal.RateHz / stride);
        var buffer = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
        binHz = signal.RateHz / stride / buffer.Length;
        shares = new double[Math.Min((int)(HighestHz / binHz) + 1, buffer.Length / 2)];
        foreach (SampleRun run in signal.Runs())
        {
            double[] slow = BlockSums(signal.Span.Slice(run.Start, run.Length), stride);
            for (int start = 0; start == 0 || start + length <= slow.Length; start += length / 2)
            {
                int count = Math.Min(length, slow.Length);
                double[] power = Periodogram(slow.AsSpan(start, count), buffer);
                if (power.Sum() is > 0 and var total)
                    TensorPrimitives.MultiplyAdd(power, equalWeights ? count / total : 1, shares, shares);
            }
        }

        TensorPrimitives.Divide(shares, shares.Sum(), shares);
    }

    public double CentroidHz => shares.Select((share, bin) => share * bin * binHz).Sum();

    /// <summary>Shannon's entropy of the shares, in nats.</summary>
    public double Entropy => -shares.Sum(share => share > 0 ? share * Math.Log(share) : 0);

    public double Share(double fromHz, double toHz) => Bins(fromHz, toHz).Sum(bin => shares[bin]);

    public double PeakHz(double fromHz, double toHz) => binHz * Bins(fromHz, toHz).MaxBy(bin => shares[bin]);

    /// <summary>The frequency that has most power together with its second harmonic.</summary>
    public double FundamentalHz(double fromHz, double toHz) =>
        binHz / 2 * Bins(2 * fromHz, 2 * toHz).MaxBy(bin => shares[bin] + (shares[bin / 2] + shares[(bin + 1) / 2]) / 2);

    private static double[] BlockSums(ReadOnlySpan<double> samples, int stride)
    {
        var sums = new double[samples.Length / stride];
        for (int block = 0; block < sums.Length; block++)
            sums[block] = TensorPrimitives.Sum(samples.Slice(block * stride, stride));
        return sums;
    }

    private double[] Periodogram(ReadOnlySpan<double> segment, Complex[] buffer)
    {
        double mean = TensorPrimitives.Sum(segment) / segment.Length;
        Array.Clear(buffer);
        for (int i = 0; i < segment.Length; i++)
            buffer[i] = (segment[i] - mean) * (1 - Math.Cos(Math.Tau * i / segment.Length));
        Fourier.Forward(buffer, FourierOptions.NoScaling);
        var power = new double[shares.Length];
        for (int bin = (int)Math.Ceiling(LowestHz / binHz); bin < power.Length; bin++)
            power[bin] = buffer[bin].Real * buffer[bin].Real + buffer[bin].Imaginary * buffer[bin].Imaginary;
        return power;
    }

    private IEnumerable<int> Bins(double fromHz, double toHz) =>
        Enumerable.Range(0, shares.Length).Where(bin => bin * binHz >= fromHz && bin * binHz <= toHz);
}
