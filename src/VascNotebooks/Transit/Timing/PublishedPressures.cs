using VascNotebooks.Beats;
using VascNotebooks.Cycles;

namespace VascNotebooks.Transit.Timing;

/// <summary>The pressures of Di Rienzo et al.: the extremes from 150 ms before one R peak to 150 ms before the next.</summary>
internal static class PublishedPressures
{
    public static CyclePressure[] Of(PulseChannel channel, BeatSeries ecg)
    {
        var pressures = new Pressures(channel.Signal);
        return [.. ecg.Beats.Select((beat, i) =>
        {
            double fromS = beat.TimeS - Pressures.LeadS, toS = fromS + (i + 1 < ecg.Beats.Length ? ecg.Beats[i + 1].IntervalS : double.NaN);
            string? reason = double.IsNaN(toS) ? "no next R peak" : channel.ReasonBetween(fromS, toS);
            (double sbp, double dbp) = reason is null ? pressures.Between(fromS, toS) : Pressures.None;
            return new CyclePressure(sbp, dbp, double.NaN, reason ?? (double.IsNaN(sbp) ? "no usable pulse" : null));
        })];
    }
}
