using System.Collections.Immutable;
using VascNotebooks.Complexity.Measures;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Complexity;

/// <summary>
/// The pulse detector of Udhayakumar et al. (2023), section 2.2.1. The paper does not state the limits on a peak's height and spacing,
/// so those two are the kit's.
/// </summary>
internal sealed class PublishedDetector
{
    private const double SlowestHz = 0.8, FastestHz = 3, SegmentS = 16;
    private const double SmoothingBeats = 0.2, CutoffInHeartRates = 1.5, BaselineBeats = 1.5;
    private const int FilterOrder = 3;
    private const double LeastRelativeHeight = 0.25, LeastSpacingBeats = 0.5;
    private const int HeightReach = 7;

    private readonly Signal ppg, lowPassed, baseline;
    private readonly int sign;
    private readonly double samplesPerBeat;

    public PublishedDetector(Signal ppg, bool isInverted)
    {
        (this.ppg, sign, HeartHz) =
            (ppg, isInverted ? -1 : 1, new PowerSpectrum(ppg, SegmentS, equalWeights: false).PeakHz(SlowestHz, FastestHz));
        samplesPerBeat = ppg.RateHz / HeartHz;
        int reach = (int)(SmoothingBeats * samplesPerBeat / 2);
        Signal smoothed = EachRun(ppg, "smoothed (W1)", run => MovingAverage(Running.Median(run, reach), reach));
        lowPassed = smoothed.LowPass(CutoffInHeartRates * HeartHz, FilterOrder).Rename("low-passed (W2)");
        baseline = EachRun(lowPassed, "baseline", run => MovingAverage(run, (int)(BaselineBeats * samplesPerBeat / 2)));
        Stages = [smoothed, lowPassed, baseline];
    }

    public double HeartHz { get; }

    public ImmutableArray<Signal> Stages { get; }

    /// <summary>The first peak of each stretch only bounds the next one's onset.</summary>
    public IEnumerable<PulseAmplitude> FindPulses()
    {
        foreach (SampleRun run in ppg.Runs())
        {
            List<int> peaks = DropFalsePeaks(FindPeaks(run));
            for (int k = 1; k < peaks.Count; k++)
            {
                int peak = peaks[k], onset = Extreme(peaks[k - 1] + 1, peak, -sign);
                double ac = Math.Abs(ppg[peak] - ppg[onset]);
                string? reason = ac > 0 ? null : "no amplitude";
                yield return new PulseAmplitude(
                    ppg.TimeAt(onset), ppg.TimeAt(peak), ac, ppg[onset], (peak - peaks[k - 1]) / ppg.RateHz, reason);
            }
        }
    }

    private static Signal EachRun(Signal signal, string name, Func<double[], double[]> filter)
    {
        double[] samples = [.. signal.Samples];
        foreach (SampleRun run in signal.Runs())
            filter(samples[run.Start..run.End]).CopyTo(samples, run.Start);
        return signal.WithSamples(samples, name: name);
    }

    // Centred. It shrinks at the ends.
    private static double[] MovingAverage(double[] values, int reach)
    {
        double[] sums = new double[values.Length + 1], means = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
            sums[i + 1] = sums[i] + (values[i] - values[0]);
        for (int i = 0; i < values.Length; i++)
        {
            int from = Math.Max(i - reach, 0), to = Math.Min(i + reach + 1, values.Length);
            means[i] = values[0] + (sums[to] - sums[from]) / (to - from);
        }

        return means;
    }

    // The PPG's highest sample in each stretch where the low-passed wave is above the baseline.
    private List<int> FindPeaks(SampleRun run)
    {
        var peaks = new List<int>();
        for (int i = run.Start; i < run.End; i++)
        {
            int start = i;
            while (i < run.End && sign * (lowPassed[i] - baseline[i]) > 0)
                i++;
            if (i > start && Extreme(start, i, sign) is var peak && peak < run.End - 1)
                peaks.Add(peak);
        }

        return peaks;
    }

    private List<int> DropFalsePeaks(List<int> peaks)
    {
        if (peaks.Count == 0)
            return peaks;
        double[] usual = Running.Median([.. peaks.Select(Height)], HeightReach);
        var kept = new List<int>();
        foreach (int peak in peaks.Where((peak, k) => Height(peak) > LeastRelativeHeight * usual[k]))
        {
            if (kept.Count == 0 || peak - kept[^1] >= Math.Max(LeastSpacingBeats * samplesPerBeat, 2))
                kept.Add(peak);
            else if (Height(peak) > Height(kept[^1]))
                kept[^1] = peak;
        }

        return kept;
    }

    private double Height(int peak) => sign * (ppg[peak] - baseline[peak]);

    private int Extreme(int from, int to, int direction)
    {
        int best = from;
        for (int i = from + 1; i < to; i++)
            best = direction * (ppg[i] - ppg[best]) > 0 ? i : best;
        return best;
    }
}
