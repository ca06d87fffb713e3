namespace VascNotebooks.Formats.Binary;

/// <summary>Caps the samples that one load may allocate, so that a false header or a decompression bomb is refused at once.</summary>
internal sealed class SampleBudget(string path, long storedBytes, string remedy = "load a part of it with --from and --to")
{
    /// <summary>Any file may expand to this many samples, however small it is.</summary>
    public const long FreeSamples = 1 << 25;

    /// <summary>Real signals compress to a few samples a byte; the rest leaves room for gaps and flat channels.</summary>
    public const int SamplesPerStoredByte = 64;

    private double taken;

    /// <summary>
    /// Counts samples that are about to be allocated. The count is a double so that no product of header fields overflows.
    /// </summary>
    public void Take(double samples)
    {
        taken += samples;
        double limit = FreeSamples + (double)SamplesPerStoredByte * storedBytes;
        if (!(taken <= limit))
            throw Refusal(Invariant($"would expand from {storedBytes} bytes to {taken:0} samples; the limit is {limit:0}"));
        if (samples > Array.MaxLength || taken * sizeof(double) > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            throw Refusal(Invariant($"has {taken:0} samples or more, which do not fit in memory"));
    }

    /// <summary>An array of missing samples for each length. Nothing is allocated unless all of them fit.</summary>
    public double[][] Allocate(params IReadOnlyList<double> lengths)
    {
        foreach (double length in lengths)
            Take(length);
        return [.. lengths.Select(length =>
        {
            double[] samples = GC.AllocateUninitializedArray<double>((int)length);
            samples.AsSpan().Fill(double.NaN);
            return samples;
        })];
    }

    private InputException Refusal(string cause) => new($"'{path}' {cause}. If it is sound, {remedy}.");
}
