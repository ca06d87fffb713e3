using VascNotebooks.Signals;

namespace VascNotebooks.Cycles.Timing;

/// <summary>Cuts short windows from a signal at any times, by band-limited interpolation onto one step.</summary>
internal sealed class WindowCutter
{
    private readonly Signal signal;
    private readonly List<SampleRun> runs;
    private readonly int[] runStarts;
    private readonly double stride;

    public WindowCutter(Signal signal, double stepS)
    {
        (this.signal, runs, stride) = (signal, signal.Runs(), stepS * signal.RateHz);
        runStarts = [.. runs.Select(run => run.Start)];
    }

    /// <summary>Null if the window touches a gap or an end.</summary>
    public double[]? Cut(double startS, int count)
    {
        double first = signal.IndexAt(startS);
        int found = Array.BinarySearch(runStarts, (int)Math.Floor(first)), number = found >= 0 ? found : ~found - 1;
        if (number < 0 || first + (count - 1) * stride > runs[number].End - 1)
            return null;
        ReadOnlySpan<double> samples = signal.Span.Slice(runs[number].Start, runs[number].Length);
        var window = new double[count];
        for (int i = 0; i < count; i++)
            window[i] = Resampling.Interpolate(samples, first - runs[number].Start + i * stride, Math.Max(stride, 1));
        return window;
    }
}
