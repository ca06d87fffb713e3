using System.Numerics.Tensors;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>
/// Finds where a finger cuff stops to calibrate. It holds the pressure at one level for a beat, then at the next, between the systolic
/// and the diastolic. An artery is that still only at the end of diastole, which is its lowest.
/// </summary>
internal static class CuffPauses
{
    // The pressure is read as means over this time, and the pulse's height as the median range of some blocks around.
    private const double MeanS = 0.04, BlockS = 2;
    private const int HeightBlocks = 4;

    // As shares of the pulse's height: how still a step is, and how far above the diastolic pressure one step of a pause must lie.
    private const double StillShare = 0.04, RaisedShare = 0.2;
    private const double LeastStepS = 0.32, LeastLoneStepS = 0.7, LongestRiserS = 0.2, DiastoleWithinS = 1.6;

    // The cuff cuts into the pulse before a pause, and has not settled by the foot of one that follows at once.
    private const double BeforeS = 0.06, AfterS = 0.16;

    /// <param name="run">With no sample missing.</param>
    /// <param name="sign">−1 for a pressure that is upside down.</param>
    public static List<SampleRun> Find(ReadOnlySpan<double> samples, SampleRun run, double rateHz, int sign)
    {
        int width = Math.Max(1, (int)Math.Round(MeanS * rateHz));
        var means = new double[run.Length / width];
        for (int k = 0; k < means.Length; k++)
            means[k] = sign * TensorPrimitives.Average(samples.Slice(run.Start + k * width, width));
        int Count(double durationS) => (int)Math.Ceiling(durationS * rateHz / width);
        int block = Count(BlockS);
        double[] heights = Running.Median([.. means.Chunk(block).Select(part => Extremes.Of(part).Range)], HeightBlocks);

        var pauses = new List<SampleRun>();
        foreach (List<SampleRun> stairs in Staircases(Steps(means, k => heights[k / block], Count(LeastStepS)), Count(LongestRiserS)))
        {
            int start = stairs[0].Start, end = stairs[^1].End, reach = Count(DiastoleWithinS);
            double diastolic = Math.Max(
                Extremes.Of(means.AsSpan(Math.Max(start - reach, 0)..(start + 1))).Low,
                Extremes.Of(means.AsSpan((end - 1)..Math.Min(end + reach, means.Length))).Low);
            if ((stairs.Count == 1 && end - start < Count(LeastLoneStepS))
                || !stairs.Exists(step => means[step.Start + step.Length / 2] - diastolic > RaisedShare * heights[start / block]))
                continue;
            int first = Math.Max((start - Count(BeforeS)) * width, 0), last = Math.Min((end + Count(AfterS)) * width, run.Length);
            pauses.Add(new SampleRun(run.Start + first, last - first));
        }

        return pauses;
    }

    private static IEnumerable<SampleRun> Steps(double[] means, Func<int, double> heightAt, int leastLength)
    {
        for (int start = 0; start < means.Length; start++)
        {
            double low = means[start], high = low, limit = StillShare * heightAt(start);
            int end = start + 1;
            while (end < means.Length && (high = Math.Max(high, means[end])) - (low = Math.Min(low, means[end])) <= limit)
                end++;
            if (end - start < leastLength)
                continue;
            yield return new SampleRun(start, end - start);
            start = end - 1;
        }
    }

    private static List<List<SampleRun>> Staircases(IEnumerable<SampleRun> steps, int longestRiser)
    {
        var staircases = new List<List<SampleRun>>();
        foreach (SampleRun step in steps)
        {
            if (staircases.Count == 0 || step.Start - staircases[^1][^1].End > longestRiser)
                staircases.Add([]);
            staircases[^1].Add(step);
        }

        return staircases;
    }
}
