using System.CommandLine;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

internal sealed class PttKind : SimulationKind
{
    private static readonly Option<double?> Ivct = Define.Number("--ivct", "MS", "The mean time from R to aortic opening.");
    private static readonly Option<int?> Shape = Define.Integer("--scg-shape", "N", "The form of the SCG's systolic complex, from 0 to 4.");
    private static readonly Option<bool> InvertScg = Define.Flag("--invert-scg", "Turn the SCG upside down.");

    public override string Name => "ptt";

    public override IEnumerable<Option> Options => [Duration, Rate, HeartRate, Ivct, Shape, InvertScg, PpgDelay, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new TransitSimulationOptions();
        return TransitSimulator.Simulate(defaults with
        {
            DurationS = call.Get(Duration) ?? defaults.DurationS,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            HeartRateBpm = call.Get(HeartRate) ?? defaults.HeartRateBpm,
            IvctMs = call.Get(Ivct) ?? defaults.IvctMs,
            ScgShape = call.Get(Shape) ?? defaults.ScgShape,
            PpgDelayS = call.Get(PpgDelay) ?? defaults.PpgDelayS,
            InvertScg = call.Get(InvertScg),
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Recording;
    }
}

internal sealed class PttStudyKind : SimulationKind
{
    public override string Name => "ptt-study";

    public override IEnumerable<Option> Options => [Subjects, Rate, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new TransitStudySimulationOptions();
        return TransitStudySimulator.Simulate(defaults with
        {
            Subjects = call.Get(Subjects) ?? defaults.Subjects,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Study;
    }
}
