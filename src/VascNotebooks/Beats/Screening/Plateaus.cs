using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>Stretches in which a signal does not change at all: a lead is off, or an amplifier is at its limit.</summary>
internal static class Plateaus
{
    private const double LeastClippedS = 0.5, LeastFlatS = 1;

    // Plateaus that are shorter than a slow beat, and fill this share of the signal, are the baseline of a coarse or noiseless recording.
    private const double BaselineShare = 0.2;

    /// <param name="longestBeatS">A longer plateau is always unusable.</param>
    public static List<(SampleRun Run, string Reason)> Find(Signal signal, double longestBeatS)
    {
        List<SampleRun> plateaus = Constant(signal.Span, Math.Max(2, (int)(LeastClippedS * signal.RateHz)));
        if (plateaus.Count == 0)
            return [];
        (double low, double high) = Extremes.Of(signal.Span);
        bool AtLimit(SampleRun run) => low < high && (signal[run.Start] == low || signal[run.Start] == high);
        bool IsBrief(SampleRun run) => run.Length < longestBeatS * signal.RateHz && run.Length < signal.Length;
        if (plateaus.Where(IsBrief).Sum(run => run.Length) > BaselineShare * signal.Length)
            plateaus.RemoveAll(IsBrief);
        return [.. plateaus
            .Where(run => AtLimit(run) || run.Length >= Math.Min(LeastFlatS * signal.RateHz, signal.Length))
            .Select(run => (run, AtLimit(run) && signal[run.Start] != 0 ? Reasons.Clipped : Reasons.Flat))];
    }

    // Every plateau of the least length holds one of the samples that are tried.
    private static List<SampleRun> Constant(ReadOnlySpan<double> samples, int leastLength)
    {
        var plateaus = new List<SampleRun>();
        for (int i = 0; i < samples.Length; i += leastLength)
        {
            SampleRun run = Around(samples, i);
            if (run.Length >= leastLength)
                plateaus.Add(run);
            i = run.End - 1;
        }

        return plateaus;
    }

    /// <summary>The samples around one that all equal it.</summary>
    public static SampleRun Around(ReadOnlySpan<double> samples, int index)
    {
        int start = index, end = index + 1;
        while (start > 0 && samples[start - 1] == samples[index])
            start--;
        while (end < samples.Length && samples[end] == samples[index])
            end++;
        return new SampleRun(start, end - start);
    }
}
