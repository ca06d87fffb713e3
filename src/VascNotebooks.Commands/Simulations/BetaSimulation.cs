using System.CommandLine;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

internal sealed class BetaSimulation : SimulationKind
{
    private static readonly Option<double?> Beta = Define.Number("--beta", "VALUE", "The true stiffness, per PPG unit.");
    private static readonly Option<double?> PpgDelay = Define.Number("--ppg-delay", "S", "How late the PPG is recorded.");
    private static readonly Option<bool> InvertEcg = Define.Flag("--invert-ecg", "Turn the ECG upside down.");

    public override string Name => "beta";

    public override IEnumerable<Option> Options => [Duration, Rate, HeartRate, Beta, PpgDelay, InvertEcg, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new CardiovascularOptions();
        return CardiovascularSimulator.Simulate(defaults with
        {
            DurationS = call.Get(Duration) ?? defaults.DurationS,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            HeartRateBpm = call.Get(HeartRate) ?? defaults.HeartRateBpm,
            Beta = call.Get(Beta) ?? defaults.Beta,
            PpgDelayS = call.Get(PpgDelay) ?? defaults.PpgDelayS,
            InvertEcg = call.Get(InvertEcg),
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Recording;
    }
}
