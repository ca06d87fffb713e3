using System.CommandLine;
using VascNotebooks.Commands.Simulations;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Commands.Verbs;

internal sealed class SimulateVerb : Verb
{
    private const string DefaultKind = "beta";
    private static readonly SimulationKind[] Kinds =
        [.. Subclasses.CreateAll<SimulationKind>().OrderBy(kind => kind.Name, StringComparer.Ordinal)];

    private static readonly Option<string[]> Sensor = Define.Texts(
        "--sensor", "FAULT", "What the sensors do, such as high-pass=0.5 or spikes=5,size=10,from=15,to=35; repeat it.");

    public override string Name => "simulate";

    public override string Description => "Make a simulated recording or study, labelled as simulated.";

    public override Argument<string> Input => Define.Input(
        "KIND", $"One of {KindNames}. Default: {DefaultKind}. With --sensor, a recording or study to disturb will do.", optional: true);

    public override IEnumerable<Option> Options => Kinds.SelectMany(kind => kind.Options).Distinct().Append(Sensor);

    public override IReadOnlyList<string> OutEndings => [.. base.OutEndings, ".csv.gz", ".edf"];

    public override string OutHelp =>
        "Write a recording (.csv, .parquet, .edf), a study (.csv, with its recordings beside it) or a report (.html).";

    private static string KindNames => string.Join(", ", Kinds.Select(kind => kind.Name));

    public override IReportable Run(VerbCall call)
    {
        SensorFault[] faults = [.. (call.Get(Sensor) ?? []).Select(SensorFault.Parse)];
        return Undisturbed(call, faults.Length > 0) switch
        {
            Recording recording when faults.Length > 0 => SensorChain.Apply(recording, faults),
            Study study when faults.Length > 0 => SensorChain.Apply(study, faults),
            var result => result,
        };
    }

    public override void Save(IReportable result, string path, VerbCall call)
    {
        if (result is Study study)
            StudyFile.Save(
                new Study(study.Name, study.Spans, file => Digitised(study.Open(file))) { IsSimulated = true }, path, call.Progress);
        else
            RecordingFile.Save(Digitised((Recording)result), path);
    }

    private IReportable Undisturbed(VerbCall call, bool mayBeFile)
    {
        string name = call.InputText ?? DefaultKind;
        SimulationKind? kind = Array.Find(Kinds, kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (kind is null && !(mayBeFile && (call.Input is not string path || Path.Exists(path) || Path.HasExtension(path))))
            throw new InputException($"There is no simulation '{name}'. Choose one of {KindNames}.");
        Option[] applying = [.. kind?.Options ?? [Shared.Rate], Sensor];
        if (Options.Except(applying).FirstOrDefault(call.Has) is { } foreign)
            throw new InputException($"{foreign.Name} does not apply to '{kind?.Name ?? name}', " +
                $"which takes {string.Join(", ", applying.Select(o => o.Name))}.");
        return kind?.Run(call) ?? (call.InputIsStudy ? call.LoadStudy() : call.LoadRecording());
    }

    // Five digits of each channel's range, about what a 16-bit converter keeps. The other twelve would triple the file.
    private static Recording Digitised(Recording recording) => recording with
    {
        Signals = [.. recording.Signals.Select(signal =>
        {
            double decimals = 5 - Math.Floor(Math.Log10(Finite.Max(signal.Samples) - Finite.Min(signal.Samples)) + 0.5);
            return decimals <= 15 ? signal.Map(value => Math.Round(value, (int)Math.Max(decimals, 0)) + 0.0) : signal;
        })],
    };
}
