namespace VascNotebooks.Simulation;

internal static class SlowCurve
{
    private const double KnotS = 0.05;

    /// <summary>
    /// Samples a function that holds nothing above about 1 Hz. It is evaluated 20 times a second and joined by a cubic B-spline, which
    /// costs far less than a call per sample and keeps two continuous derivatives even where the function jumps.
    /// </summary>
    public static double[] Sample(Func<double, double> function, double rateHz, int count, double startS = 0)
    {
        double[] knots = [.. Enumerable.Range(-1, (int)(count / rateHz / KnotS) + 5).Select(k => function(startS + k * KnotS))];
        var samples = new double[count];
        double knotsPerSample = 1 / (rateHz * KnotS);
        for (int i = 0; i < count; i++)
        {
            int k = (int)(i * knotsPerSample);
            double u = i * knotsPerSample - k, v = 1 - u;
            samples[i] = (v * v * v * knots[k] + (4 + 3 * u * u * (u - 2)) * knots[k + 1]
                + (4 + 3 * v * v * (v - 2)) * knots[k + 2] + u * u * u * knots[k + 3]) / 6;
        }

        return samples;
    }
}
