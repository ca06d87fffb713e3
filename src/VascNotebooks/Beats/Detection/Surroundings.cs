using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>Tells each candidate what is usual around it.</summary>
internal static class Surroundings
{
    // A block is long enough to hold a beat.
    private const double BlockS = 2;
    private const int LevelBlocks = 4, LevelBeats = 8, ClutterBeats = 3, PeriodBeats = 12;

    // Where the level steps by more than this, a peak with tall beats this close on both sides belongs to the higher level.
    private const double LeastStep = 1.4, FlankS = 1.5;

    // Keeps the clutter of a noiseless signal finite, at 2 % of the beats.
    private const double LeastClutter = -4;

    /// <summary>Before any beat is known, the level comes from the tallest peak of each block.</summary>
    public static void LevelFromBlocks(List<Candidate> candidates, Trace trace)
    {
        var tallest = new List<double>();
        var blocks = new int[candidates.Count];
        for (int i = 0, start = 0, length = trace.Count(BlockS); i < candidates.Count; i++)
        {
            if (i == 0 || candidates[i].Index - start >= length)
            {
                start = candidates[i].Index;
                tallest.Add(double.NegativeInfinity);
            }

            tallest[^1] = Math.Max(tallest[^1], candidates[i].Height);
            blocks[i] = tallest.Count - 1;
        }

        double[] levels = Levels([.. tallest], LevelBlocks).Lower;
        for (int i = 0; i < candidates.Count; i++)
            candidates[i].Level = levels[blocks[i]];
    }

    /// <summary>Level and clutter from an earlier choice of beats.</summary>
    /// <param name="guardS">A peak this close to a beat is part of it, and no clutter.</param>
    public static void HeightsFrom(List<Candidate> beats, List<Candidate> candidates, Trace trace, double guardS)
    {
        (double[] levels, double[] higher) = Levels([.. beats.Select(beat => beat.Height)], LevelBeats);
        int guard = trace.Count(guardS), flank = trace.Count(FlankS);
        double[] clutter = Array.ConvertAll(levels, level => level + LeastClutter);
        int[] nearest = Nearest(beats, candidates);
        for (int i = 0; i < candidates.Count; i++)
        {
            if (Math.Abs(candidates[i].Index - beats[nearest[i]].Index) > guard)
                clutter[nearest[i]] = Math.Max(clutter[nearest[i]], candidates[i].Height);
        }

        clutter = Running.Median(clutter, ClutterBeats);
        for (int i = 0; i < candidates.Count; i++)
        {
            int k = nearest[i];
            bool isHigh = higher[k] - levels[k] > LeastStep && IsFlanked(candidates[i].Index, beats, k, flank, (levels[k] + higher[k]) / 2);
            (candidates[i].Level, candidates[i].Clutter) = (isHigh ? higher[k] : levels[k], clutter[k]);
        }
    }

    /// <summary>The period from the intervals between neighbouring beats that are both trusted. Without any, it stays as it was.</summary>
    public static void PeriodFrom(List<Candidate> beats, List<Candidate> candidates, Predicate<Candidate> isTrusted)
    {
        var ends = new List<Candidate>(beats.Count);
        var intervals = new List<double>(beats.Count);
        for (int k = 1; k < beats.Count; k++)
        {
            if (beats[k].Run != beats[k - 1].Run || !isTrusted(beats[k]) || !isTrusted(beats[k - 1]))
                continue;
            ends.Add(beats[k]);
            intervals.Add(beats[k].Index - beats[k - 1].Index);
        }

        if (ends.Count == 0)
            return;
        double[] periods = Running.Median([.. intervals], PeriodBeats);
        int[] nearest = Nearest(ends, candidates);
        for (int i = 0; i < candidates.Count; i++)
            candidates[i].Period = periods[nearest[i]];
    }

    private static int[] Nearest(List<Candidate> beats, List<Candidate> candidates)
    {
        var nearest = new int[candidates.Count];
        for (int i = 0, k = 0; i < nearest.Length; i++)
        {
            int index = candidates[i].Index;
            while (k + 1 < beats.Count && beats[k + 1].Index - index < index - beats[k].Index)
                k++;
            nearest[i] = k;
        }

        return nearest;
    }

    private static bool IsFlanked(int index, List<Candidate> beats, int nearest, int reach, double height)
    {
        bool before = false, after = false;
        for (int k = Math.Max(nearest - LevelBeats, 0); k < Math.Min(nearest + LevelBeats + 1, beats.Count); k++)
        {
            if (beats[k].Height > height && Math.Abs(beats[k].Index - index) < reach)
                (before, after) = (before || beats[k].Index <= index, after || beats[k].Index >= index);
        }

        return before && after;
    }

    // The medians before and after each height. The lower one follows a drop in gain at once, and ignores a burst of artefact.
    private static (double[] Lower, double[] Higher) Levels(double[] heights, int side)
    {
        double[] lower = Running.Quantile(heights, side, 0, 0.5), higher = Running.Quantile(heights, 0, side, 0.5);
        for (int i = 0; i < lower.Length; i++)
            (lower[i], higher[i]) = (Math.Min(lower[i], higher[i]), Math.Max(lower[i], higher[i]));
        return (lower, higher);
    }
}
