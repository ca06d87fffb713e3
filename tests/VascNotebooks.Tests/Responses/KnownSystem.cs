using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Responses;

public enum NoiseColour
{
    Slow,
    SlowAndSharplyCut,
    White,
    Red,
    SlowAndWhite,
    Breathing,
}

/// <summary>
/// (b1·s + b0) / (s³ + a2·s² + a1·s + a0) with a delay, integrated by Runge–Kutta at 1 kHz. It shares nothing with the fit.
/// </summary>
internal sealed class KnownSystem
{
    public const double OnsetS = 60;
    private const double StepS = 0.001;
    private readonly double[] step = new double[45_001], impulse = new double[45_001];

    public KnownSystem(double b1, double b0, double a2, double a1, double a0, double delayS)
    {
        DelayS = delayS;
        (double X, double V, double A) s = default;
        for (int i = 0; i < step.Length; i++)
        {
            (step[i], impulse[i]) = (b0 * s.X + b1 * s.V, b0 * s.V + b1 * s.A);
            var k1 = Slope(s);
            var k2 = Slope(Move(s, k1, StepS / 2));
            var k3 = Slope(Move(s, k2, StepS / 2));
            var k4 = Slope(Move(s, k3, StepS));
            s = Move(Move(Move(Move(s, k1, StepS / 6), k2, StepS / 3), k3, StepS / 3), k4, StepS / 6);
        }

        int peak = Enumerable.Range(0, 20_000).MaxBy(i => Math.Abs(impulse[i]));
        (RiseS, PeakAmplitude, StepPeak) = (peak * StepS, impulse[peak], step.Take(20_000).Max(Math.Abs));

        (double, double, double) Slope((double X, double V, double A) at) => (at.V, at.A, 1 - a0 * at.X - a1 * at.V - a2 * at.A);

        static (double, double, double) Move((double, double, double) at, (double, double, double) slope, double by) =>
            (at.Item1 + by * slope.Item1, at.Item2 + by * slope.Item2, at.Item3 + by * slope.Item3);
    }

    public double DelayS { get; }

    public double RiseS { get; }

    public double PeakAmplitude { get; }

    public double StepPeak { get; }

    /// <summary>Like the paper's β: it overshoots, and falls back to a little above its baseline.</summary>
    public static KnownSystem Typical(double delayS = 1.5) => new(1, 0.05, 1.3, 0.7, 0.12, delayS);

    /// <summary>Real, complex or repeated poles of 0.2–3 rad/s, either sign, a gain of 0.01–100, and a delay of 0.4–4 s.</summary>
    public static KnownSystem Random(SeededRandom random)
    {
        double Rate() => Math.Exp(random.Uniform(Math.Log(0.2), Math.Log(3)));
        double p = Rate(), q = Rate(), r = Rate(), damping = random.Uniform(0.3, 0.95);
        (double sum, double product) = random.Index(4) switch
        {
            0 => (q + r, q * r),
            1 => (2 * p, p * p),
            _ => (2 * damping * q, q * q),
        };
        double gain = Math.Pow(10, random.Uniform(-2, 2)) * (2 * random.Index(2) - 1),
            zero = Math.Exp(random.Uniform(Math.Log(0.03), Math.Log(2)));
        return new KnownSystem(gain, gain * zero, p + sum, product + p * sum, p * product, random.Uniform(0.4, 4));
    }

    /// <summary>From 40 s to 100 s.</summary>
    public static Signal Sample(Func<double, double> valueAt, double rateHz) =>
        new(Enumerable.Range(0, (int)(60 * rateHz)).Select(i => valueAt(40 + i / rateHz)), rateHz, "y", startS: 40);

    /// <summary>Noise of SD 1 at the times of <see cref="Sample"/>, cut from a longer stretch so that it has no edges.</summary>
    public static double[] Noise(NoiseColour colour, double rateHz, SeededRandom random)
    {
        Signal White() => new(Enumerable.Range(0, (int)(180 * rateHz)).Select(_ => random.Normal()), rateHz);
        double[] Unit(Signal signal)
        {
            double[] middle = [.. signal.Samples.Skip((int)(60 * rateHz)).Take((int)(60 * rateHz))];
            double sd = Finite.Sd(middle);
            return Array.ConvertAll(middle, value => value / sd);
        }

        double[] Mix(Signal other) => [.. Unit(White().LowPass(0.15)).Zip(Unit(other), (a, b) => (a + b) / Math.Sqrt(2))];
        double memory = Math.Exp(-1 / (2 * rateHz)), level = 0;
        return colour switch
        {
            NoiseColour.Slow => Unit(White().LowPass(0.15, order: 2)),
            NoiseColour.SlowAndSharplyCut => Unit(White().LowPass(0.15, order: 6)),
            NoiseColour.White => Unit(White()),
            NoiseColour.Red => Unit(White().Map(value => level = memory * level + value)),
            NoiseColour.SlowAndWhite => Mix(White()),
            _ => Mix(White().BandPass(0.2, 0.3)),
        };
    }

    public double StepAt(double sinceOnsetS) => At(step, sinceOnsetS);

    public double ImpulseAt(double sinceOnsetS) => At(impulse, sinceOnsetS);

    public Signal Response(double rateHz, double offset = 0) => Sample(timeS => offset + StepAt(timeS - OnsetS), rateHz);

    /// <param name="share">The noise's SD over the step response's peak.</param>
    public Signal Noisy(NoiseColour colour, double rateHz, SeededRandom random, double share = 0.03) => new(
        Response(rateHz).Samples.Zip(Noise(colour, rateHz, random), (value, noise) => value + share * StepPeak * noise), rateHz, "y",
            startS: 40);

    private double At(double[] values, double sinceOnsetS)
    {
        double position = Math.Min((sinceOnsetS - DelayS) / StepS, values.Length - 2);
        return position < 0 ? 0 : double.Lerp(values[(int)position], values[(int)position + 1], position % 1);
    }
}
