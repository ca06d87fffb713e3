using VascNotebooks.Signals;

namespace VascNotebooks.Cycles;

/// <summary>The channels in which heartbeats are sought.</summary>
internal sealed record CycleSignals(Signal? Ecg, Signal? Abp, Signal[] Ppgs)
{
    /// <summary>Those that the user did not ask for. One that is no waveform, such as a monitor's pulse rate, is passed over.</summary>
    public Signal[] Optional { get; init; } = [];

    public Signal[] All => [.. new[] { Ecg, Abp }.OfType<Signal>(), .. Ppgs];

    /// <param name="furtherSites">Channels that count as PPGs whatever their names.</param>
    /// <param name="otherUse">A channel that is no PPG whatever its name.</param>
    public static CycleSignals Pick(Recording recording, CycleOptions options, string[]? furtherSites = null, string? otherUse = null)
    {
        Signal? ecg = recording.FindChannel(ChannelKind.Ecg, options.Ecg), abp = recording.FindChannel(ChannelKind.Abp, options.Abp);
        bool areNamed = !options.Ppgs.IsDefaultOrEmpty;
        IEnumerable<string> names = areNamed ? options.Ppgs : recording.Signals
            .Where(signal => ChannelNames.IsSite(signal) || furtherSites?.Contains(signal.Name) == true)
            .Select(signal => signal.Name)
            .Except([ecg?.Name ?? "", abp?.Name ?? "", otherUse ?? ""]);
        Signal[] ppgs = [.. names.Select(name => recording[name]).DistinctBy(signal => signal.Name)];

        // What the user names as one kind is not recognised as another.
        bool IsTaken(Signal? signal) => Array.Exists(ppgs, ppg => ppg.Name == signal?.Name);
        ecg = options.Ecg is null && (IsTaken(ecg) || ecg?.Name == abp?.Name) ? null : ecg;
        abp = options.Abp is null && (IsTaken(abp) || ecg?.Name == abp?.Name) ? null : abp;
        return new CycleSignals(ecg, abp, ppgs)
        {
            Optional =
                [.. new[] { options.Ecg is null ? ecg : null, options.Abp is null ? abp : null }.OfType<Signal>(), .. areNamed ? [] : ppgs],
        };
    }
}
