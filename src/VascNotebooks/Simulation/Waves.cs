namespace VascNotebooks.Simulation;

/// <summary>Adds smooth bumps to samples that start at second 0.</summary>
internal static class Waves
{
    private const double GaussianReach = 6;

    public static void AddGaussian(double[] samples, double rateHz, double centreS, double sdS, double height)
    {
        int last = (int)Math.Min((centreS + GaussianReach * sdS) * rateHz, samples.Length - 1);
        for (int i = (int)Math.Max(Math.Ceiling((centreS - GaussianReach * sdS) * rateHz), 0); i <= last; i++)
        {
            double z = (i / rateHz - centreS) / sdS;
            samples[i] += height * Math.Exp(-0.5 * z * z);
        }
    }

    /// <summary>A skewed bump that is exactly 0 until its onset, and rises from there as the fourth power of time.</summary>
    public static void AddSurge(double[] samples, double rateHz, double onsetS, double riseS, double height)
    {
        int last = (int)Math.Min((onsetS + 7 * riseS) * rateHz, samples.Length - 1);
        for (int i = (int)Math.Max(Math.Ceiling(onsetS * rateHz), 0); i <= last; i++)
        {
            double u = (i / rateHz - onsetS) / riseS, root = u * Math.Exp(1 - u);
            samples[i] += height * root * root * root * root;
        }
    }
}
