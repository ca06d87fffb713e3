using System.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>A short centred FIR filter, drawn from a continuous curve so that it acts alike at every sampling rate.</summary>
internal sealed class Kernel
{
    private readonly double[] taps;

    private Kernel(double[] taps) => this.taps = taps;

    public int Reach => taps.Length / 2;

    /// <param name="width">The standard deviation, in samples.</param>
    public static Kernel Gaussian(double width) => Drawn(width, 3, _ => 1, moment: 0);

    /// <summary>A fourth-order Gaussian, which smooths without widening or lowering a broad wave.</summary>
    public static Kernel FlatTop(double width) => Drawn(width, 4.5, u => 3 - u * u, moment: 0);

    /// <summary>The change per sample of what <see cref="FlatTop"/> gives.</summary>
    public static Kernel FlatTopSlope(double width) => Drawn(width, 5, u => u * (5 - u * u), moment: 1);

    /// <summary>The filtered value at one sample. The end values stand in for those beyond them.</summary>
    public double At(ReadOnlySpan<double> samples, int index)
    {
        int first = index - Reach;
        if (first >= 0 && first + taps.Length <= samples.Length)
            return Dot(samples.Slice(first, taps.Length), taps);
        double sum = 0;
        for (int k = 0; k < taps.Length; k++)
            sum += taps[k] * samples[Math.Clamp(first + k, 0, samples.Length - 1)];
        return sum;
    }

    public void Apply(ReadOnlySpan<double> samples, Span<double> filtered)
    {
        int i = 0;
        for (; i < Math.Min(Reach, samples.Length); i++)
            filtered[i] = At(samples, i);
        for (; i + Reach + Vector<double>.Count <= samples.Length; i += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int k = 0; k < taps.Length; k++)
                sum += taps[k] * new Vector<double>(samples[(i - Reach + k)..]);
            sum.CopyTo(filtered[i..]);
        }

        for (; i < samples.Length; i++)
            filtered[i] = At(samples, i);
    }

    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Vector<double> sums = Vector<double>.Zero;
        int i = 0;
        for (; i + Vector<double>.Count <= first.Length; i += Vector<double>.Count)
            sums += new Vector<double>(first[i..]) * new Vector<double>(second[i..]);
        double sum = Vector.Sum(sums);
        for (; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    // A polynomial times a Gaussian, scaled so that a constant (moment 0) or a unit ramp (moment 1) gives 1.
    private static Kernel Drawn(double width, double widthsEachSide, Func<double, double> polynomial, int moment)
    {
        int reach = (int)Math.Ceiling(widthsEachSide * width);
        double[] taps = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => k / width).Select(u => polynomial(u) * Math.Exp(-u * u / 2))];
        double gain = taps.Select((tap, k) => tap * Math.Pow(k - reach, moment)).Sum();
        return new Kernel(Array.ConvertAll(taps, tap => tap / gain));
    }
}
