using System.CommandLine;
using VascNotebooks.Complexity;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class FeaturesVerb : Verb
{
    private static readonly Option<double?> Window = Define.Number("--window", "S", "The length of every window. Default: 60.");
    private static readonly Option<double?> Step =
        Define.Number("--step", "S", "From one window's start to the next. Default: its length.");

    private static readonly Option<double?> Quality =
        Define.Number("--min-quality", "SHARE", "Reject a window unless trusted pulses cover this share of it. Default: 0.");

    public override string Name => "features";

    public override string Description => "Measure PPG features in equal windows of a study's labelled spans, or of one recording.";

    public override Argument<string> Input => Shared.FileOrStudy;

    public override Batching Batching => Batching.BySpans;

    public override IEnumerable<Option> Options =>
        [Window, Step, Shared.Ppg, Quality, AmplitudesVerb.Detector, Shared.PpgPolarity, .. EntropyVerb.MeasureOptions, Shared.Rate];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new FeatureOptions();
        var options = new FeatureOptions
        {
            WindowS = call.Get(Window) ?? defaults.WindowS,
            StepS = call.Get(Step),
            Ppg = call.Get(Shared.Ppg),
            MinimumQuality = call.Get(Quality) ?? defaults.MinimumQuality,
            Detector = call.Get(AmplitudesVerb.Detector) ?? defaults.Detector,
            PpgPolarity = call.Get(Shared.PpgPolarity) ?? defaults.PpgPolarity,
            Entropy = EntropyVerb.Read(call),
        }.Validated();
        return call.InputIsStudy
            ? PpgFeatures.Extract(call.LoadStudy(), options, call.Progress)
            : PpgFeatures.Extract(call.LoadRecording(), options, call.Progress);
    }
}
