using VascNotebooks.Numerics;

namespace VascNotebooks.Simulation;

internal static class ArterialPulse
{
    private const double RunOffS = 0.5;

    /// <summary>
    /// A peripheral pulse train from second 0, about 1 high: an ejection wave, its reflection, a dicrotic wave and a diastolic run-off.
    /// It is smooth enough to differentiate twice, and its first two seconds hold a transient.
    /// </summary>
    /// <param name="onsetsS">Where each upstroke starts.</param>
    public static double[] Render(double[] onsetsS, double rateHz, int count, SlowNoise breathing, SeededRandom random)
    {
        var pulse = new double[count];
        for (int beat = 0; beat < onsetsS.Length; beat++)
        {
            double onset = onsetsS[beat], stroke = 1 + 0.04 * breathing.At(onset) + random.Normal(0, 0.015);
            double stretch = Math.Sqrt(Math.Min(HeartRhythm.IntervalBefore(onsetsS, beat), 1.2) / 0.85);
            Waves.AddSurge(pulse, rateHz, onset, 0.12 * stretch, 0.8 * stroke);
            Waves.AddGaussian(pulse, rateHz, onset + 0.24 * stretch, 0.04 * stretch, 0.07 * stroke);
            Waves.AddGaussian(pulse, rateHz, onset + 0.42 * stretch, 0.06 * stretch, 0.16 * stroke);
        }

        double stored = 0, leak = 1 - Math.Exp(-1 / (RunOffS * rateHz));
        for (int i = 0; i < count; i++)
        {
            stored += leak * (2.2 * pulse[i] - stored);
            pulse[i] += stored - 0.2;
        }

        return pulse;
    }
}
