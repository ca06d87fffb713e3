using VascNotebooks.Cycles;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Numerics;

namespace VascNotebooks.Transit.Timing;

/// <summary>The arrival of every beat's pulse at one site, by the foot that was asked for.</summary>
/// <param name="LeadsMs">How far each parabola's foot lies before the default foot. Empty for the other feet.</param>
internal sealed record SiteArrivals(TransitSite Site, Reading[] PatsMs, double[] LeadsMs, string[] Warnings)
{
    /// <summary>
    /// A parabola whose lead differs by this much between two parts of the data measures the trough's shape, not the arrival.
    /// </summary>
    public const double MostLeadChangeMs = 10;

    private const double MostLeadMs = 60, NoisyParabolaMs = 5, LowCoverage = 0.8;
    private const int LeadBeats = 12;

    /// <param name="channel">Null if it is no waveform.</param>
    /// <param name="baseline">The subject's first recording, whose run-up to the foot holds in the others too.</param>
    public static SiteArrivals Of(string name, PulseChannel? channel, CycleSeries cycles, TransitOptions options, CycleSeries? baseline)
    {
        int beats = cycles.Heartbeats.Marks.Count;
        Reading[] patsMs = channel is null ? [.. Enumerable.Repeat(Reading.Missing("not a pulse wave"), beats)] : options.Foot switch
        {
            FootMethod.Tangent => channel.ArrivalsAt([.. channel.Pulses.Marks.Select(pulse => new Reading(pulse.TimeS))]),
            FootMethod.Parabola => channel.ArrivalsAt(PublishedFeet.Find(channel)),
            _ => baseline?.PulseChannels.FirstOrDefault(own => own.Name == name)?.RunUpMs - channel.RunUpMs is { } moreMs and not double.NaN
                ? Array.ConvertAll(channel.ArrivalsMs, arrival => arrival with { Value = arrival.Value + moreMs })
                : channel.ArrivalsMs,
        };
        double[] found = Finite.Values(patsMs.Select(pat => pat.Value));
        var site = new TransitSite(
            name, options.DistancesCm.GetValueOrDefault(name, double.NaN), channel?.Pulses.IsInverted ?? false,
            (double)found.Length / Math.Max(1, beats), Finite.Median(found), channel?.IsPairingAmbiguous ?? false);
        double[] leadsMs = channel is null || options.Foot != FootMethod.Parabola ? []
            : [.. channel.ArrivalsMs.Zip(patsMs, (tracked, parabola) => tracked.Value - parabola.Value)];
        return new SiteArrivals(site, patsMs, leadsMs, channel is null ? [] : [.. Doubts(site, channel, cycles, leadsMs).OfType<string>()]);
    }

    private static IEnumerable<string?> Doubts(TransitSite site, PulseChannel channel, CycleSeries cycles, double[] leadsMs) =>
    [
        .. channel.Pulses.Warnings, CycleWarnings.Unpaired(channel, cycles.Options), CycleWarnings.Drift(channel),
        .. CycleWarnings.Arrival(channel, site.MedianPatMs),
        channel.Link.Pairing is not null && site.Coverage < LowCoverage
            ? Invariant($"Only {100 * site.Coverage:0} % of the beats have a foot in '{site.Name}'.")
            : null,
        Straying(site.Name, leadsMs),
    ];

    private static string? Straying(string site, double[] leadsMs)
    {
        double[] present = Finite.Values(leadsMs), course = Running.Median(present, LeadBeats);
        double leadMs = Finite.Median(present), changeMs = Finite.Max(course) - Finite.Min(course);
        double scatterMs = Finite.RobustSd(present.Zip(course, (own, usual) => own - usual));
        string? fault = leadMs > MostLeadMs
            ? Invariant($"lies {leadMs:0} ms before the upstroke, as when a sensor's high-pass tilts diastole")
            : scatterMs > NoisyParabolaMs ? Invariant($"scatters by {scatterMs:0.#} ms about the upstroke, as on a flat or noisy trough")
            : changeMs > MostLeadChangeMs
                ? Invariant($"moves by {changeMs:0} ms against the upstroke, which passes for a change of arrival")
            : null;
        return fault is null ? null : $"In '{site}' the parabola's foot {fault}. --foot tracked is steadier.";
    }
}
