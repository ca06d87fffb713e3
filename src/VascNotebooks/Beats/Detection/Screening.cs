using System.Text.RegularExpressions;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>What is decided about a signal before any beat is sought.</summary>
internal static partial class Screening
{
    private const double ShortestRunS = 0.4;
    private const double LeastRateBpm = 20, MostRateBpm = 260;

    // A rate that is held from beat to beat changes less often than this, and a waveform more often.
    private const double MostChangesPerS = 4.5;

    /// <summary>Refuses a signal that cannot be the waveform, with the likely cause.</summary>
    public static void RequireWaveform(Signal signal, DetectorKind kind, double tempo)
    {
        double leastRateHz = kind.LeastRateHz * tempo;
        bool slow = signal.RateHz < leastRateHz;
        if (RateUnit().IsMatch(signal.Unit) || (ValuesCouldBeRates(signal) && (slow ? signal.RateHz <= 10 : IsStaircase(signal))))
        {
            throw new InputException(
                $"'{signal.Name}' looks like a heart-rate series, not a waveform. Finding beats needs {kind.Wave} as recorded.");
        }

        if (slow)
        {
            throw new InputException(
                Invariant($"'{signal.Name}' is sampled at {signal.RateHz:0.###} Hz, but {kind.Wave} needs {leastRateHz:0.#} Hz. ") +
                "Check the sampling rate (--rate), and that this is the waveform and not a heart-rate series.");
        }
    }

    public static bool ValuesCouldBeRates(Signal signal) =>
        signal.Samples.All(value => !(value is < LeastRateBpm or > MostRateBpm)) && signal.Samples.Any(double.IsFinite);

    /// <summary>The stretches that are present, changing and long enough to hold a beat. The others are added to the spans.</summary>
    public static List<SampleRun> UsableRuns(Signal signal, BeatOptions options, List<UnusableSpan> spans)
    {
        List<(SampleRun Run, string Reason)> bad = [.. Plateaus.Find(signal, options.LongestIntervalS), .. Gaps(signal.Span)];
        bad.Sort((first, second) => first.Run.Start.CompareTo(second.Run.Start));
        var usable = new List<SampleRun>();
        int position = 0;
        foreach ((SampleRun run, string reason) in bad.Append((new SampleRun(signal.Length, 0), "")))
        {
            if (run.Start - position >= ShortestRunS * signal.RateHz / options.Tempo)
                usable.Add(new SampleRun(position, run.Start - position));
            else if (run.Start > position)
                spans.Add(new UnusableSpan(signal.TimeAt(position), signal.TimeAt(run.Start), Reasons.Short));
            if (run.Length > 0)
                spans.Add(new UnusableSpan(signal.TimeAt(run.Start), signal.TimeAt(run.End), reason));
            position = run.End;
        }

        return usable;
    }

    private static List<(SampleRun, string)> Gaps(ReadOnlySpan<double> samples)
    {
        var gaps = new List<(SampleRun, string)>();
        int position = 0;
        foreach (SampleRun run in SampleRun.Find(samples).Append(new SampleRun(samples.Length, 0)))
        {
            if (run.Start > position)
                gaps.Add((new SampleRun(position, run.Start - position), Reasons.Missing));
            position = run.End;
        }

        return gaps;
    }

    // Changes that are few, and each alone, so that a waveform which is mostly flat is not taken for one.
    private static bool IsStaircase(Signal signal)
    {
        int changes = 0, running = 0;
        for (int i = 2; i < signal.Length && changes < MostChangesPerS * signal.DurationS; i++)
        {
            bool changed = Math.Abs(signal[i] - signal[i - 1]) > 0;
            changes += changed ? 1 : 0;
            running += changed && signal[i - 1] != signal[i - 2] ? 1 : 0;
        }

        return changes > 2 && changes < MostChangesPerS * signal.DurationS && running < 0.1 * changes;
    }

    [GeneratedRegex(@"^(bpm|beats? ?(/|per) ?min(ute)?|1?/min)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RateUnit();
}
