using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles.Timing;

/// <summary>
/// The delay at which one channel's beats follow another's. Paired with the wrong beat, that delay takes on the variation of the rhythm,
/// and two pulses differ in height. So the right one is that under which delay and ratio of heights change least from beat to beat.
/// </summary>
/// <param name="AtS">The time, in the leading channel, around which the delay holds.</param>
/// <param name="RivalDelayS">Another delay that fits about as well; NaN if none does.</param>
internal sealed record Pairing(double DelayS, double AtS, double RivalDelayS)
{
    /// <summary>A pulse belongs to a beat if it lies this close to where the delay puts it.</summary>
    public const double MostDeviationS = 0.2;

    /// <summary>No pulse takes longer from the R peak to a toe.</summary>
    public const double LongestNaturalS = 0.5;

    /// <summary>Devices may have been started this far apart.</summary>
    public const double LongestOffsetS = 65;

    // A monitor may delay the ECG more than the pulse, so early pulses are tried too. They are never preferred in a tie.
    private const double EarliestS = -0.5, SearchStepS = 0.1;
    private const int MostBeats = 360, BeatsInFirstLook = 120, LooksTried = 40;

    // A beat's step is its distance from the usual values of the last beats, which follow by a share of each step. It costs its size
    // up to a limit. A change of the heights' ratio by a tenth counts like one of 5 ms.
    private const double MostStepS = 0.04, MostRatioStep = 0.5, Following = 0.25, SecondsPerLogSize = 0.05;
    private const double LeastSteadyShare = 0.45, LeastStepsShare = 0.6;
    private const int LeastSteps = 2, LeastStepsForOffset = 20;

    // A delay beats another if its cost is lower by this ratio and by this many standard errors. An offset needs far more, as there
    // are many to choose from. Between pulses, the ratio's allowance for an arrival that follows the rhythm is not needed.
    private const double BetterRatio = 1.3, BetterRatioOfPulses = 1.02, OffsetRatio = 1.12, ClearRatio = 1.8;
    private const double BetterErrors = 2.5, LeadingErrors = 1.25, OffsetErrors = 4.5;

    /// <summary>Null if the beats do not follow at any steady delay.</summary>
    /// <param name="latestS">The longest delay that needs no more evidence than any other.</param>
    /// <param name="leastPlausibleS">In a tie, the shortest delay from here on is taken.</param>
    public static Pairing? Find(Train leading, Train following, double latestS, double leastPlausibleS)
    {
        if (Math.Min(leading.Count, following.Count) <= LeastSteps)
            return null;
        var sample = new Sample(leading, following, BestStretch(leading, following));
        List<Trial> trials = sample.Trials(Grid(EarliestS, latestS)).FindAll(trial => trial.DelayS <= latestS);

        // A wrong delay can fit the part of a recording that has one heart rate, and then pairs few of the other pulses.
        int most = trials.Select(trial => trial.Steps).DefaultIfEmpty().Max();
        trials.RemoveAll(trial => trial.Steps < LeastStepsShare * most);
        Trial? best = trials.MinBy(trial => trial.Cost);
        bool isClear = best is { IsSteady: true } && trials.Count > 1
            && trials.TrueForAll(other => other == best || best.Beats(other, ClearRatio, OffsetErrors));
        List<Trial> far = isClear ? [] : FarTrials(sample);
        far.RemoveAll(trial => trials.Exists(trial.IsSameAs));
        double ratio = sample.HasSizes ? BetterRatioOfPulses : BetterRatio;
        Trial? offset = far.MinBy(trial => trial.Cost) is { IsSteady: true } farBest
            && trials.TrueForAll(near => farBest.Beats(near, OffsetRatio * ratio, OffsetErrors)) ? farBest : null;
        if (offset is not null && StandsOut(offset, far))
            return new Pairing(offset.DelayS, sample.MiddleS, double.NaN);
        if (best is not { IsSteady: true })
            return null;

        // In a tie a delay that an artery explains wins. Heights are the firmer evidence, so with them less of a lead is enough.
        double errors = sample.HasSizes ? LeadingErrors : BetterErrors;
        Trial chosen = trials.Where(trial => trial.IsSteady && !best.Beats(trial, ratio, errors))
            .OrderBy(trial => trial.DelayS < leastPlausibleS)
            .ThenBy(trial => Math.Min(Math.Abs(trial.DelayS), sample.HasSizes ? LongestNaturalS : latestS))
            .ThenBy(trial => trial.Cost)
            .First();
        Trial? rival = trials.Find(trial =>
            trial != chosen && trial.IsSteady && trial.DelayS >= leastPlausibleS && !best.Beats(trial, ratio, BetterErrors));
        return new Pairing(chosen.DelayS, sample.MiddleS, (rival ?? offset)?.DelayS ?? double.NaN);
    }

