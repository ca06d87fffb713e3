using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.IntegralTransforms;
using VascNotebooks.Signals;

namespace VascNotebooks.Complexity.Measures;

/// <summary>Relative power against frequency, up to 8 Hz.</summary>
internal sealed class PowerSpectrum
{
    private const double WorkingRateHz = 16;
    private readonly double[] power;
    private readonly double binHz;

    private PowerSpectrum(double[] power, double binHz) => (this.power, this.binHz) = (power, binHz);

    /// <summary>Welch's estimate, from Hann segments that overlap by half. No segment crosses a gap, and a short stretch is one segment.</summary>
    public static PowerSpectrum Welch(Signal signal, double segmentS)
    {
        int stride = Math.Max(1, (int)(signal.RateHz / WorkingRateHz)), length = (int)(segmentS * signal.RateHz / stride);
        var buffer = new Complex[BitOperations.RoundUpToPowerOf2((uint)length)];
        var power = new double[buffer.Length / 2];
        foreach (SampleRun run in signal.Runs())
        {
            double[] slow = BlockSums(signal.Span.Slice(run.Start, run.Length), stride);
            for (int start = 0; start == 0 || start + length <= slow.Length; start += length / 2)
                AddSegment(slow.AsSpan(start, Math.Min(length, slow.Length)), buffer, power);
        }

        return new PowerSpectrum(power, signal.RateHz / stride / buffer.Length);
    }

    public double PeakHz(double fromHz, double toHz) => binHz * Bins(fromHz, toHz).MaxBy(bin => power[bin]);

    private static double[] BlockSums(ReadOnlySpan<double> samples, int stride)
    {
        var sums = new double[samples.Length / stride];
        for (int block = 0; block < sums.Length; block++)
            sums[block] = TensorPrimitives.Sum(samples.Slice(block * stride, stride));
        return sums;
    }

    private static void AddSegment(ReadOnlySpan<double> segment, Complex[] buffer, double[] power)
    {
        double mean = TensorPrimitives.Sum(segment) / segment.Length;
        Array.Clear(buffer);
        for (int i = 0; i < segment.Length; i++)
            buffer[i] = (segment[i] - mean) * (1 - Math.Cos(Math.Tau * i / segment.Length));
        Fourier.Forward(buffer, FourierOptions.NoScaling);
        for (int bin = 0; bin < power.Length; bin++)
            power[bin] += buffer[bin].Real * buffer[bin].Real + buffer[bin].Imaginary * buffer[bin].Imaginary;
    }

    private IEnumerable<int> Bins(double fromHz, double toHz) =>
        Enumerable.Range(0, power.Length).Where(bin => bin * binHz >= fromHz && bin * binHz <= toHz);
}
