using System.Numerics;
using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Screening;

/// <summary>
/// Subtracts one tone. A notch filter would ring after each QRS complex and each switch of the tone. Here the tone's amplitude and phase
/// are a running median over short windows, which a complex does not move and a switch does not blur.
/// </summary>
internal static class ToneFit
{
    private const double WindowS = 0.2;
    private const int MedianReach = 5;

    // The tone is switched where it changes by this share of its largest amplitude between the windows this far to each side.
    private const double SwitchShare = 0.4;
    private const int SwitchReach = 2;

    /// <param name="frequency">In cycles per sample.</param>
    public static void Subtract(double[] samples, double frequency, double rateHz)
    {
        int window = (int)Math.Round(Math.Max(1, Math.Round(WindowS * rateHz * frequency)) / frequency);
        Complex[] carrier = [.. samples.Select((_, i) => Complex.FromPolarCoordinates(1, Math.Tau * frequency * i))];
        Complex[] fits = [.. Enumerable.Range(0, samples.Length / window)
            .Select(k => Fit(samples.AsSpan(k * window, window), carrier.AsSpan(k * window, window)))];
        Complex[] phasors = [.. Running.Median([.. fits.Select(fit => fit.Real)], MedianReach)
            .Zip(Running.Median([.. fits.Select(fit => fit.Imaginary)], MedianReach), (real, imaginary) => new Complex(real, imaginary))];
        var tone = new double[samples.Length];
        for (int i = 0; i < tone.Length; i++)
        {
            double position = Math.Clamp((i + 0.5) / window - 0.5, 0, phasors.Length - 1);
            Complex earlier = phasors[(int)position], later = phasors[(int)Math.Ceiling(position)];
            tone[i] = ((earlier + position % 1 * (later - earlier)) * carrier[i]).Real;
        }

        foreach (int k in Switches(phasors))
        {
            Range around = ((k - SwitchReach) * window)..((k + SwitchReach + 1) * window);
            Switch(samples.AsSpan(around), carrier.AsSpan(around), phasors[k - SwitchReach], phasors[k + SwitchReach], tone.AsSpan(around));
        }

        for (int i = 0; i < tone.Length; i++)
            samples[i] -= tone[i];
    }

    // Least squares on the carrier and a constant. At half the sampling rate the sine vanishes, and a trace of damping keeps it at 0.
    private static Complex Fit(ReadOnlySpan<double> samples, ReadOnlySpan<Complex> carrier)
    {
        double cc = 0, sc = 0, ss = 0, c = 0, s = 0, damping = 1e-6 * samples.Length;
        Span<double> sums = [0, 0, 0];
        for (int i = 0; i < samples.Length; i++)
        {
            (double cos, double sin, double value) = (carrier[i].Real, -carrier[i].Imaginary, samples[i] - samples[0]);
            (cc, sc, ss, c, s) = (cc + cos * cos, sc + sin * cos, ss + sin * sin, c + cos, s + sin);
            (sums[0], sums[1], sums[2]) = (sums[0] + cos * value, sums[1] + sin * value, sums[2] + value);
        }

        Span<double> gram = [cc + damping, 0, 0, sc, ss + damping, 0, c, s, samples.Length];
        return NormalEquations.TrySolve(gram, sums) ? new Complex(sums[0], sums[1]) : Complex.Zero;
    }

    private static IEnumerable<int> Switches(Complex[] phasors)
    {
        double least = SwitchShare * phasors.Max(phasor => phasor.Magnitude);
        double Change(int k, int reach) => (phasors[k + reach] - phasors[k - reach]).Magnitude;
        for (int k = SwitchReach; k < phasors.Length - SwitchReach; k++)
        {
            if (Change(k, SwitchReach) > least && Change(k, 1) >= Math.Max(Change(k - 1, 1), Change(k + 1, 1)))
                yield return k++;
        }
    }

    // The sample at which one tone gives way to the other is the one that leaves the least behind.
    private static void Switch(ReadOnlySpan<double> samples, ReadOnlySpan<Complex> carrier, Complex before, Complex after,
        Span<double> tone)
    {
        double level = Finite.Median(samples.ToArray()), cost = 0, leastCost = 0;
        int first = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            cost += Math.Abs(samples[i] - level - (before * carrier[i]).Real) - Math.Abs(samples[i] - level - (after * carrier[i]).Real);
            if (cost < leastCost)
                (first, leastCost) = (i + 1, cost);
        }

        for (int i = 0; i < samples.Length; i++)
            tone[i] = ((i < first ? before : after) * carrier[i]).Real;
    }
}
