using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Complexity;

/// <summary>Which detector finds the pulses.</summary>
public enum PulseMethod
{
    /// <summary><see cref="Pulses.Find"/>.</summary>
    Default,

    /// <summary>
    /// That of Udhayakumar et al. (2023). It assumes one heart rate from 48 to 180 bpm, and does not judge a pulse's shape.
    /// </summary>
    Published,
}

public sealed record AmplitudeOptions
{
    public PulseMethod Detector { get; init; } = PulseMethod.Default;

    public Polarity Polarity { get; init; } = Polarity.Auto;

    /// <summary>An amplitude this many robust SDs from the median of the 61 around it is an outlier. Infinity keeps them all.</summary>
    public double OutlierSds { get; init; } = 3;

    internal string Describe() =>
        (Detector == PulseMethod.Published
            ? "Pulses were found as in Udhayakumar et al. (2023), and the AC amplitude was |peak − onset|. "
            : "Pulses were found by their upstrokes, and the AC amplitude was the height from trough to peak. ") +
        (double.IsFinite(OutlierSds)
            ? Invariant($"Amplitudes more than {OutlierSds} robust SDs from the median of the 61 around them were left out.")
            : "No amplitude was left out as an outlier.");
}

/// <summary>The AC and DC amplitude of each pulse of a PPG.</summary>
public static class PulseAmplitudes
{
    private const int OutlierReach = 30;

    // In a steady series the robust SD can be 0, and rounding alone would make outliers.
    private const double LeastRelativeSd = 0.01;
    private const double TroughReachS = 0.15;
    private const double MostDoubtfulShare = 0.1;

    public static AmplitudeSeries Find(Signal ppg, AmplitudeOptions? options = null) =>
        FindIn(new Recording(ppg), ppg.Name, options ?? new AmplitudeOptions());

    /// <summary>A series for each wavelength: every channel that is recognised as a PPG. An ECG helps to find them.</summary>
    public static ImmutableArray<AmplitudeSeries> FindAll(Recording recording, AmplitudeOptions? options = null) =>
        [.. Wavelengths(recording).Select(ppg => FindIn(recording, ppg.Name, options ?? new AmplitudeOptions()))];

    /// <summary>With the help of the recording's other channels.</summary>
    internal static AmplitudeSeries FindIn(Recording recording, string channel, AmplitudeOptions options)
    {
        PulseSeries found = CardiacCycles.PulsesOfPpg(recording, channel, new CycleOptions { PpgPolarity = options.Polarity });
        AmplitudeSeries series = Of(found, options);
        return GainSteps.Warning(found) is { } step ? series with { Warnings = [.. series.Warnings, step] } : series;
    }

    internal static ImmutableArray<Signal> Wavelengths(Recording recording) =>
        recording.Channels(ChannelKind.Ppg) is { IsEmpty: false } channels ? channels : [recording.Channel(ChannelKind.Ppg)];

    /// <summary>The published detector finds pulses in anything, so it runs only if the default one has found some.</summary>
    internal static AmplitudeSeries Of(PulseSeries found, AmplitudeOptions options)
    {
        if (!(options.OutlierSds > 0))
            throw new InputException(Invariant($"The outlier limit (--outlier-sds) must be above 0, but is {options.OutlierSds}."));
        if (options.Detector == PulseMethod.Default || found.Pulses.IsEmpty)
            return new AmplitudeSeries(found, options, MarkOutliers([.. found.Pulses.Select(pulse => Convert(pulse, found))], options));

        var detector = new PublishedDetector(found.Signal, found.IsInverted);
        PulseAmplitude[] pulses = MarkOutliers([.. detector.FindPulses()], options);
        return new AmplitudeSeries(found, options, pulses) { Stages = detector.Stages, Warnings = [.. Doubts(found, detector)] };
    }

    private static IEnumerable<string> Doubts(PulseSeries found, PublishedDetector detector)
    {
        if (1 - found.Coverage > MostDoubtfulShare)
            yield return Invariant(
                $"{100 * (1 - found.Coverage):0} % of '{found.Signal.Name}' is unusable. The published detector does not see that.");
        if (Math.Abs(Math.Log(60 * detector.HeartHz / found.MeanRateBpm)) > Math.Log(1.3))
        {
            yield return Invariant(
                $"The spectral peak of '{found.Signal.Name}' is at {60 * detector.HeartHz:0} bpm, but its pulses come at ") +
                Invariant($"{found.MeanRateBpm:0} bpm, so the published detector's filters are mistuned. Use the default detector.");
        }
    }

    private static PulseAmplitude Convert(Pulse pulse, PulseSeries found)
    {
        Signal ppg = found.Findings.Screened.Repaired;
        double trough = double.NaN;
        for (int i = ppg.FirstIndexFrom(pulse.FootS - TroughReachS); i < ppg.Length && ppg.TimeAt(i - 1) < pulse.FootS; i++)
            trough = found.IsInverted ? double.MaxNumber(trough, ppg[i]) : double.MinNumber(trough, ppg[i]);
        string? reason = pulse.Reason ?? (pulse.Amplitude > 0 ? null : "no amplitude");
        return new PulseAmplitude(pulse.FootS, pulse.PeakS, pulse.Amplitude, trough, pulse.IntervalS, reason);
    }

    private static PulseAmplitude[] MarkOutliers(PulseAmplitude[] pulses, AmplitudeOptions options)
    {
        int[] kept = [.. Enumerable.Range(0, pulses.Length).Where(i => pulses[i].Accepted)];
        if (kept.Length == 0)
            return pulses;
        double[] ac = Array.ConvertAll(kept, i => pulses[i].Ac), medians = Running.Median(ac, OutlierReach);
        double[] deviations = [.. ac.Zip(medians, (value, median) => Math.Abs(value - median))],
            mads = Running.Median(deviations, OutlierReach);
        for (int k = 0; k < kept.Length; k++)
        {
            if (deviations[k] > options.OutlierSds * Math.Max(Finite.SdsPerMad * mads[k], LeastRelativeSd * medians[k]))
                pulses[kept[k]] = pulses[kept[k]] with { Reason = "amplitude outlier" };
        }

        return pulses;
    }
}
