using System.Buffers;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>A signal averaged down to the rate at which a detector works. Its arrays mean nothing outside its runs.</summary>
internal sealed class Trace : IDisposable
{
    // Fresh memory costs as much as a filter does, so arrays are pooled, except those too large to keep.
    private const int LongestPooled = 1 << 20;
    private readonly List<double[]> rented = [];

    public Trace(Signal source, List<SampleRun> usable, double leastRateHz, double tempo)
    {
        (Source, SourceRuns, Tempo) = (source, usable, tempo);
        Factor = Math.Max(1, (int)(source.RateHz / tempo / leastRateHz));
        RateHz = source.RateHz / tempo / Factor;
        Values = NewArray();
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

    public double Tempo { get; }

    /// <summary>Values per second of a human heart's time, which is slower than the clock by the options' tempo.</summary>
    public double RateHz { get; }

    public int Count(double durationS) => Math.Max(1, (int)Math.Round(durationS * RateHz));

    public double SourceIndexAt(double index) => index * Factor + (Factor - 1) / 2.0;

    public double TimeAt(double index) => Source.TimeAt(SourceIndexAt(index));

    public double IndexAt(double timeS) => (Source.IndexAt(timeS) - (Factor - 1) / 2.0) / Factor;

    /// <summary>Room for a value at each index, until the trace is disposed.</summary>
    public double[] NewArray()
    {
        int length = Source.Length / Factor;
        if (length > LongestPooled)
            return new double[length];
        rented.Add(ArrayPool<double>.Shared.Rent(length));
        return rented[^1];
    }

    public void Dispose()
    {
        rented.ForEach(array => ArrayPool<double>.Shared.Return(array));
        rented.Clear();
    }

    public void Negate(double[] values)
    {
        foreach (ref double value in values.AsSpan(0, Source.Length / Factor))
            value = -value;
    }

    /// <summary>Each run filtered by itself.</summary>
    public double[] Filtered(Kernel kernel)
    {
        var filtered = NewArray();
        foreach (SampleRun run in Runs)
            kernel.Apply(Values.AsSpan(run.Start, run.Length), filtered.AsSpan(run.Start, run.Length));
        return filtered;
    }

    /// <summary>The SD of the white noise that would give the second differences around a candidate.</summary>
    public double Roughness(Candidate candidate, double reachS)
    {
        SampleRun run = Runs[candidate.Run];
        int reach = Count(reachS) + 1;
        ReadOnlySpan<double> wave =
            Values.AsSpan(Math.Max(candidate.Index - reach, run.Start)..Math.Min(candidate.Index + reach + 1, run.End));
        double sum = 0;
        for (int i = 2; i < wave.Length; i++)
        {
            double bend = wave[i] - 2 * wave[i - 1] + wave[i - 2];
            sum += bend * bend;
        }

        return Math.Sqrt(sum / (6 * (wave.Length - 2)));
    }

    private void Average(ReadOnlySpan<double> samples, Span<double> means)
    {
        int factor = Factor;
        if (factor == 1)
        {
            samples.CopyTo(means);
            return;
        }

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
