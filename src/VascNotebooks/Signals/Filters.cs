namespace VascNotebooks.Signals;

/// <summary>
/// Zero-phase filters. Each stretch between gaps is filtered by itself, forwards and backwards, so the gain at a corner is −6 dB and the
/// effective order is doubled.
/// </summary>
public static class Filters
{
    /// <summary>Butterworth.</summary>
    public static Signal LowPass(this Signal signal, double cutoffHz, int order = 4) =>
        signal.ZeroPhase(FilterDesign.LowPass(cutoffHz, signal.RateHz, order));

    /// <summary>Butterworth.</summary>
    public static Signal HighPass(this Signal signal, double cutoffHz, int order = 2) =>
        signal.ZeroPhase(FilterDesign.HighPass(cutoffHz, signal.RateHz, order));

    /// <summary>Butterworth; the order is that of each slope.</summary>
    public static Signal BandPass(this Signal signal, double lowHz, double highHz, int order = 2) =>
        signal.ZeroPhase(FilterDesign.BandPass(lowHz, highHz, signal.RateHz, order));

    /// <summary>Removes one frequency, such as mains hum.</summary>
    public static Signal Notch(this Signal signal, double frequencyHz, double widthHz = 2) =>
        signal.ZeroPhase(FilterDesign.Notch(frequencyHz, widthHz, signal.RateHz));

    /// <summary>Change per second, by central differences; one-sided beside a gap or an end. A lone sample gives a missing value.</summary>
    public static Signal Derivative(this Signal signal)
    {
        var slopes = new double[signal.Length];
        Array.Fill(slopes, double.NaN);
        foreach (SampleRun run in signal.Runs().Where(run => run.Length > 1))
        {
            for (int i = run.Start; i < run.End; i++)
            {
                int before = Math.Max(i - 1, run.Start), after = Math.Min(i + 1, run.End - 1);
                slopes[i] = (signal[after] - signal[before]) * signal.RateHz / (after - before);
            }
        }

        return signal.WithSamples(slopes, unit: signal.Unit.Length > 0 ? $"{signal.Unit}/s" : "1/s");
    }

    internal static Signal ZeroPhase(this Signal signal, SosFilter filter)
    {
        double[] samples = signal.Span.ToArray();
        foreach (SampleRun run in signal.Runs())
            filter.ZeroPhase(samples.AsSpan(run.Start, run.Length));
        return signal.WithSamples(samples);
    }
}
