namespace VascNotebooks.Signals;

/// <summary>A channel's extremes and mean, in one pass and without a copy. They are NaN if every sample is missing.</summary>
internal readonly record struct SampleSummary(int Missing, double Min, double Max, double Mean)
{
    public static SampleSummary Of(ReadOnlySpan<double> samples)
    {
        double min = double.PositiveInfinity, max = double.NegativeInfinity, sum = 0;
        int present = 0;
        foreach (double sample in samples)
        {
            if (!double.IsNaN(sample))
                (min, max, sum, present) = (double.MinNative(min, sample), double.MaxNative(max, sample), sum + sample, present + 1);
        }

        return present > 0
            ? new(samples.Length - present, min, max, sum / present)
            : new(samples.Length, double.NaN, double.NaN, double.NaN);
    }
}
