using System.Numerics.Tensors;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>A signal without its spikes and tones. Its samples are copied only if there is something to take out.</summary>
internal sealed record Repair(Signal Signal, List<double> SpikesS, double[] TonesHz)
{
    // Tones this close are reported as one.
    private const double SameToneHz = 1;
    private const int MostRounds = 3;

    /// <summary>
    /// A strong tone hides spikes, and spikes bias the fit of a tone. So the spikes are sought afresh after each tone is gone.
    /// </summary>
    /// <param name="rateHz">Samples per second of a human heart's time.</param>
    public static Repair Of(Signal signal, List<SampleRun> runs, double rateHz, double lowestToneHz, bool keepsSpikes)
    {
        var tonesHz = new List<double>();
        List<SampleRun> spiky = keepsSpikes ? [] : runs;
        (Signal bridged, List<double> spikes) = WithoutSpikes(signal, spiky, rateHz);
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
            (bridged, spikes) = WithoutSpikes(signal = signal.WithSamples(rest), spiky, rateHz);
            if (spikes.Count == 0)
                break;
        }

        tonesHz.Sort();
        return new Repair(bridged, spikes, [.. tonesHz.Where((hz, i) => i == 0 || hz - tonesHz[i - 1] > SameToneHz)
            .Select(lowest => Math.Round(tonesHz.Where(hz => hz >= lowest && hz - lowest <= SameToneHz).Average(), 1))]);
    }

    private static (Signal Signal, List<double> SpikesS) WithoutSpikes(Signal signal, List<SampleRun> runs, double rateHz)
    {
        double[]? bridged = null;
        var timesS = new List<double>();
        foreach (SampleRun run in runs)
        {
            if (Spikes.Find(signal.Span.Slice(run.Start, run.Length), rateHz) is not [_, ..] spikes)
                continue;
            Spikes.Bridge((bridged ??= signal.Span.ToArray()).AsSpan(run.Start, run.Length), spikes, rateHz);
            timesS.AddRange(spikes.Select(spike => signal.TimeAt(run.Start + (spike.Before + spike.After) / 2.0)));
        }

        return (bridged is null ? signal : signal.WithSamples(bridged), timesS);
    }
}