    /// <summary>For two devices, where no delay is more plausible than another. Null unless the rhythm leaves no doubt.</summary>
    public static Pairing? FindOffset(Train leading, Train following)
    {
        if (Math.Min(leading.Count, following.Count) <= LeastSteps)
            return null;
        var sample = new Sample(leading, following, BestStretch(leading, following));
        List<Trial> trials = FarTrials(sample);
        return trials.MinBy(trial => trial.Cost) is { IsSteady: true } best && StandsOut(best, trials)
            ? new Pairing(best.DelayS, sample.MiddleS, double.NaN)
            : null;
    }

    // A rhythm that repeats, as under paced breathing, fits at several offsets, and then none is taken.
    private static bool StandsOut(Trial best, List<Trial> trials) =>
        trials.TrueForAll(other => other == best || best.Beats(other, OffsetRatio, OffsetErrors));

    // Every offset gets a first look on a few beats, and the best of them a trial.
    private static List<Trial> FarTrials(Sample sample)
    {
        Sample few = sample.Middle(BeatsInFirstLook);
        return sample.Trials(Grid(-LongestOffsetS, LongestOffsetS)
            .Select(delayS => (DelayS: delayS, Cost: few.CostAt(delayS)))
            .Where(look => look.Cost >= 0).OrderBy(look => look.Cost).Take(LooksTried).Select(look => look.DelayS))
            .FindAll(trial => trial.Steps >= LeastStepsForOffset);
    }

    private static IEnumerable<double> Grid(double fromS, double toS) =>
        Enumerable.Range(0, (int)Math.Ceiling((toS - fromS) / SearchStepS) + 1).Select(step => fromS + step * SearchStepS);

    // Some minutes are enough, and short enough that no clock drifts far. Those are taken in which most beats have a counterpart.
    private static Range BestStretch(Train leading, Train following)
    {
        int length = Math.Min(MostBeats, leading.Count), count = (leading.Count + length - 1) / length;
        int StartOf(int k) => count == 1 ? 0 : (int)((long)k * (leading.Count - length) / (count - 1));
        int first = Enumerable.Range(0, count).Select(StartOf).MaxBy(start => Math.Min(0.9 * length,
            Train.Nearest(following.TimesS, leading.TimesS[start + length - 1]) - Train.Nearest(following.TimesS, leading.TimesS[start])));
        return first..(first + length);
    }

    private sealed class Sample(Train leading, Train following, Range beats)
    {
        private readonly double[] timesS = leading.TimesS[beats];
        private readonly double[]? sizes = following.LogSizes is null ? null : leading.LogSizes?[beats];
        private readonly double[] scratch = new double[leading.TimesS[beats].Length];
        private double halfIntervalS = double.NaN;

        public double MiddleS => timesS[timesS.Length / 2];

        public bool HasSizes => sizes is not null;

        public Sample Middle(int count)
        {
            int first = beats.Start.Value + Math.Max(timesS.Length - count, 0) / 2;
            return new Sample(leading, following, first..(first + Math.Min(count, timesS.Length)));
        }

