using System.Collections.Immutable;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Beats;

/// <summary>What R peaks and pulses have in common: a train of beats in one channel.</summary>
public abstract record BeatTrain : AnalysisResult
{
    private protected BeatTrain(Signal signal, BeatOptions options, Findings findings) : base(Provenance.Of(signal.Name, options, signal))
    {
        (Signal, Options, IsInverted, Marks) = (signal, options, findings.IsInverted, findings.Marks);
        UnusableSpans = [.. findings.Spans];
        Coverage = findings.CoverageOf(signal);
        Warnings = findings.Warnings;
    }

    /// <summary>The channel that was searched, with its own sign.</summary>
    public Signal Signal { get; }

    public BeatOptions Options { get; }

    /// <summary>Whether the R waves or pulses point down.</summary>
    public bool IsInverted { get; }

    /// <summary>Gaps, and flat, clipped, faint or noisy stretches, in order of time.</summary>
    public ImmutableArray<UnusableSpan> UnusableSpans { get; }

    /// <summary>The share of the signal's duration, from 0 to 1, that lies outside <see cref="UnusableSpans"/>.</summary>
    public double Coverage { get; }

    /// <summary>60 over the mean interval between neighbouring accepted beats.</summary>
    public double MeanRateBpm => 60 / Finite.Mean(Marks.Select(mark => mark.TrustedIntervalS));

    public override ImmutableArray<Citation> Citations => [];

    internal IReadOnlyList<Mark> Marks { get; }

    /// <summary>
    /// Heart rate in bpm: a cubic spline through 60 / interval, placed at the beat that ends each interval. It is missing across a gap,
    /// a rejected beat or an interval outside the range of <see cref="Options"/>.
    /// </summary>
    public Signal ToSignal(double rateHz = 4)
    {
        Signal rate = Spline.Through(
            Marks.Select(mark => mark.TimeS), Marks.Select(mark => 60 / mark.TrustedIntervalS), rateHz, double.PositiveInfinity, "heart rate", "bpm");
        return IsSimulated ? rate.AsSimulated() : rate;
    }

    public override Summary Summarize() => new()
    {
        ["channel"] = Signal.Name,
        ["beats"] = Marks.Count,
        ["accepted"] = Marks.Count(mark => mark.Accepted),
        ["ectopic"] = Marks.Count(mark => mark.IsEctopic),
        ["polarity"] = IsInverted ? Polarity.Inverted : Polarity.Upright,
        ["coverage"] = Coverage,
        ["mean_hr_bpm"] = MeanRateBpm,
    };
}
