using System.CommandLine;
using VascNotebooks.Simulation;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

internal sealed class StressStudyKind : SimulationKind
{
    private static readonly Option<int?> Wavelengths =
        Define.Integer("--wavelengths", "N", "The first of green, blue, IR and red. Default: 4.");
    private static readonly Option<double?> Effect =
        Define.Number("--effect", "SCALE", "Scales the stress response; 0 for none. Default: 1.");

    public override string Name => "stress-study";

    public override IEnumerable<Option> Options => [Subjects, Rate, Wavelengths, Effect, Shared.Seed];

    public override IReportable Run(VerbCall call)
    {
        var defaults = new StressStudySimulationOptions();
        return StressStudySimulator.Simulate(new()
        {
            Subjects = call.Get(Subjects) ?? defaults.Subjects,
            RateHz = call.Get(Rate) ?? defaults.RateHz,
            Wavelengths = call.Get(Wavelengths) ?? defaults.Wavelengths,
            Effect = call.Get(Effect) ?? defaults.Effect,
            Seed = call.Get(Shared.Seed) ?? defaults.Seed,
        }).Study;
    }
}
