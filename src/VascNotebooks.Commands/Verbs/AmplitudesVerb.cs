using System.CommandLine;
using VascNotebooks.Complexity;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class AmplitudesVerb : Verb
{
    public static readonly Option<PulseMethod?> Detector =
        Define.Choice<PulseMethod>("--detector", "The kit's pulse detector, or the paper's.");

    private static readonly Option<double?> Outliers =
        Define.Number("--outlier-sds", "SDS", "Leave out amplitudes this many robust SDs from those around them. Default: 3.");

    /// <summary>The options that <see cref="Read"/> reads.</summary>
    public static IEnumerable<Option> PulseOptions => [Detector, Shared.PpgPolarity, Outliers];

    public override string Name => "amplitudes";

    public override string Description => "Measure the AC and DC amplitude of each pulse of a PPG.";

    public override Argument<string> Input => Shared.File;

    public override Batching Batching => Batching.ByRecordings;

    public override IEnumerable<Option> Options => [Shared.Ppg, .. PulseOptions, Shared.Rate, Shared.From, Shared.To, Shared.Corrections];

    public static AmplitudeOptions Read(VerbCall call, AmplitudeOptions defaults) => new()
    {
        Detector = call.Get(Detector) ?? defaults.Detector,
        Polarity = call.Get(Shared.PpgPolarity) ?? defaults.Polarity,
        OutlierSds = call.Get(Outliers) ?? defaults.OutlierSds,
    };

    public override IReportable Run(VerbCall call)
    {
        Recording recording = call.LoadRecording();
        string ppg = recording.Channel(ChannelKind.Ppg, call.Get(Shared.Ppg)).Name;
        return PulseAmplitudes.FindIn(recording, ppg, Read(call, new AmplitudeOptions()));
    }
}
