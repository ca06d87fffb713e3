using System.CommandLine;
using VascNotebooks.Beats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class BeatsVerb : Verb
{
    private static readonly Option<Polarity?> Sign = Define.Choice<Polarity>("--polarity", "Which way the beats point. Default: auto.");
    private static readonly Option<double?> Slowest = Define.Number("--min-bpm", "BPM", "The lowest plausible heart rate. Default: 30.");
    private static readonly Option<double?> Fastest = Define.Number("--max-bpm", "BPM", "The highest plausible heart rate. Default: 220.");

    // In order of preference when no channel is named.
    private static readonly (ChannelKind Kind, Option<string?> Option)[] Kinds =
        [(ChannelKind.Ecg, Shared.Ecg), (ChannelKind.Ppg, Shared.Ppg), (ChannelKind.Abp, Shared.Abp)];

    public override string Name => "beats";

    public override string Description => "Find an ECG's R peaks, or a PPG's or pressure's pulses, with heart rate and variability.";

    public override Argument<string> Input => Shared.File;

    public override Batching Batching => Batching.ByRecordings;

    public override IEnumerable<Option> Options =>
        [Shared.Ecg, Shared.Ppg, Shared.Abp, Sign, Slowest, Fastest, Shared.Rate, Shared.From, Shared.To, Shared.Corrections];

    public override IReportable Run(VerbCall call)
    {
        var named = Array.FindAll(Kinds, kind => call.Has(kind.Option));
        if (named.Length > 1)
            throw new InputException($"Give one channel, not {string.Join(" and ", named.Select(kind => kind.Option.Name))}.");
        var defaults = new BeatOptions();
        var options = new BeatOptions
        {
            Polarity = call.Get(Sign) ?? defaults.Polarity,
            MinimumBpm = call.Get(Slowest) ?? defaults.MinimumBpm,
            MaximumBpm = call.Get(Fastest) ?? defaults.MaximumBpm,
        };

        Recording recording = call.LoadRecording();
        foreach ((ChannelKind kind, Option<string?> option) in named.Length > 0 ? named : Kinds)
        {
            if (recording.FindChannel(kind, call.Get(option)) is not { } signal)
                continue;
            string source =
                recording.Name.EndsWith(signal.Name, StringComparison.Ordinal) ? recording.Name : $"{recording.Name}, {signal.Name}";
            return kind == ChannelKind.Ecg ? RPeaks.FindIn(signal, options, source) : Pulses.FindIn(signal, options, source);
        }

        throw new InputException(
            $"'{recording.Name}' has no channel that is recognised as an ECG, PPG or pressure waveform. Its channels are: " +
            $"{string.Join(", ", recording.Signals.Select(signal => signal.Name))}. Name one with --ecg, --ppg or --abp. " +
            "A heart-rate series will not do.");
    }
}
