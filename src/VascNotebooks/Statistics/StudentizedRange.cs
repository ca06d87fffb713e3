using MathNet.Numerics;

namespace VascNotebooks.Statistics;

/// <summary>
/// The range of k normal values over an independent estimate of their SD. Both integrands are smooth and die away at either end,
/// so the trapezoid rule converges geometrically.
/// </summary>
internal static class StudentizedRange
{
    private const double NormalReach = 8, NormalStep = 0.2, LargestLogStep = 0.07, Negligible = 1e-14;

    /// <summary>The tail of a range this wide is below the smallest double.</summary>
    private const double WidestRange = 55;

    public static double Tail(double q, int groups, double df)
    {
        if (q <= 0)
            return 1;
        double step = Math.Min(LargestLogStep, 0.4 / Math.Sqrt(df)), weights = 0, sum = 0;
        foreach (int direction in (int[])[-1, 1])
        {
            for (int i = Math.Min(direction, 0); ; i += direction)
            {
                double logSd = i * step, sd = Math.Exp(logSd), weight = Math.Exp(df * (logSd - (sd * sd - 1) / 2));
                if (weight <= Negligible * sum)
                    break;
                weights += weight;
                sum += weight * RangeTail(q * sd, groups);
            }
        }

        return Math.Min(1, sum / weights);
    }

    /// <summary>Integrates, over the largest value z, the chance that some other value lies below z − range.</summary>
    private static double RangeTail(double range, int groups)
    {
        if (range > WidestRange)
            return 0;
        double sum = 0;
        for (double z = range / 2 - NormalReach; z < range / 2 + NormalReach; z += NormalStep)
        {
            double below = Tails.Normal(-z), farBelow = Tails.Normal(range - z);

            // aⁿ − bⁿ = (a − b)·Σ aⁱ·bⁿ⁻¹⁻ⁱ, which does not cancel when b is close to a.
            double series = 0, power = 1;
            for (int i = 1; i < groups; i++, power *= below)
                series = series * (below - farBelow) + power;
            sum += Math.Exp(-z * z / 2) * farBelow * series;
        }

        return groups * sum * NormalStep * Constants.InvSqrt2Pi;
    }
}
