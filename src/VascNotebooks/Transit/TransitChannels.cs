using VascNotebooks.Signals;

namespace VascNotebooks.Transit;

/// <summary>The channels that one measurement reads.</summary>
internal sealed record TransitChannels(Signal Ecg, Signal? Scg, Signal? Abp, Signal[] Ppgs)
{
    private static readonly string[] SiteNames = ["ear", "earlobe", "forehead", "fore", "finger", "fingertip", "wrist", "toe", "ankle"];

    public Signal[] All => [.. new[] { Ecg, Scg, Abp }.OfType<Signal>(), .. Ppgs];

    public static TransitChannels Pick(Recording recording, TransitOptions options)
    {
        Signal ecg = recording.Channel(ChannelKind.Ecg, options.Ecg);
        Signal? scg = recording.FindChannel(ChannelKind.Scg, options.Scg), abp = recording.FindChannel(ChannelKind.Abp, options.Abp);
        string[] withDistance = [.. options.DistancesCm.Keys.Select(site => recording[site].Name)];
        IEnumerable<string> names = !options.Ppgs.IsDefaultOrEmpty ? options.Ppgs : recording.Signals
            .Select(signal => signal.Name)
            .Where(name => withDistance.Contains(name) || IsSite(name))
            .Except([ecg.Name, scg?.Name ?? "", abp?.Name ?? ""]);
        Signal[] ppgs = [.. names.Select(name => recording[name]).DistinctBy(signal => signal.Name)];
        if (withDistance.Except(ppgs.Select(ppg => ppg.Name)).FirstOrDefault() is { } unused)
            throw new InputException($"'{unused}' has a distance but is not one of the sites. Add --ppg {unused}, or drop its --distance.");
        return new TransitChannels(ecg, scg, abp, ppgs.Length == 0 && scg is null ? [recording.Channel(ChannelKind.Ppg)] : ppgs);
    }

    private static bool IsSite(string name) =>
        ChannelNames.IsOfKind(name, ChannelKind.Ppg) || SiteNames.Contains(name, StringComparer.OrdinalIgnoreCase);
}
