using System.Numerics.Tensors;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>A signal without its spikes and tones. Its samples are copied only if there is something to take out.</summary>
internal sealed record Repair(Signal Signal, int SpikeCount, double[] TonesHz)
{
    // Tones this close are reported as one.
    private const double SameToneHz = 1;
    private const int MostRounds = 3;

    /// <summary>
    /// A strong tone hides spikes, and spikes bias the fit of a tone. So the spikes are sought afresh after each tone is gone.
    /// </summary>
    /// <param name="rateHz">Samples per second of a human heart's time.</param>
    public static Repair Of(Signal signal, List<SampleRun> runs, double rateHz, double lowestToneHz)
    {
        var tonesHz = new List<double>();
        (Signal bridged, int spikes) = WithoutSpikes(signal, runs, rateHz);
        for (int round = 0; round < MostRounds; round++)
        {
            double[]? rest = null;
            foreach ((SampleRun piece, List<double> found, double[] sum) in runs.SelectMany(run =>
                Tones.Find(bridged, run, rateHz, lowestToneHz)))
            {
                tonesHz.AddRange(found);
                Span<double> samples = (rest ??= signal.Span.ToArray()).AsSpan(piece.Start, piece.Length);
                TensorPrimitives.Subtract(samples, sum, samples);
            }

            if (rest is null)
                break;
            (bridged, spikes) = WithoutSpikes(signal = signal.WithSamples(rest), runs, rateHz);
            if (spikes == 0)
                break;
        }

        tonesHz.Sort();
        return new Repair(bridged, spikes, [.. tonesHz.Where((hz, i) => i == 0 || hz - tonesHz[i - 1] > SameToneHz)
            .Select(lowest => Math.Round(tonesHz.Where(hz => hz >= lowest && hz - lowest <= SameToneHz).Average(), 1))]);
    }

    private static (Signal Signal, int Count) WithoutSpikes(Signal signal, List<SampleRun> runs, double rateHz)
    {
        double[]? bridged = null;
        int count = 0;
        foreach (SampleRun run in runs)
        {
            foreach ((int before, int after) in Spikes.Find(signal.Span.Slice(run.Start, run.Length), rateHz))
            {
                Spikes.Bridge((bridged ??= signal.Span.ToArray()).AsSpan(run.Start, run.Length), before, after);
                count++;
            }
        }

        return (bridged is null ? signal : signal.WithSamples(bridged), count);
    }
}
