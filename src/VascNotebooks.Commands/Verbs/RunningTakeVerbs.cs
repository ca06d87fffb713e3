using System.CommandLine;
using System.Diagnostics;
using VascNotebooks.Commands.Recordings;
using VascNotebooks.Devices;
using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Commands.Verbs;

/// <summary>A command to a take that is being recorded, in the notebook's background or by another process.</summary>
internal abstract class RunningTakeVerb : Verb
{
    public override Argument<string>? Input => null;

    public override IEnumerable<Option> Options => [BackgroundTakes.Which];

    public override IReadOnlyList<string> OutEndings => [];

    public override string OutHelp => "Not used: the take has its file from `record`.";

    public sealed override IReportable Run(VerbCall call) => call.OutPath is null
        ? Run(call, BackgroundTakes.Find(call))
        : throw new InputException($"{Name} writes no file of its own. Name the take with --take instead of --out.");

    /// <param name="recorder">Null if another process records the take.</param>
    protected abstract IReportable Run(VerbCall call, Recorder? recorder);
}

internal sealed class MarkVerb : RunningTakeVerb
{
    public override string Name => "mark";

    public override string Description => "Mark an event in a take that is being recorded.";

    public override Argument<string> Input => Define.Input("LABEL", "What happened. Put several words in double quotes.");

    protected override IReportable Run(VerbCall call, Recorder? recorder)
    {
        string label = call.InputText ?? "";
        Marker marker = recorder?.Mark(label) ?? RemoteControl.Mark(BackgroundTakes.PathOf(call), label);
        return new Receipt(new Summary { ["marked"] = marker.Label, ["time_s"] = marker.StartS });
    }
}

internal sealed class StopVerb : RunningTakeVerb
{
    public override string Name => "stop";

    public override string Description => "End a take that is being recorded, and finish its file.";

    protected override IReportable Run(VerbCall call, Recorder? recorder)
    {
        if (recorder is not null)
        {
            BackgroundTakes.Remove(recorder);
            return recorder.Stop();
        }

        string path = BackgroundTakes.PathOf(call);
        (double durationS, long samples, long lost) = RemoteControl.Stop(path);
        return new Receipt(new Summary { ["file"] = path, ["duration_s"] = durationS, ["samples"] = samples, ["lost"] = lost });
    }
}

internal sealed class WatchVerb : RunningTakeVerb
{
    private const double DefaultS = 10;
    private static readonly Option<double?> Duration = Define.Number("--duration", "S", "How long to watch. Default: 10.");

    public override string Name => "watch";

    public override string Description => "In a notebook, show a background take live for a while. The take goes on.";

    public override IEnumerable<Option> Options => [Duration, LiveSession.Scale, .. base.Options];

    protected override IReportable Run(VerbCall call, Recorder? recorder)
    {
        double durationS = InputException.ThrowUnlessPositive(call.Get(Duration) ?? DefaultS, "The time to watch (--duration)");
        if (recorder is null)
            throw new InputException(
                "Only a take that this notebook started with `record --background` can be watched. `record` shows its own.");
        var watched = Stopwatch.StartNew();
        new LiveSession(recorder, call.Host, LiveSession.ScaleOf(call)).Watch(isEnough: () => watched.Elapsed.TotalSeconds >= durationS);
        return recorder;
    }
}
