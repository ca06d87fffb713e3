using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

internal interface IDetector
{
    (List<Mark> Marks, bool IsInverted) Detect(Polarity polarity);

    /// <summary>The beat that a user has placed at a time.</summary>
    Mark MarkAt(double timeS, bool isInverted);
}

/// <param name="Wave">What the detector reads, with its article.</param>
internal sealed record DetectorKind(string Wave, double LeastRateHz, double WorkingRateHz, Func<Trace, IDetector> Create);

/// <summary>The steps that R peaks and pulses share.</summary>
internal static class BeatSearch
{
    public static Findings Run(Signal signal, BeatOptions options, DetectorKind kind)
    {
        if (signal.RateHz < kind.LeastRateHz * options.Tempo)
            throw new InputException(Invariant($"'{signal.Name}' is sampled at {signal.RateHz} Hz, too slowly for {kind.Wave}. Check --rate."));
        var findings = new Findings();
        List<SampleRun> usable = signal.Runs().FindAll(run => run.Length > 0.4 * signal.RateHz);
        var trace = new Trace(signal, usable, kind.WorkingRateHz, options.Tempo);
        (findings.Marks, findings.IsInverted) = kind.Create(trace).Detect(options.Polarity);
        if (findings.Marks.Count(mark => mark.IsConvincing) <= 0.15 * findings.Marks.Count)
        {
            findings.Marks = [];
            findings.Warnings.Add($"No beats were found in '{signal.Name}': it is flat or noise.");
        }

        for (int i = 1; i < findings.Marks.Count; i++)
        {
            Mark first = findings.Marks[i - 1], second = findings.Marks[i];
            if (!signal.Span[signal.FirstIndexFrom(first.TimeS)..signal.FirstIndexFrom(Math.Max(first.TimeS, second.TimeS))].Contains(double.NaN))
                second.IntervalS = second.TimeS - first.TimeS;
            if (first.Accepted && second.Accepted && options.Allows(second.IntervalS))
                second.TrustedIntervalS = second.IntervalS;
        }

        return findings;
    }
}
