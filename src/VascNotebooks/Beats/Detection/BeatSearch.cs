using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

internal interface IDetector
{
    Detected Detect(Polarity polarity);

    /// <summary>The beat that a user has placed at a time. It is asked for after <see cref="Detect"/>.</summary>
    Mark MarkAt(double timeS);
}

internal sealed record Detected(List<Mark> Marks, bool IsInverted, bool IsPolarityInDoubt = false);

/// <param name="Wave">What the detector reads, with its article.</param>
/// <param name="NoiseQuality">A median quality that peaks of noise stay below.</param>
internal sealed record DetectorKind(
    string Wave, double LeastRateHz, double WorkingRateHz, double NoiseQuality, Func<Trace, IDetector> Create);

/// <summary>The steps that R peaks and pulses share.</summary>
internal static class BeatSearch
{
    // Two candidates that are timed this close have found the same wave.
    private const double SameWaveS = 0.08;

    public static Findings Run(Signal signal, BeatOptions options, DetectorKind kind)
    {
        Screening.RequireWaveform(signal, kind, options.Tempo);
        var findings = new Findings();
        using var trace = new Trace(signal, Screening.UsableRuns(signal, options, findings.Spans), kind.WorkingRateHz, options.Tempo);
        IDetector detector = kind.Create(trace);
        (List<Mark> marks, findings.IsInverted, findings.IsPolarityInDoubt) = detector.Detect(options.Polarity);
        foreach (Mark mark in marks)
        {
            if (findings.Marks.Count == 0 || mark.TimeS - findings.Marks[^1].TimeS > SameWaveS / options.Tempo)
                findings.Marks.Add(mark);
        }

        Stretches.RejectNoise(findings.Marks, kind.NoiseQuality);
        Stretches.RejectFaint(findings.Marks);
        Edits.Apply(findings, trace, detector, options.Tempo);
        AddUntrustedSpans(findings, trace, options);
        findings.Marks.RemoveAll(mark => mark.IsSpurious);
        Rhythm.Assign(findings.Marks, findings.Spans, options);
        findings.Warnings.AddRange(Cautions.For(findings, signal, options, kind));
        return findings;
    }

    private static void AddUntrustedSpans(Findings findings, Trace trace, BeatOptions options)
    {
        int first = 0;
        foreach (SampleRun run in trace.SourceRuns)
        {
            double startS = trace.Source.TimeAt(run.Start), endS = trace.Source.TimeAt(run.End);
            int end = findings.Marks.FindIndex(first, mark => mark.TimeS >= endS) is >= 0 and var found ? found : findings.Marks.Count;
            findings.Spans.AddRange(Stretches.Untrusted(findings.Marks[first..end], startS, endS, 2 * options.LongestIntervalS));
            first = end;
        }

        findings.Spans.Sort((earlier, later) => earlier.StartS.CompareTo(later.StartS));
    }
}
