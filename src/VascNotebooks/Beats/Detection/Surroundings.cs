namespace VascNotebooks.Beats.Detection;

/// <summary>Tells each candidate what is usual around it.</summary>
internal static class Surroundings
{
    private const int SideBlocks = 4;
    private const int SideBeats = 8;

    // Keeps the clutter of a noiseless signal finite: 2 % of the beat.
    private const double LeastLogClutter = -4;

    /// <summary>Before any beat is known, the level comes from the tallest peak of each block that is long enough to hold a beat.</summary>
    public static void FromBlocks(List<Candidate> candidates, int blockLength)
    {
        var tallest = new List<double>();
        var blocks = new int[candidates.Count];
        for (int i = 0, start = 0; i < candidates.Count; i++)
        {
            if (i == 0 || candidates[i].Index - start >= blockLength)
            {
                start = candidates[i].Index;
                tallest.Add(double.NegativeInfinity);
            }

            tallest[^1] = Math.Max(tallest[^1], candidates[i].LogHeight);
            blocks[i] = tallest.Count - 1;
        }

        double[] levels = Level([.. tallest], SideBlocks);
        for (int i = 0; i < candidates.Count; i++)
            candidates[i].LogLevel = levels[blocks[i]];
    }

    /// <summary>Level, clutter and period from a first choice of beats.</summary>
    /// <param name="guard">Peaks within this many samples of a beat are part of it, and no clutter.</param>
    public static void FromBeats(List<Candidate> candidates, List<Candidate> beats, double guard)
    {
        double[] levels = Level([.. beats.Select(beat => beat.LogHeight)], SideBeats);
        double[] clutter = [.. levels.Select(level => level + LeastLogClutter)];
        var nearest = new int[candidates.Count];
        for (int i = 0, k = 0; i < candidates.Count; i++)
        {
            int index = candidates[i].Index;
            while (k + 1 < beats.Count && beats[k + 1].Index - index < index - beats[k].Index)
                k++;
            nearest[i] = k;
            if (Math.Abs(index - beats[k].Index) > guard)
                clutter[k] = Math.Max(clutter[k], candidates[i].LogHeight);
        }

        clutter = Running.Median(clutter, 3);
        double[] periods = Running.Median([.. beats.Skip(1).Select((beat, k) => (double)(beat.Index - beats[k].Index))], SideBeats);
        for (int i = 0; i < candidates.Count; i++)
        {
            (candidates[i].LogLevel, candidates[i].LogClutter) = (levels[nearest[i]], clutter[nearest[i]]);
            candidates[i].Period = periods.Length > 0 ? periods[Math.Min(nearest[i], periods.Length - 1)] : 0;
        }
    }

    // The lower of the medians before and after follows a step in gain at once, and ignores a burst of artefact.
    private static double[] Level(double[] heights, int side) =>
        [.. Running.Quantile(heights, side, 0, 0.5).Zip(Running.Quantile(heights, 0, side, 0.5), Math.Min)];
}
