using System.CommandLine;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

internal sealed class BetaKind : SimulationKind
{
    private static readonly Option<double?> Beta = Define.Number("--beta", "VALUE", "The true stiffness, per PPG unit.");
    private static readonly Option<double?> BetaFactor =
        Define.Number("--beta-factor", "X", "A stimulus in the middle third multiplies β by this.");
    private static readonly Option<bool> InvertEcg = Define.Flag("--invert-ecg", "Turn the ECG upside down.");

    public override string Name => "beta";

    public override IEnumerable<Option> Options => [Duration, Rate, HeartRate, Beta, BetaFactor, PpgDelay, InvertEcg, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new CardiovascularSimulationOptions();
        double durationS = call.Get(Duration) ?? defaults.DurationS, rise = (call.Get(BetaFactor) ?? 1) - 1;
        var stimulus = new Marker("stimulus", durationS / 3, durationS / 3);
        Recording recording = CardiovascularSimulator.Simulate(defaults with
        {
            DurationS = durationS,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            HeartRateBpm = call.Get(HeartRate) ?? defaults.HeartRateBpm,
            Beta = call.Get(Beta) ?? defaults.Beta,
            BetaFactorAt = time => 1 + rise * PainStudySimulator.Response(time - stimulus.StartS, stimulus.DurationS),
            PpgDelayS = call.Get(PpgDelay) ?? defaults.PpgDelayS,
            InvertEcg = call.Get(InvertEcg),
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Recording;
        return rise == 0 ? recording : recording with { Events = [stimulus] };
    }
}
