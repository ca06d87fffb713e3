using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>A signal averaged down to the rate at which a detector works. Outside its runs it is zero.</summary>
internal sealed class Trace
{
    public Trace(Signal source, List<SampleRun> usable, double leastRateHz, double tempo)
    {
        (Source, SourceRuns) = (source, usable);
        Factor = Math.Max(1, (int)(source.RateHz / tempo / leastRateHz));
        RateHz = source.RateHz / tempo / Factor;
        Values = new double[source.Length / Factor];
        foreach (SampleRun run in usable)
        {
            int start = (run.Start + Factor - 1) / Factor, end = run.End / Factor;
            Runs.Add(new SampleRun(start, end - start));
            Average(source.Span[(start * Factor)..(end * Factor)], Values.AsSpan(start..end));
        }
    }

    public Signal Source { get; }

    /// <summary>The usable stretches of <see cref="Source"/>, one for each of <see cref="Runs"/>.</summary>
    public List<SampleRun> SourceRuns { get; }

    public double[] Values { get; }

    public List<SampleRun> Runs { get; } = [];

    /// <summary>Source samples in each value.</summary>
    public int Factor { get; }

    /// <summary>Values per second of a human heart's time, which is slower than the clock by the options' tempo.</summary>
    public double RateHz { get; }

    public int Count(double durationS) => Math.Max(1, (int)Math.Round(durationS * RateHz));

    public double SourceIndexAt(double index) => index * Factor + (Factor - 1) / 2.0;

    public double TimeAt(double index) => Source.TimeAt(SourceIndexAt(index));

    public double IndexAt(double timeS) => (Source.IndexAt(timeS) - (Factor - 1) / 2.0) / Factor;

    /// <summary>Each run filtered by itself.</summary>
    public double[] Filtered(Kernel kernel)
    {
        var filtered = new double[Values.Length];
        foreach (SampleRun run in Runs)
            kernel.Apply(Values.AsSpan(run.Start, run.Length), filtered.AsSpan(run.Start, run.Length));
        return filtered;
    }

    private void Average(ReadOnlySpan<double> samples, Span<double> means)
    {
        int factor = Factor;
        double scale = 1.0 / factor;
        for (int i = 0; i < means.Length; i++)
        {
            double sum = 0;
            foreach (double sample in samples.Slice(i * factor, factor))
                sum += sample;
            means[i] = sum * scale;
        }
    }
}
