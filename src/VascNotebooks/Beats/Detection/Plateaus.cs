using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>Stretches in which a signal does not change at all: a lead is off, or an amplifier is at its limit.</summary>
internal static class Plateaus
{
    private const double LeastClippedS = 0.5, LeastFlatS = 1;

    // Plateaus that are shorter than a slow beat, and fill this share of the signal, are the baseline of a coarse or noiseless recording.
    private const double BaselineShare = 0.2;

    // A round top that is level only by rounding falls by about four steps within its own half-width.
    private const double ClippedSteps = 8;

    /// <param name="longestBeatS">A longer plateau is always unusable.</param>
    public static List<(SampleRun Run, string Reason)> Find(Signal signal, double longestBeatS)
    {
        List<SampleRun> plateaus = Constant(signal.Span, Math.Max(2, (int)(LeastClippedS * signal.RateHz)));
        if (plateaus.Count == 0)
            return [];
        (double low, double high) = Extremes(signal.Span);
        bool AtLimit(SampleRun run) => low < high && (signal[run.Start] == low || signal[run.Start] == high);
        bool IsBrief(SampleRun run) => run.Length < longestBeatS * signal.RateHz && run.Length < signal.Length;
        if (plateaus.Where(IsBrief).Sum(run => run.Length) > BaselineShare * signal.Length)
            plateaus.RemoveAll(IsBrief);
        return [.. plateaus
            .Where(run => AtLimit(run) || run.Length >= Math.Min(LeastFlatS * signal.RateHz, signal.Length))
            .Select(run => (run, AtLimit(run) && signal[run.Start] != 0 ? Reasons.Clipped : Reasons.Flat))];
    }

    /// <summary>Whether a peak is cut off: level for some samples, with a sharp corner on each side.</summary>
    public static bool IsClippedAt(ReadOnlySpan<double> samples, double peak, int leastLength)
    {
        SampleRun top = Around(samples, (int)Math.Round(peak));
        int before = top.Start - top.Length / 2 - 1, after = top.End + top.Length / 2;
        if (top.Length < Math.Max(leastLength, 3) || before < 0 || after >= samples.Length)
            return false;
        double step = double.MaxValue;
        for (int i = Math.Max(top.Start - 8 * top.Length, 1); i < Math.Min(top.End + 8 * top.Length, samples.Length); i++)
        {
            if (Math.Abs(samples[i] - samples[i - 1]) is > 0 and var change)
                step = Math.Min(step, change);
        }

        double level = samples[top.Start];
        return Math.Min(Math.Abs(samples[before] - level), Math.Abs(samples[after] - level)) > ClippedSteps * step;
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

    private static SampleRun Around(ReadOnlySpan<double> samples, int index)
    {
        int start = index, end = index + 1;
        while (start > 0 && samples[start - 1] == samples[index])
            start--;
        while (end < samples.Length && samples[end] == samples[index])
            end++;
        return new SampleRun(start, end - start);
    }

    private static (double Low, double High) Extremes(ReadOnlySpan<double> samples)
    {
        double low = double.MaxValue, high = double.MinValue;
        foreach (double sample in samples)
            (low, high) = (sample < low ? sample : low, sample > high ? sample : high);
        return (low, high);
    }
}
