using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>Takes spikes and tones out of a signal. Its samples are copied only if there is something to take out.</summary>
internal sealed class Repair
{
    // Tones this close are reported as one.
    private const double SameToneHz = 1;

    private readonly Signal recorded;
    private double[]? repaired;

    /// <param name="rateHz">Samples per second of a human heart's time.</param>
    public Repair(Signal signal, List<SampleRun> runs, double rateHz, double lowestToneHz)
    {
        recorded = signal;
        var tonesHz = new List<double>();
        foreach (SampleRun run in runs)
        {
            BridgeSpikes(run, rateHz);
            foreach (SampleRun piece in Tones.RestlessPieces(Samples, run, rateHz, lowestToneHz))
            {
                if (Tones.Remove(Samples.Slice(piece.Start, piece.Length), rateHz, lowestToneHz) is not var (calm, found))
                    continue;
                tonesHz.AddRange(found);
                calm.CopyTo(Writable(), piece.Start);

                // A strong tone hides spikes.
                BridgeSpikes(piece, rateHz);
            }
        }

        tonesHz.Sort();
        TonesHz = [.. tonesHz.Where((hz, i) => i == 0 || hz - tonesHz[i - 1] > SameToneHz)
            .Select(lowest => Math.Round(tonesHz.Where(hz => hz >= lowest && hz - lowest <= SameToneHz).Average(), 1))];
    }

    public Signal Signal => repaired is null ? recorded : recorded.WithSamples(repaired);

    public int SpikeCount { get; private set; }

    public double[] TonesHz { get; }

    private ReadOnlySpan<double> Samples => repaired ?? recorded.Span;

    private double[] Writable() => repaired ??= recorded.Span.ToArray();

    private void BridgeSpikes(SampleRun run, double rateHz)
    {
        foreach ((int before, int after) in Spikes.Find(Samples.Slice(run.Start, run.Length), rateHz))
        {
            Span<double> samples = Writable().AsSpan(run.Start, run.Length);
            for (int i = before + 1; i < after; i++)
                samples[i] = double.Lerp(samples[before], samples[after], (double)(i - before) / (after - before));
            SpikeCount++;
        }
    }
}
