using System.CommandLine;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

internal sealed class PainStudyKind : SimulationKind
{
    public override string Name => "pain-study";

    public override IEnumerable<Option> Options => [Subjects, Rate, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new PainStudySimulationOptions();
        return PainStudySimulator.Simulate(defaults with
        {
            Subjects = call.Get(Subjects) ?? defaults.Subjects,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Study;
    }
}
