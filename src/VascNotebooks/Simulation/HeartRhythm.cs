using VascNotebooks.Numerics;

namespace VascNotebooks.Simulation;

internal static class HeartRhythm
{
    /// <summary>R-peak times of a sinus rhythm that varies with breathing, with Mayer waves and from beat to beat.</summary>
    /// <param name="variability">The SD of the interval as a share of its mean, at 70 bpm. It shrinks as the rate rises.</param>
    public static double[] BeatTimes(
        double fromS, double toS, Func<double, double> bpmAt, double variability, SlowNoise breathing, SeededRandom random)
    {
        var mayerWaves = new SlowNoise(0.04, 0.13, random);
        var times = new List<double>();
        for (double time = fromS + random.Uniform(0.3, 0.7); time < toS;)
        {
            times.Add(time);
            double bpm = InputException.ThrowUnlessBetween(bpmAt(time), 20, 250, "The simulated heart rate (bpm)");
            double swing = 0.7 * breathing.At(time) + 0.6 * mayerWaves.At(time) + 0.39 * random.Normal();
            time += 60 / bpm * Math.Exp(variability * Math.Min(1, 70 / bpm) * swing);
        }

        return [.. times];
    }

    /// <summary>The interval that ends at a beat; for the first beat, the one that starts there.</summary>
    public static double IntervalBefore(double[] beatTimesS, int beat) =>
        beatTimesS.Length < 2 ? 1 : beatTimesS[Math.Max(beat, 1)] - beatTimesS[Math.Max(beat, 1) - 1];
}
