using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Screening;

/// <summary>
/// An amplifier recovers from a spike over tens of milliseconds, with a tail that can be as tall as an R wave. The heart keeps no time with
/// a stimulator, so the median of what follows the spikes is that tail.
/// </summary>
internal static class SpikeTail
{
    private const double LongestS = 0.15;
    private const int LeastSpikes = 5, MostSpikes = 101;

    // A tail is at its largest within this time, and has faded to a share of that by its last third. A paced beat builds up instead.
    private const double PeakWithinS = 0.008, FadedShare = 0.3;

    // Its start is this many times what the signal beneath leaves in a median.
    private const double LeastErrors = 4;

    public static void Subtract(Span<double> samples, List<(int Before, int After)> spikes, double rateHz)
    {
        int length = (int)(LongestS * rateHz), total = samples.Length;
        var sizes = new double[spikes.Count];
        for (int k = 0; k < sizes.Length; k++)
            sizes[k] = SizeOf(samples[spikes[k].Before..(spikes[k].After + 1)]);

        // Spikes that follow each other closely share their tails, which then end at the next.
        int[] rooms = [.. spikes.Select((spike, k) => (k + 1 < spikes.Count ? spikes[k + 1].Before : total) - spike.After)];
        length = spikes.Count < LeastSpikes ? 0 : Math.Min(length, (int)Finite.Median(rooms.Select(room => (double)room)));
        int[] picks = [.. Enumerable.Range(0, spikes.Count).Where(k => rooms[k] >= length && k % (spikes.Count / MostSpikes + 1) == 0)];
        if (length < 3 || picks.Length < LeastSpikes)
            return;

        double[] tail = new double[length], column = new double[picks.Length];
        double error = 0;
        for (int i = 0; i < length; i++)
        {
            for (int k = 0; k < picks.Length; k++)
                column[k] = (samples[spikes[picks[k]].After + i] - samples[spikes[picks[k]].Before]) / sizes[picks[k]];
            tail[i] = Finite.Median(column);
            error = i == 0 ? Finite.RobustSd(column) / Math.Sqrt(picks.Length) : error;
        }

        double peak = tail.Take((int)(PeakWithinS * rateHz) + 1).Max(Math.Abs);
        if (!(peak > LeastErrors * error) || tail.Max(Math.Abs) > peak || tail[(2 * length / 3)..].Max(Math.Abs) > FadedShare * peak)
            return;
        for (int k = 0; k < spikes.Count; k++)
        {
            for (int i = 0; i < Math.Min(length, rooms[k]); i++)
                samples[spikes[k].After + i] -= sizes[k] * tail[i] * Math.Min(3.0 * (length - i) / length, 1);
        }
    }

    // Its area, which unlike its height does not depend on where the samples fall, with the sign of its first large wave.
    private static double SizeOf(ReadOnlySpan<double> spike)
    {
        double area = 0, sign = 0, large = Extremes.Of(spike).Range / 4;
        foreach (double value in spike[1..^1])
        {
            area += Math.Abs(value - spike[0]);
            sign = sign == 0 && Math.Abs(value - spike[0]) > large ? Math.Sign(value - spike[0]) : sign;
        }

        return sign < 0 ? -area : area;
    }
}
