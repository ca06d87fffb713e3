using System.Numerics;

namespace VascNotebooks.Signals;

/// <summary>Butterworth filters and a notch, by the bilinear transform. Corners are those of one pass (−3 dB).</summary>
internal static class FilterDesign
{
    public static SosFilter LowPass(double cutoffHz, double rateHz, int order) => OneCorner(Warp(cutoffHz, rateHz), order, zero: -1);

    public static SosFilter HighPass(double cutoffHz, double rateHz, int order) => OneCorner(Warp(cutoffHz, rateHz), order, zero: 1);

    /// <summary>The order is that of each slope, as in SciPy and MATLAB.</summary>
    public static SosFilter BandPass(double lowHz, double highHz, double rateHz, int order)
    {
        if (!(lowHz < highHz))
            throw new InputException(
                Invariant($"A band's lower corner must be below its upper one, but they are {lowHz} and {highHz} Hz."));
        double low = Warp(lowHz, rateHz), high = Warp(highHz, rateHz);
        Complex centre = ToDigital(new Complex(0, Math.Sqrt(low * high)));
        var sections = new List<Biquad>();
        foreach (Complex prototype in PrototypePoles(order))
        {
            Complex middle = prototype * (high - low) / 2, spread = Complex.Sqrt(middle * middle - low * high);
            Complex first = ToDigital(middle + spread), second = ToDigital(middle - spread);
            if (prototype.Imaginary == 0)
                sections.Add(Section(1, -1, first, second, centre));
            else
                sections.AddRange(new[] { first, second }.Select(pole => Section(1, -1, pole, Complex.Conjugate(pole), centre)));
        }

        return new SosFilter(sections);
    }

    public static SosFilter Notch(double frequencyHz, double widthHz, double rateHz)
    {
        double cosine = Math.Cos(2 * Math.Atan(Warp(frequencyHz, rateHz))), gain = 1 / (1 + Warp(widthHz / 2, rateHz / 2));
        return new SosFilter([new Biquad(gain, -2 * gain * cosine, gain, -2 * gain * cosine, 2 * gain - 1)]);
    }

    private static SosFilter OneCorner(double corner, int order, double zero) => new([.. PrototypePoles(order).Select(prototype =>
    {
        Complex pole = ToDigital(corner * prototype);
        return prototype.Imaginary == 0 ? Section(zero, 0, pole, 0, -zero) : Section(zero, zero, pole, Complex.Conjugate(pole), -zero);
    })]);

    // One of each conjugate pair, the most damped first.
    private static IEnumerable<Complex> PrototypePoles(int order)
    {
        InputException.ThrowUnlessBetween(order, 1, 16, "A filter's order");
        return Enumerable.Range(0, (order + 1) / 2)
            .Select(k => Math.PI * (2 * k + 1 - order % 2) / (2 * order))
            .Select(angle => new Complex(-Math.Cos(angle), Math.Sin(angle)));
    }

    private static Biquad Section(double zero1, double zero2, Complex pole1, Complex pole2, Complex unitGainAt)
    {
        double gain = Complex.Abs((unitGainAt - pole1) * (unitGainAt - pole2) / ((unitGainAt - zero1) * (unitGainAt - zero2)));
        return new Biquad(gain, -gain * (zero1 + zero2), gain * zero1 * zero2, -(pole1 + pole2).Real, (pole1 * pole2).Real);
    }

    private static Complex ToDigital(Complex s) => (1 + s) / (1 - s);

    private static double Warp(double frequencyHz, double rateHz) => frequencyHz > 0 && frequencyHz < rateHz / 2
        ? Math.Tan(Math.PI * frequencyHz / rateHz)
        : throw new InputException(Invariant(
            $"A filter's corner must lie between 0 and half the sampling rate, {rateHz / 2:0.###} Hz, but is {frequencyHz} Hz."));
}
