namespace VascNotebooks.Beats.Detection;

/// <summary>A peak of a detector's feature, which may be a beat.</summary>
internal sealed class Candidate(int index, int run, double height)
{
    /// <summary>Its place in the trace.</summary>
    public int Index { get; set; } = index;

    public int Run { get; } = run;

    public double Height { get; } = height;

    public double LogHeight { get; } = Math.Log(height);

    /// <summary>The logarithm of the height of the beats around it.</summary>
    public double LogLevel { get; set; }

    /// <summary>The logarithm of the height of the tallest peaks between those beats.</summary>
    public double LogClutter { get; set; }

    /// <summary>The usual interval around it, in samples of the trace. Zero while unknown.</summary>
    public double Period { get; set; }

    /// <summary>How much speaks for a beat, on the scale of log odds.</summary>
    public double Evidence { get; set; }

    public double Correlation { get; set; } = double.NaN;

    /// <summary>Samples from <see cref="Index"/> to where the typical beat fits best.</summary>
    public int Shift { get; set; }
}

/// <summary>Chooses, by dynamic programming, the sequence of candidates with the most evidence and the least cost of its intervals.</summary>
/// <param name="Refractory">The shortest interval, in samples.</param>
/// <param name="Shadow">Within this many samples of a far taller beat, a peak is more likely a wave of that beat.</param>
/// <param name="Stiffness">The cost of an interval is this times the squared logarithm of its ratio to the usual one.</param>
internal sealed record BeatPath(double Refractory, double Shadow, double Stiffness)
{
    // Any longer interval costs the same, so that a pause is not filled with noise.
    private const double PauseRatio = 2;
    private const double ShadowCost = 6;
    private const double HarmlessLogRatio = 0.3;

    public double PauseCost { get; } = Stiffness * Math.Pow(Math.Log(PauseRatio), 2);

    public List<Candidate> Through(List<Candidate> all)
    {
        List<Candidate> candidates = all.FindAll(candidate => candidate.Evidence > -PauseCost);
        var scores = new double[candidates.Count];
        int[] previous = new int[candidates.Count], bestUpTo = new int[candidates.Count];
        for (int i = 0; i < candidates.Count; i++)
        {
            Candidate beat = candidates[i];
            double reach = Math.Max(Shadow, PauseRatio * beat.Period), pause = beat.Period > 0 ? PauseCost : 0;
            (double best, int from) = (-pause, -1);
            int j = i - 1;
            for (; j >= 0 && beat.Index - candidates[j].Index < reach; j--)
            {
                if (scores[j] > best && scores[j] - Cost(candidates[j], beat) is var score && score > best)
                    (best, from) = (score, j);
            }

            if (j >= 0 && scores[bestUpTo[j]] - pause > best)
                (best, from) = (scores[bestUpTo[j]] - pause, bestUpTo[j]);
            (scores[i], previous[i]) = (best + beat.Evidence, from);
            bestUpTo[i] = i > 0 && scores[bestUpTo[i - 1]] >= scores[i] ? bestUpTo[i - 1] : i;
        }

        var path = new List<Candidate>();
        for (int i = candidates.Count > 0 ? bestUpTo[^1] : -1; i >= 0; i = previous[i])
            path.Add(candidates[i]);
        path.Reverse();
        return path;
    }

    private double Cost(Candidate first, Candidate second)
    {
        double interval = second.Index - first.Index;
        if (interval < Refractory)
            return double.PositiveInfinity;
        double surprise = second.Period > 0 ? Math.Log(interval / second.Period) : 0;
        double imbalance = interval < Shadow ? Math.Abs(first.LogHeight - second.LogHeight) - HarmlessLogRatio : 0;
        return Stiffness * surprise * surprise + ShadowCost * Math.Max(imbalance, 0);
    }
}
