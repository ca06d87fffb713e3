using System.CommandLine;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

internal sealed class ResponseStudyKind : SimulationKind
{
    private static readonly Option<int?> Trials = Define.Integer("--trials", "N", "The trials of each stimulus, per subject. Default: 5.");

    public override string Name => "tf-study";

    public override IEnumerable<Option> Options => [Subjects, Trials, Rate, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new ResponseStudySimulationOptions();
        return ResponseStudySimulator.Simulate(defaults with
        {
            Subjects = call.Get(Subjects) ?? defaults.Subjects,
            Trials = call.Get(Trials) ?? defaults.Trials,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Study;
    }
}
