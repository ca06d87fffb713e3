using System.Numerics;
using MathNet.Numerics;

namespace VascNotebooks.Elastance;

/// <summary>Reads one frequency through a symmetric window of odd length. A missing sample under the window gives NaN.</summary>
internal sealed class Demodulator
{
    private const double KaiserShape = 7;
    private readonly double[] cosines, sines;

    /// <param name="cyclesPerSample">At 0, it gives the weighted mean.</param>
    public Demodulator(double[] window, double cyclesPerSample)
    {
        double gain = (cyclesPerSample > 0 ? 2 : 1) / window.Sum(), step = Math.Tau * cyclesPerSample;
        int middle = window.Length / 2;
        cosines = [.. window.Select((weight, i) => gain * weight * Math.Cos(step * (i - middle)))];
        sines = [.. window.Select((weight, i) => -gain * weight * Math.Sin(step * (i - middle)))];
    }

    /// <summary>A Kaiser-windowed sinc, with about 70 dB in its stop band.</summary>
    public static double[] LowPassWindow(int reach, double cutoffCyclesPerSample) => [.. Enumerable.Range(-reach, 2 * reach + 1).Select(i =>
        Trig.Sinc(2 * cutoffCyclesPerSample * i) * SpecialFunctions.BesselI0(KaiserShape * Math.Sqrt(1 - Math.Pow((double)i / reach, 2))))];

    /// <summary>A·e^(iθ) for samples that follow A·cos(ω·(t − centre) + θ).</summary>
    public Complex At(ReadOnlySpan<double> samples, int centre)
    {
        ReadOnlySpan<double> under = samples.Slice(centre - cosines.Length / 2, cosines.Length);
        double real = 0, imaginary = 0;
        for (int i = 0; i < under.Length; i++)
        {
            real += cosines[i] * under[i];
            imaginary += sines[i] * under[i];
        }

        return new Complex(real, imaginary);
    }
}