        /// <summary>One trial for each delay that some of the guesses lead to.</summary>
        public List<Trial> Trials(IEnumerable<double> guessesS)
        {
            var trials = new List<Trial>();
            foreach (double guessS in guessesS)
            {
                if (trials.Exists(known => known.IsSteady && Math.Abs(known.DelayS - guessS) <= SearchStepS))
                    continue;
                var costs = new double[timesS.Length];
                double delayS = Compare(guessS, costs);
                if (!(Math.Abs(delayS - guessS) <= SearchStepS))
                    continue;
                var trial = new Trial(Compare(delayS, costs), costs);
                if (trial.Steps < LeastSteps || !(Math.Abs(trial.DelayS - delayS) <= SearchStepS)
                    || trials.Exists(known => known.IsSameAs(trial) && known.Cost <= trial.Cost))
                    continue;
                trials.RemoveAll(trial.IsSameAs);
                trials.Add(trial);
            }

            return trials;
        }

        /// <summary>NaN if too few beats overlap at this delay.</summary>
        public double CostAt(double delayS)
        {
            Compare(delayS, scratch);
            (double sum, int count) = (0, 0);
            foreach (double cost in scratch)
                (sum, count) = cost >= 0 ? (sum + cost, count + 1) : (sum, count);
            return count >= LeastStepsForOffset / 2 ? sum / count : double.NaN;
        }

        // Gives each beat the cost of its step from the one before, or NaN where no pulse is near. Returns the mean delay of the pairs.
        private double Compare(double delayS, double[] costs)
        {
            if (double.IsNaN(halfIntervalS))
                halfIntervalS = Finite.Median(timesS.Zip(timesS.Skip(1), (earlier, later) => later - earlier)) / 2;
            double[] others = following.TimesS;
            double sum = 0, usualMiss = double.NaN, usualRatio = 0;
            int pairs = 0;
            for (int i = 0, k = Train.Nearest(others, timesS[0] + delayS); i < timesS.Length; i++)
            {
                double dueS = timesS[i] + delayS;
                while (k + 1 < others.Length && others[k + 1] - dueS < dueS - others[k])
                    k++;
                double miss = Math.Abs(others[k] - dueS) <= halfIntervalS ? others[k] - dueS : double.NaN;
                double ratio = sizes is null ? 0 : following.LogSizes![k] - sizes[i];
                double step = Math.Abs(miss - usualMiss) + SecondsPerLogSize * Math.Abs(ratio - usualRatio);
                bool isPair = Math.Abs(miss) <= MostDeviationS;
                costs[i] = step < MostStepS && isPair ? step : double.IsNaN(step) ? double.NaN : MostStepS;
                if (!isPair)
                    continue;
                (sum, pairs) = (sum + miss, pairs + 1);
                (usualMiss, usualRatio) = pairs == 1 ? (miss, ratio)
                    : (Towards(usualMiss, miss, MostStepS), Towards(usualRatio, ratio, MostRatioStep));
            }

            return delayS + sum / pairs;
        }

        private static double Towards(double usual, double value, double mostStep) =>
            usual + Following * Math.Clamp(value - usual, -mostStep, mostStep);
    }

    /// <param name="Costs">Of each beat's step; NaN where it has none.</param>
    private sealed record Trial(double DelayS, double[] Costs)
    {
        // Costs may differ by this much through rounding, or through breathing that repeats every few beats.
        private const double FinestCostS = 0.0005;

        // A few beats give no standard error to speak of. Among near delays, this ratio decides without one.
        private const double PlainRatio = 2.5;

        public int Steps { get; } = Costs.Count(cost => cost >= 0);

        public double Cost { get; } = Finite.Mean(Costs);

        public bool IsSteady { get; } = Costs.Count(cost => cost < MostStepS) >= LeastSteadyShare * Costs.Count(cost => cost >= 0);

        public bool IsSameAs(Trial other) => Math.Abs(DelayS - other.DelayS) < MostDeviationS;

        public bool Beats(Trial other, double ratio, double errors)
        {
            double[] leads = Finite.Values(other.Costs.Zip(Costs, (theirs, own) => theirs - own));
            double error = leads.Length > LeastSteps ? Finite.Sd(leads) / Math.Sqrt(leads.Length)
                : Finite.Sd(other.Costs) / Math.Sqrt(other.Steps);
            return other.Cost > ratio * Cost + FinestCostS
                && (other.Cost - Cost > errors * error || (errors <= BetterErrors && other.Cost > PlainRatio * (Cost + FinestCostS)));
        }
    }
}
