using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>
/// A pulse rises suddenly out of calm, and all that follows answers that rise. A fall can be as steep, when a sensor's high-pass makes it
/// undershoot, but it comes right after the rise or builds up slowly. So each steep slope counts less the movement just before it.
/// </summary>
internal static class PulsePolarity
{
    /// <summary>A wave with less asymmetry than this has no sign of its own, and is taken as it stands.</summary>
    public const double NoAsymmetry = 0.02;

    /// <summary>With less than this, the user is told of the doubt.</summary>
    public const double LeastClearAsymmetry = 0.035;

    /// <summary>With less than this, other evidence is heard.</summary>
    public const double SureAsymmetry = 0.15;

    private const double BlockS = 2, JustBeforeS = 0.3, SuddenS = 0.12;

    // Where rise and fall are equally sudden, the steeper is the rise.
    private const double SkewnessWeight = 0.12, LargestSkewness = 2;

    /// <summary>
    /// From about −1 to 1, and positive for an upright signal. It is the mean over short blocks, so that a large artefact counts no more
    /// than a clean pulse.
    /// </summary>
    public static double Asymmetry(Trace trace, double[] slope)
    {
        double votes = 0;
        int before = trace.Count(JustBeforeS), count = 0;
        foreach (SampleRun run in trace.Runs.Where(run => run.Length > before))
        {
            long length = run.Length - before, blocks = Math.Max(length / trace.Count(BlockS), 1);
            for (long k = 0; k < blocks; k++, count++)
            {
                ReadOnlySpan<double> block =
                    slope.AsSpan((run.Start + (int)(k * length / blocks))..(run.Start + before + (int)((k + 1) * length / blocks)));
                votes += Suddenness(block, before, trace.Count(SuddenS))
                    + SkewnessWeight * Math.Clamp(Skewness(block), -LargestSkewness, LargestSkewness);
            }
        }

        return votes / Math.Max(count, 1);
    }

    // The most sudden rise less the most sudden fall, as a share of the steepest slope.
    private static double Suddenness(ReadOnlySpan<double> slopes, int before, int sudden)
    {
        double rise = 0, fall = 0, steepest = 0;
        for (int i = before; i < slopes.Length - 1; i++)
        {
            double here = slopes[i], size = Math.Abs(here);
            if (size <= (here > 0 ? rise : fall) || (here - slopes[i - 1]) * here <= 0 || (here - slopes[i + 1]) * here < 0)
                continue;
            Extremes earlier = Extremes.Of(slopes[(i - before)..i]);
            if (here > 0)
                rise = Math.Max(rise, size + Math.Min(earlier.Low, 0) - Math.Max(slopes[i - sudden], 0));
            else
                fall = Math.Max(fall, size - Math.Max(earlier.High, 0) + Math.Min(slopes[i - sudden], 0));
            steepest = Math.Max(steepest, size);
        }

        return steepest > 0 ? (rise - fall) / steepest : 0;
    }

    private static double Skewness(ReadOnlySpan<double> block)
    {
        double mean = 0, squares = 0, cubes = 0;
        foreach (double value in block)
            mean += value;
        mean /= block.Length;
        foreach (double value in block)
        {
            double deviation = value - mean;
            (squares, cubes) = (squares + deviation * deviation, cubes + deviation * deviation * deviation);
        }

        return squares > 0 ? cubes / squares * Math.Sqrt(block.Length / squares) : 0;
    }
}
