using System.Numerics.Tensors;
using VascNotebooks.Numerics;

namespace VascNotebooks.Signals;

/// <summary>Finds runs of sharp spikes that stand far above the heartbeats of a channel.</summary>
internal static class TapBursts
{
    public const int LeastTaps = 3;
    private const int MostTaps = 30;
    private const double LowHz = 12, HighHz = 40, LeastRateHz = 50;

    // A tap is this many times the usual largest swing of a block, which holds at least one heartbeat.
    private const double LeastProminence = 2, BlockS = 1.5;

    // Lesser spikes in a burst are rebounds or heartbeats.
    private const double LeastShareOfBurst = 0.4;
    private const double ShortestStepS = 0.12, LongestStepS = 1.6, Subsample = 0.25;

    /// <summary>The times of the taps in each burst.</summary>
    public static List<double[]> Find(Signal signal)
    {
        if (signal.RateHz < LeastRateHz)
            throw new InputException(Invariant($"'{signal.Name}' is sampled at {signal.RateHz} Hz, and taps need {LeastRateHz} Hz."));
        Signal sharp = signal.BandPass(LowHz, Math.Min(HighHz, 0.4 * signal.RateHz));
        double[] wave = Array.ConvertAll(sharp.Span.ToArray(), value => double.IsNaN(value) ? 0 : value);
        double usual = Finite.Median(wave.Chunk((int)(BlockS * signal.RateHz))
            .Select(block => Math.Abs(TensorPrimitives.MaxMagnitude<double>(block)))
            .Where(swing => swing > 0));
        int reach = (int)Math.Ceiling(ShortestStepS * signal.RateHz);
        List<int> spikes = [.. Enumerable.Range(0, wave.Length)
            .Where(i => Math.Abs(wave[i]) > LeastProminence * usual && Highest(wave, i, reach, Math.Abs) == i)];
        return [.. Runs(spikes, signal.RateHz)
            .SelectMany(run => Runs(Strong(run, wave), signal.RateHz))
            .Where(burst => burst.Count is >= LeastTaps and <= MostTaps)
            .Select(burst => Times(burst, wave, reach / 3, signal))];
    }

    private static List<int> Strong(List<int> run, double[] wave)
    {
        double typical = run.Select(i => Math.Abs(wave[i])).OrderDescending().Take(LeastTaps).Last();
        return run.FindAll(i => Math.Abs(wave[i]) >= LeastShareOfBurst * typical);
    }

    private static List<List<int>> Runs(List<int> spikes, double rateHz)
    {
        var runs = new List<List<int>>();
        foreach (int spike in spikes)
        {
            if (runs.Count == 0 || spike - runs[^1][^1] > LongestStepS * rateHz)
                runs.Add([]);
            runs[^1].Add(spike);
        }

        return runs;
    }

    // All taps of a burst are timed on a lobe of one sign, so that a ringing sensor cannot move some by half a period.
    private static double[] Times(List<int> burst, double[] wave, int reach, Signal signal)
    {
        int sign = burst.Sum(i => wave[i]) < 0 ? -1 : 1;
        return [.. burst.Select(spike =>
        {
            double position = Highest(wave, spike, reach, value => sign * value);
            foreach (double step in new[] { 1, Subsample })
                position += step * Parabola.VertexOffset(At(position - step), At(position), At(position + step));
            return signal.TimeAt(position);
        })];

        double At(double position) => Resampling.Interpolate(wave, position);
    }

    private static int Highest(double[] wave, int around, int reach, Func<double, double> height)
    {
        int first = Math.Max(0, around - reach);
        return Enumerable.Range(first, Math.Min(wave.Length - 1, around + reach) - first + 1).MaxBy(i => height(wave[i]));
    }
}
