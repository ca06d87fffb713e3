using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Transit.Timing;

namespace VascNotebooks.Transit;

/// <summary>Pulse arrival and transit times at any number of sites, after Di Rienzo et al. (2022).</summary>
public static partial class TransitTimes
{
    private const double LowAoCoverage = 0.8;

    /// <summary>
    /// A row for every R peak. An ECG and either a PPG or an SCG are needed. Without an SCG there is PAT and no PTT; without pressure or
    /// distances, their values are missing.
    /// </summary>
    public static TransitSeries Measure(Recording recording, TransitOptions? options = null) =>
        Measure(recording, options ?? new TransitOptions(), reference: null, baseline: null);

    internal static TransitSeries Measure(Recording recording, TransitOptions options, ScgEnsemble? reference, CycleSeries? baseline)
    {
        TransitChannels channels = TransitChannels.Pick(recording, options.Validated());
        CycleSeries cycles = CardiacCycles.Find(recording, channels.ForCycles, options.ForCycles());
        var ecg = (BeatSeries)cycles.Heartbeats;
        double[] rTimesS = [.. ecg.Beats.Select(beat => beat.TimeS)];
        List<string> warnings = [.. ecg.Warnings, .. cycles.Skipped];
        if (ecg.IsInverted && options.EcgPolarity == Polarity.Auto && rTimesS.Length > 0)
        {
            warnings.Add($"The QRS of '{channels.Ecg.Name}' was timed at a wave that points down, as R does in a reversed lead. If that " +
                "is a deep S or Q wave, PAT and IVCT are about 25 ms off: use --ecg-polarity upright. PTT is the same either way.");
        }

        AorticOpening? opening = channels.Scg is null ? null : new AorticOpening(channels.Scg, rTimesS, options, reference, warnings);
        SiteArrivals[] sites =
            [.. channels.Ppgs.Zip(cycles.PpgChannels, (ppg, channel) => SiteArrivals.Of(ppg.Name, channel, cycles, options, baseline))];
        warnings.AddRange(sites.SelectMany(site => site.Warnings));
        CyclePressure[]? pressures = null;
        if (cycles.PressureChannel is { } abp)
        {
            pressures = options.PublishedPressureWindow ? PublishedPressures.Of(abp, ecg)
                : [.. rTimesS.Select((_, i) => cycles.PressureOf(i)!)];
            warnings.AddRange(CycleWarnings.Pressure(abp, Array.Exists(pressures, pressure => pressure.Reason is null)));
            warnings.AddRange(CycleWarnings.Drift(abp) is { } drift ? [drift] : []);
        }

        ImmutableArray<TransitBeat> beats = [.. rTimesS.Select((_, beat) => Row(ecg, beat, opening, sites, pressures?[beat]))];
        var series = new TransitSeries(recording, channels, options, cycles, beats, [.. sites.Select(site => site.Site)], opening?.Ensemble)
        {
            ParabolaLeadsMs = [.. sites.Select(site => site.LeadsMs)],
        };
        return series with { Warnings = [.. warnings, .. Doubts(series)] };
    }

    private static TransitBeat Row(BeatSeries ecg, int index, AorticOpening? opening, SiteArrivals[] sites, CyclePressure? pressure)
    {
        Beat beat = ecg.Beats[index];
        Reading ivct = opening?.DelaysMs[index] ?? new Reading(double.NaN);
        string? rejection = !beat.Accepted ? $"R peak: {beat.Reason}" : beat.IsEctopic ? "ectopic beat" : null;
        string[] reasons = [.. new[]
            {
                rejection,
                ivct.Reason is null ? null : $"aortic opening: {ivct.Reason}",
                pressure?.Reason is null ? null : $"pressure: {pressure.Reason}",
            }
            .Concat(sites.Select(site => site.PatsMs[index].Reason is { } reason ? $"{site.Site.Name}: {reason}" : null))
            .OfType<string>()];
        bool followsNormalBeat = index > 0 && ecg.Beats[index - 1] is { Accepted: true, IsEctopic: false };
        return new TransitBeat(
            beat.TimeS, followsNormalBeat && ecg.Options.Allows(beat.IntervalS) ? 60 / beat.IntervalS : double.NaN,
            ivct.Value, opening?.Confidences[index] ?? double.NaN, pressure?.SbpMmHg ?? double.NaN, pressure?.DbpMmHg ?? double.NaN,
            [.. sites.Select(site => AtSite(site.PatsMs[index], ivct.Value, site.Site.DistanceCm))],
            rejection is null, reasons.Length == 0 ? null : string.Join("; ", reasons));
    }

    private static SiteBeat AtSite(Reading pat, double ivctMs, double distanceCm)
    {
        double pttMs = pat.Value - ivctMs;
        return new SiteBeat(pat.Value, pttMs, pttMs > 0 ? 10 * distanceCm / pttMs : double.NaN, pat.Reason);
    }

    private static IEnumerable<string> Doubts(TransitSeries series)
    {
        if (series.Channels.Scg is null)
            yield return "There is no SCG channel, so PTT, PWV and IVCT are unavailable. PAT includes the heart's isovolumic contraction.";
        if (series.Sites.IsEmpty)
            yield return "No channel was recognised as a PPG, so there is no arrival time. Name each site with --ppg.";
        if (series.Ensemble is not null && series.AoCoverage < LowAoCoverage)
            yield return Invariant($"Aortic opening was found in only {100 * series.AoCoverage:0} % of the beats.");
        if (Hops.In(series.Beats).ToArray() is [var hop, ..] hops)
        {
            yield return Invariant($"IVCT steps by {hop.StepMs:+0;-0} ms at {hop.TimeS:0.0} s") +
                (hops.Length > 1 ? Invariant($", the first of {hops.Length} such steps") : "") +
                ". Aortic opening may have passed to another wave of the SCG, which moves PTT as much. " +
                "Measure the parts by themselves (--from, --to), and compare their ensemble beats.";
        }

        foreach ((int index, TransitSite site) in series.Sites.Index())
        {
            if (Finite.Quantile(series.Beats.Select(beat => beat.Sites[index].PttMs), 0.05) <= 0)
            {
                yield return $"In many beats the foot at '{site.Name}' comes before aortic opening, and PWV is blank there. " +
                    "Check the wave on the ensemble beat (--ao) and the channels' delays, or use --foot tangent.";
            }
        }
    }
}
