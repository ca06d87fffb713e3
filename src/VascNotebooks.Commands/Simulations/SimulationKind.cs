using System.CommandLine;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Simulations;

/// <summary>One kind of <c>simulate</c>. Every subclass in this assembly is found by itself.</summary>
internal abstract class SimulationKind
{
    protected static readonly Option<double?> Duration = Define.Number("--duration", "S", "The recording's length.");
    protected static readonly Option<double?> Rate = Shared.Rate;
    protected static readonly Option<double?> HeartRate = Define.Number("--heart-rate", "BPM", "The mean heart rate.");
    protected static readonly Option<double?> PpgDelay = Define.Number("--ppg-delay", "S", "How late the PPG is recorded.");
    protected static readonly Option<int?> Subjects =
        Define.Integer("--subjects", "N", "A study's number of subjects. Default: the paper's.");

    /// <summary>The verb that analyses it, with <c>-study</c> for a cohort: <c>beta</c>, <c>pain-study</c>.</summary>
    public abstract string Name { get; }

    /// <summary>Those that apply to this kind. Kinds that share an option must share its instance.</summary>
    public abstract IEnumerable<Option> Options { get; }

    /// <summary>A recording or a study.</summary>
    public abstract IReportable Run(VerbCall call);
}
