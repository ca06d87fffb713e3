using System.Collections.Immutable;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Beats;

public static class RPeaks
{
    /// <summary>
    /// Finds every QRS complex and times its main deflection between samples. Either sign of the ECG gives the same times. A signal
    /// without heartbeats gives none, and a warning with the reason.
    /// </summary>
    public static BeatSeries Find(Signal ecg, BeatOptions? options = null)
    {
        options = (options ?? new BeatOptions()).Validated();
        return new BeatSeries(ecg, options, BeatSearch.Run(ecg, options, QrsDetector.Kind));
    }
}

/// <summary>The R peaks of one ECG channel.</summary>
public sealed record BeatSeries : BeatTrain
{
    internal BeatSeries(Signal ecg, BeatOptions options, Findings findings) : base(ecg, options, findings) =>
        Beats = [.. Marks.Select(m => new Beat(m.TimeS, m.IntervalS, m.Quality, m.Accepted, m.Reason) { IsEctopic = m.IsEctopic })];

    /// <summary>In order of time, rejected ones included.</summary>
    public ImmutableArray<Beat> Beats { get; }

    public override string Methods() => "";

    public override Table ToTable() => Table.Of(Beats)
        .Add("time_s", beat => beat.TimeS)
        .Add("interval_s", beat => beat.IntervalS)
        .Add("hr_bpm", beat => 60 / beat.IntervalS)
        .Add("quality", beat => beat.Quality)
        .Add("ectopic", beat => beat.IsEctopic)
        .Add("accepted", beat => beat.Accepted)
        .Add("reason", beat => beat.Reason)
        .Build();
}
