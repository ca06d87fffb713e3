using System.CommandLine;
using VascNotebooks.Stiffness;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class PainVerb : Verb
{
    private static readonly Option<SpanStatistic?> Statistic =
        Define.Choice<SpanStatistic>("--statistic", "What stands for a span's β. Default: maximum, as published.");

    public override string Name => "pain";

    public override string Description =>
        "Fit the pain scale to a study with the columns level and, optionally, frequency_hz, intensity, sharpness, dullness.";

    public override Argument<string> Input => Shared.Study;

    public override IEnumerable<Option> Options => [Statistic, .. BetaVerb.EstimateOptions, Shared.Rate];

    public override IReportable Run(VerbCall call)
    {
        var options = new PainOptions { Beta = BetaVerb.Read(call) };
        return Pain.Analyse(call.LoadStudy(), options with { Statistic = call.Get(Statistic) ?? options.Statistic }, call.Progress);
    }
}
