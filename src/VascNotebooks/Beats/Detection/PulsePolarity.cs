namespace VascNotebooks.Beats.Detection;

/// <summary>A pulse rises faster than it falls, so its slope is skewed upwards.</summary>
internal static class PulsePolarity
{
    /// <summary>A wave with less asymmetry than this has no sign of its own, and is taken as it stands.</summary>
    public const double NoAsymmetry = 0.04;

    /// <summary>With less than this, the user is told of the doubt.</summary>
    public const double LeastClearAsymmetry = 0.08;

    private const double BlockS = 4, LargestVote = 2;

    // Where rise and fall are alike, narrow peaks on a broad base decide.
    private const double WaveWeight = 0.15;

    /// <summary>
    /// Positive for an upright signal. It is the mean over short blocks, so that a large artefact counts no more than a clean pulse.
    /// </summary>
    public static double Asymmetry(Trace trace, double[] slope)
    {
        double votes = 0;
        int blockLength = trace.Count(BlockS);
        foreach (var run in trace.Runs)
        {
            for (int start = run.Start; start < run.End; start += blockLength)
            {
                int length = Math.Min(blockLength, run.End - start);
                double vote = Skewness(slope.AsSpan(start, length)) + WaveWeight * Skewness(trace.Values.AsSpan(start, length));
                votes += length * Math.Clamp(vote, -LargestVote, LargestVote);
            }
        }

        return votes / Math.Max(trace.Runs.Sum(run => run.Length), 1);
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
