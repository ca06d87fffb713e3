using System.CommandLine;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class LoadVerb : Verb
{
    public override string Name => "load";

    public override string Description => "Open a recording or a study, list what it holds, and convert it.";

    public override Argument<string> Input => Shared.FileOrStudy;

    public override IEnumerable<Option> Options => [Shared.Rate, Shared.From, Shared.To, Shared.Corrections];

    public override IReadOnlyList<string> OutEndings => [.. base.OutEndings, ".edf"];

    public override string OutHelp => "Write the samples (.csv, .parquet, .edf) or a report (.html).";

    public override IReportable Run(VerbCall call) => call.InputIsStudy ? call.LoadStudy() : call.LoadRecording();

    // A CSV's header is bare channel names, for scripts. The other formats have room for units and events.
    public override void Save(IReportable result, string path, VerbCall call)
    {
        if (result is Recording recording && !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            RecordingFile.Save(recording, path);
        else
            base.Save(result, path, call);
    }
}
