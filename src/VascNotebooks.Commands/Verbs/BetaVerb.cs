using System.CommandLine;
using VascNotebooks.Stiffness;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class BetaVerb : Verb
{
    private static readonly Option<BetaMethod?> Method =
        Define.Choice<BetaMethod>("--method", "The paper's two steps (default), or a direct fit of the model.");
    private static readonly Option<string?> PpgLag =
        Define.Text("--ppg-lag", "auto|SECONDS", "How late the PPG is behind the pressure. Default: auto.");
    private static readonly Option<double?> MinimumR2 = Define.Number("--min-r2", "R2", "The least R² of an accepted beat. Default: 0.9.");
    private static readonly Option<double?> LowPass = Define.Number("--low-pass", "HZ", "The filter for pressure and PPG. Default: 15.");

    /// <summary>The options that <see cref="Read"/> reads, for any verb that estimates β.</summary>
    public static IEnumerable<Option> EstimateOptions =>
        [Method, PpgLag, MinimumR2, LowPass, Shared.Ecg, Shared.Abp, Shared.Ppg, Shared.EcgPolarity, Shared.PpgPolarity, Shared.KeepDrift];

    public override string Name => "beta";

    public override string Description => "Estimate the arterial stiffness index β of each beat from ECG, pressure and PPG.";

    public override Argument<string> Input => Shared.File;

    public override Batching Batching => Batching.ByRecordings;

    public override IEnumerable<Option> Options => [.. EstimateOptions, Shared.Rate, Shared.From, Shared.To, Shared.Corrections];

    public static BetaOptions Read(VerbCall call)
    {
        var defaults = new BetaOptions();
        return defaults with
        {
            Method = call.Get(Method) ?? defaults.Method,
            PpgLagS = call.Get(PpgLag) is { } lag && !lag.Equals("auto", StringComparison.OrdinalIgnoreCase)
                ? Define.ParseNumber(lag)
                    ?? throw new InputException($"--ppg-lag must be auto or a number of seconds such as 0.04, but is '{lag}'.")
                : null,
            MinimumR2 = call.Get(MinimumR2) ?? defaults.MinimumR2,
            LowPassHz = call.Get(LowPass) ?? defaults.LowPassHz,
            EcgPolarity = call.Get(Shared.EcgPolarity) ?? defaults.EcgPolarity,
            PpgPolarity = call.Get(Shared.PpgPolarity) ?? defaults.PpgPolarity,
            RemoveDrift = !call.Get(Shared.KeepDrift),
            Ecg = call.Get(Shared.Ecg),
            Abp = call.Get(Shared.Abp),
            Ppg = call.Get(Shared.Ppg),
        };
    }

    public override IReportable Run(VerbCall call)
    {
        BetaOptions options = Read(call);
        return Beta.Estimate(call.LoadRecording(), options);
    }
}
