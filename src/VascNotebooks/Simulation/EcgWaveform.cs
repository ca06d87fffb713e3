using VascNotebooks.Numerics;

namespace VascNotebooks.Simulation;

internal static class EcgWaveform
{
    /// <summary>
    /// Lead II in mV from second 0: P, Q, R, S and T waves, swayed by breathing, on a wandering baseline, with white noise.
    /// </summary>
    public static double[] Render(double[] beatTimesS, double rateHz, int count, double noiseMv, SlowNoise breathing, SeededRandom random)
    {
        var wander = new SlowNoise(0.02, 0.15, random);
        double[] ecg = SlowCurve.Sample(time => 0.05 * wander.At(time) + 0.03 * breathing.At(time), rateHz, count);
        for (int beat = 0; beat < beatTimesS.Length; beat++)
        {
            double r = beatTimesS[beat], height = 1 + 0.05 * breathing.At(r);
            double stretch = Math.Sqrt(Math.Min(HeartRhythm.IntervalBefore(beatTimesS, beat), 1.3));
            Waves.AddGaussian(ecg, rateHz, r - 0.17 * stretch, 0.022 * stretch, 0.12);
            Waves.AddGaussian(ecg, rateHz, r - 0.03, 0.007, -0.1 * height);
            Waves.AddGaussian(ecg, rateHz, r, 0.009, 1.1 * height);
            Waves.AddGaussian(ecg, rateHz, r + 0.03, 0.007, -0.22 * height);
            Waves.AddGaussian(ecg, rateHz, r + 0.28 * stretch, 0.045 * stretch, 0.3 * height);
        }

        for (int i = 0; i < count; i++)
            ecg[i] += random.Normal(0, noiseMv);
        return ecg;
    }
}
