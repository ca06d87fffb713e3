using System.CommandLine;
using VascNotebooks.Complexity;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class PhasesVerb : Verb
{
    private static readonly Option<string?> Stress =
        Define.Text("--positive", "CLASS", "The class of the stressors' spans. Default: stress.");
    private static readonly Option<string[]> Channels =
        Define.Texts("--ppg", "CHANNEL", "A PPG channel; may be repeated. Default: every PPG.");
    private static readonly Option<double?> Baseline = Define.Number("--baseline", "S", "The window before a stressor. Default: 120.");
    private static readonly Option<double?> Window = Define.Number("--window", "S", "Each of a stressor's two windows. Default: 60.");
    private static readonly Option<double?> Recovery = Define.Number("--recovery", "S", "The window after a stressor. Default: 120.");

    public override string Name => "phases";

    public override string Description =>
        "Compare PPG amplitude features before, during and after stressors, with a length-matched control.";

    public override Argument<string> Input => Shared.Study;

    public override IEnumerable<Option> Options =>
        [Stress, Channels, Baseline, Window, Recovery, .. AmplitudesVerb.PulseOptions, .. EntropyVerb.MeasureOptions, Shared.Rate];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new PhaseOptions();
        return StressPhases.Compare(call.LoadStudy(), new PhaseOptions
        {
            StressClass = call.Get(Stress) ?? defaults.StressClass,
            Ppgs = [.. call.Get(Channels) ?? []],
            BaselineS = call.Get(Baseline) ?? defaults.BaselineS,
            StressorS = call.Get(Window) ?? defaults.StressorS,
            RecoveryS = call.Get(Recovery) ?? defaults.RecoveryS,
            Amplitudes = AmplitudesVerb.Read(call, defaults.Amplitudes),
            Entropy = EntropyVerb.Read(call),
        }, call.Progress);
    }
}
