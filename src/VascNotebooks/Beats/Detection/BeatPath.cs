namespace VascNotebooks.Beats.Detection;

/// <summary>Chooses, by dynamic programming, the sequence of candidates whose evidence most exceeds the cost of its intervals.</summary>
/// <param name="shadowS">At about this distance from a far taller beat or less, a peak is more likely a wave of that beat.</param>
/// <param name="stiffness">An interval costs this times the squared logarithm of its ratio to the usual one.</param>
internal sealed class BeatPath(Trace trace, double shadowS, double stiffness)
{
    // The shortest interval is a share of the usual one within these limits, so that a heart above the set range is still followed.
    private const double LeastRefractoryS = 0.16, MostRefractoryS = 0.23, RefractoryShare = 0.7;

    // Any interval longer than this many usual ones costs the same, so that a pause is not filled with noise.
    private const double PauseRatio = 2;

    // Missing the usual interval by more than this share costs a little extra: in doubt, the peak that is on time wins.
    private const double OnTimeShare = 0.15, OffTimeCost = 0.7;

    // The shadow fades between these multiples of its length. Within it, a pair pays for its closeness, and for
    // unequal heights or a blunter second peak.
    private const double FullShadow = 0.75, NoShadow = 1.25;
    private const double ClosenessCost = 0.5, ImbalanceCost = 6, HarmlessImbalance = 0.4;

    private readonly double shadow = shadowS * trace.RateHz;
    private readonly double leastRefractory = LeastRefractoryS * trace.RateHz, mostRefractory = MostRefractoryS * trace.RateHz;

    /// <summary>No candidate with less evidence can be on the best path.</summary>
    public double LeastEvidence => -RhythmCost(PauseRatio);

    public List<Candidate> Through(List<Candidate> all)
    {
        double pauseCost = RhythmCost(PauseRatio);
        List<Candidate> candidates = all.FindAll(candidate => candidate.Evidence > -pauseCost);
        var scores = new double[candidates.Count];
        int[] previous = new int[candidates.Count], bestUpTo = new int[candidates.Count];
        for (int i = 0; i < candidates.Count; i++)
        {
            Candidate beat = candidates[i];
            double reach = Math.Max(NoShadow * shadow, PauseRatio * beat.Period), pause = beat.Period > 0 ? pauseCost : 0;
            (double best, int from) = (beat.Index < reach ? 0 : -pause, -1);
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
        if (interval < Math.Clamp(RefractoryShare * second.Period, leastRefractory, mostRefractory))
            return double.PositiveInfinity;
        double shade = Math.Clamp((NoShadow - interval / shadow) / (NoShadow - FullShadow), 0, 1);
        double imbalance = Math.Max(Math.Abs(first.Height - second.Height), first.Sharpness - second.Sharpness);
        double rhythm = second.Period > 0 && first.Run == second.Run ? RhythmCost(interval / second.Period) : 0;
        return rhythm + shade * (ClosenessCost + ImbalanceCost * Math.Max(imbalance - HarmlessImbalance, 0));
    }

    private double RhythmCost(double ratio)
    {
        double deviation = Math.Log(ratio), squared = deviation * deviation;
        return stiffness * squared + OffTimeCost * squared / (squared + OnTimeShare * OnTimeShare);
    }
}
