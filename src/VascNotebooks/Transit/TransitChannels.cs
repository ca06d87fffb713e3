using VascNotebooks.Cycles;
using VascNotebooks.Signals;

namespace VascNotebooks.Transit;

/// <summary>The channels that one measurement reads.</summary>
internal sealed record TransitChannels(CycleSignals ForCycles, Signal? Scg)
{
    public Signal Ecg => ForCycles.Ecg!;

    public Signal? Abp => ForCycles.Abp;

    public Signal[] Ppgs => ForCycles.Ppgs;

    public Signal[] All => [.. new[] { Ecg, Scg, Abp }.OfType<Signal>(), .. Ppgs];

    public static TransitChannels Pick(Recording recording, TransitOptions options)
    {
        CycleOptions named = options.ForCycles() with { Ecg = recording.Channel(ChannelKind.Ecg, options.Ecg).Name };
        Signal? scg = recording.FindChannel(ChannelKind.Scg, options.Scg);
        string[] withDistance = [.. options.DistancesCm.Keys.Select(site => recording[site].Name)];
        CycleSignals signals = CycleSignals.Pick(recording, named, withDistance, scg?.Name);
        if (withDistance.Except(signals.Ppgs.Select(ppg => ppg.Name)).FirstOrDefault() is { } unused)
            throw new InputException($"'{unused}' has a distance but is not one of the sites. Add --ppg {unused}, or drop its --distance.");
        return new TransitChannels(
            signals.Ppgs.Length == 0 && scg is null ? signals with { Ppgs = [recording.Channel(ChannelKind.Ppg)] } : signals, scg);
    }
}
