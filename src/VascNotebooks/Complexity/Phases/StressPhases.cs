using System.Collections.Immutable;
using VascNotebooks.Complexity.Measures;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Studies;

namespace VascNotebooks.Complexity;

/// <summary>The analysis of Udhayakumar et al. (2023): eight features of the AC amplitude, compared between neighbouring phases.</summary>
public static class StressPhases
{
    private const double TimeSlackS = 0.5;
    private const double MostMissingShare = 0.1;

    /// <summary>Each comparison comes with a control in which all four windows are cut to the shortest one's length.</summary>
    public static PhaseComparison Compare(Study study, PhaseOptions? options = null, IProgress<WorkProgress>? progress = null)
    {
        PhaseOptions settings = (options ?? new PhaseOptions()).Validated();
        Study stressors = study.Where(span => span.Class.Equals(settings.StressClass, StringComparison.OrdinalIgnoreCase));
        if (stressors.Spans.IsEmpty)
        {
            throw new InputException($"'{study.Name}' has no span of class '{settings.StressClass}'. Name the stressors' class with " +
                $"--positive. Its classes are: {string.Join(", ", study.Spans.Select(span => span.Class).Distinct())}.");
        }

        FileWindows[] files = stressors.MapFiles("Measuring phases", (recording, spans) => Measure(recording, spans, settings), progress);
        return new PhaseComparison(
            Provenance.Combine(study.Name, settings, [.. files.SelectMany(file => file.Sources)]),
            settings, [.. files.SelectMany(file => file.Windows)], files.SelectMany(file => file.Warnings));
    }

    private static FileWindows Measure(Recording recording, StudySpan[] spans, PhaseOptions options)
    {
        IEnumerable<Signal> channels = options.Ppgs.IsDefaultOrEmpty
            ? PulseAmplitudes.Wavelengths(recording)
            : options.Ppgs.Select(name => recording[name]).DistinctBy(channel => channel.Name);
        var file = new FileWindows([], [], [.. recording.Warnings.Select(warning => $"{spans[0].File}: {warning}")]);
        foreach (Signal channel in channels)
        {
            AmplitudeSeries amplitudes = PulseAmplitudes.FindIn(recording, channel.Name, options.Amplitudes);
            file.Sources.Add(Provenance.Combine(channel.Name, options, [amplitudes.Provenance]));
            file.Warnings.AddRange(amplitudes.Warnings.Select(warning => $"{spans[0].File}: {warning}"));
            file.Windows.AddRange(
                from span in spans
                from matched in (bool[])[false, true]
                from phase in Enum.GetValues<StressPhase>()
                select Measure(Place(span, channel.Name, phase, matched, options), span, spans, amplitudes, options.Entropy));
        }

        return file;
    }

    private static PhaseWindow Place(StudySpan span, string channel, StressPhase phase, bool matched, PhaseOptions options)
    {
        double Length(double published) => matched ? options.ShortestS : published;
        (double startS, double lengthS) = phase switch
        {
            StressPhase.Baseline => (span.StartS - Length(options.BaselineS), Length(options.BaselineS)),
            StressPhase.Early => (span.StartS, Length(options.StressorS)),
            StressPhase.Late => (span.StartS + options.StressorS, Length(options.StressorS)),
            _ => (span.EndS, Length(options.RecoveryS)),
        };
        return new PhaseWindow(span.Subject, span.Label, channel, phase, matched, startS, startS + lengthS);
    }

    private static PhaseWindow Measure(
        PhaseWindow window, StudySpan span, StudySpan[] all, AmplitudeSeries amplitudes, EntropyOptions options)
    {
        var series = new SeriesMeasures([.. amplitudes.Ac(window.StartS, window.EndS).Samples], options);
        Signal part = amplitudes.Signal.Slice(window.StartS, window.EndS);
        bool inStressor = window.Phase is StressPhase.Early or StressPhase.Late;
        string? reason = part.DurationS < window.EndS - window.StartS - TimeSlackS ? "outside the recording"
            : inStressor && window.EndS > span.EndS + TimeSlackS ? "the stressor is too short"
            : !inStressor && all.Any(other => other.StartS < window.EndS - TimeSlackS && other.EndS > window.StartS + TimeSlackS)
                ? "overlaps a stressor"
            : part.CountMissing() > MostMissingShare * part.Length ? "missing samples"
            : series.Count < SeriesMeasures.LeastForEntropy ? "too few pulses"
            : null;
        return reason is null
            ? window with { Beats = series.Count, Features = [.. PaperFeatures.Of(series)] }
            : window with { Beats = series.Count, Reason = reason };
    }

    private sealed record FileWindows(List<PhaseWindow> Windows, List<Provenance> Sources, List<string> Warnings);
}

/// <param name="Matched">Whether it belongs to the length-matched control.</param>
internal sealed record PhaseWindow(
    string Subject, string Stressor, string Channel, StressPhase Phase, bool Matched, double StartS, double EndS)
{
    public int Beats { get; init; }

    /// <summary>In the order of <see cref="PaperFeatures.Names"/>.</summary>
    public ImmutableArray<double> Features { get; init; } = [.. PaperFeatures.Names.Select(_ => double.NaN)];

    public string? Reason { get; init; }
}
