using VascNotebooks.Beats;
using VascNotebooks.Numerics;

namespace VascNotebooks.Transit.Timing;

/// <summary>
/// Which pulse each R peak caused. Paired with the wrong beat, arrival time takes on the variation of the R–R interval, so the right delay
/// is the one under which it changes least from beat to beat.
/// </summary>
/// <param name="Pulses">For each beat, the index of its pulse, or −1.</param>
/// <param name="DelayS">The median from R peak to tangent foot; NaN if the pulses do not follow the beats.</param>
/// <param name="RivalDelayS">Another delay that fits about as well; NaN if none does.</param>
internal sealed record Pairing(int[] Pulses, double DelayS, double RivalDelayS)
{
    // A monitor may delay the ECG more than the pulse, so early pulses are tried too. They are never preferred in a tie.
    private const double EarliestS = -0.5, LeastPlausibleS = 0.03, SearchStepS = 0.1;
    private const double MostDeviationS = 0.2, MostStepS = 0.03, FinestStepS = 0.0005;
    private const int LeastPairs = 3;

    // Delays tie when their steps are within this ratio, widened for few pairs by this many standard errors of its logarithm.
    private const double TieRatio = 1.15, TieErrors = 2.5;

    public static Pairing Find(double[] rTimesS, PulseSeries series, double maximumDelayS)
    {
        Pulse[] pulses = [.. series.Pulses];
        double[] feetS = Array.ConvertAll(pulses, pulse => pulse.FootS);
        List<Trial> trials = Trials(rTimesS, pulses, maximumDelayS);
        if (trials.MinBy(trial => trial.StepS) is not { StepS: <= MostStepS } best)
            return new Pairing(Array.ConvertAll(rTimesS, _ => -1), double.NaN, double.NaN);

        double tie = best.StepS * TieRatio * Math.Exp(TieErrors / Math.Sqrt(best.Pairs));
        Trial[] tied = [.. trials.Where(trial => trial.StepS <= tie).OrderBy(t => t.DelayS < LeastPlausibleS)
            .ThenBy(t => Math.Abs(t.DelayS))];
        Trial chosen = tied[0];
        Trial? rival = tied.FirstOrDefault(trial => trial.DelayS >= LeastPlausibleS && chosen.Shares(trial) < 0.5);
        return new Pairing(Assign(rTimesS, feetS, chosen.DelayS), chosen.DelayS, rival?.DelayS ?? double.NaN);
    }

    private static List<Trial> Trials(double[] rTimesS, Pulse[] pulses, double maximumDelayS)
    {
        double[] feetS = [.. pulses.Where(pulse => pulse.Accepted).Select(pulse => pulse.FootS)];
        var trials = new List<Trial>();
        for (double guessS = EarliestS; guessS < maximumDelayS + SearchStepS; guessS += SearchStepS)
        {
            double delayS = Finite.Median(Arrivals(Assign(rTimesS, feetS, guessS)));
            if (!(Math.Abs(delayS - guessS) <= SearchStepS && delayS <= maximumDelayS))
                continue;
            int[] assigned = Assign(rTimesS, feetS, delayS);
            double[] arrivals = Arrivals(assigned);
            var trial = new Trial(assigned, Finite.Median(arrivals), Math.Max(FinestStepS, Neighbours.MedianStep(arrivals)));
            if (trial.Pairs >= LeastPairs && !double.IsNaN(trial.StepS))
                trials.Add(trial);
        }

        // A wrong delay can fit the part of a recording that has one heart rate, and then pairs few of the other pulses.
        int most = trials.Select(trial => trial.Pairs).DefaultIfEmpty().Max();
        return trials.FindAll(trial => trial.Pairs >= most / 2);

        double[] Arrivals(int[] assigned) => [.. assigned.Select((pulse, beat) => pulse < 0 ? double.NaN : feetS[pulse] - rTimesS[beat])];
    }

    // Each pulse goes to the beat that predicts it best, and each beat keeps the best of its pulses.
    private static int[] Assign(double[] rTimesS, double[] feetS, double delayS)
    {
        var pulses = new int[rTimesS.Length];
        Array.Fill(pulses, -1);
        for (int pulse = 0, beat = 0; pulse < feetS.Length && rTimesS.Length > 0; pulse++)
        {
            while (beat + 1 < rTimesS.Length && Miss(beat + 1, pulse) <= Miss(beat, pulse))
                beat++;
            if (Miss(beat, pulse) <= (pulses[beat] < 0 ? MostDeviationS : Miss(beat, pulses[beat])))
                pulses[beat] = pulse;
        }

        return pulses;

        double Miss(int beat, int pulse) => Math.Abs(feetS[pulse] - rTimesS[beat] - delayS);
    }

    /// <param name="StepS">The median change of arrival time from one beat to the next.</param>
    private sealed record Trial(int[] Pulses, double DelayS, double StepS)
    {
        public int Pairs { get; } = Pulses.Count(pulse => pulse >= 0);

        public double Shares(Trial other) =>
            (double)Pulses.Where((pulse, beat) => pulse >= 0 && pulse == other.Pulses[beat]).Count() / Pairs;
    }
}
