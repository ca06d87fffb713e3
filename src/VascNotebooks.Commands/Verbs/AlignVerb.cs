using System.CommandLine;
using VascNotebooks.Cycles;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class AlignVerb : Verb
{
    public static readonly Option<string?> Second =
        Define.Text("--second", "FILE", "A second device's recording, with the same bursts of taps or the same heartbeats.");

    private static readonly Option<double?> SecondRate =
        Define.Number("--second-rate", "HZ", "Its sampling rate, if it does not state one.");
    private static readonly Option<string?> Tapped =
        Define.Text("--tap-channel", "CHANNEL", "Where the taps show. Default: SCG, else pressure.");
    private static readonly Option<string?> SecondTapped =
        Define.Text("--second-tap-channel", "CHANNEL", "The same for the second device.");

    private static readonly Option<Basis?> By =
        Define.Choice<Basis>("--align-by", "What the devices share. Default: auto, which is taps if there are any.");

    private enum Basis
    {
        Auto,
        Taps,
        Rhythm,
    }

    public static Option[] SecondDeviceOptions => [Second, SecondRate, By, Tapped, SecondTapped];

    public override string Name => "align";

    public override string Description => "Put two devices on one clock by their taps or their heartbeats, and merge their recordings.";

    public override Argument<string> Input => Shared.File;

    public override IEnumerable<Option> Options => [.. SecondDeviceOptions, Shared.Rate, Shared.Corrections];

    public override IReadOnlyList<string> OutEndings => [.. base.OutEndings, ".edf"];

    public override string OutHelp => "Write the merged recording (.csv, .parquet, .edf) or a report (.html).";

    /// <param name="tapped">The first device's channel, unless <c>--tap-channel</c> names one.</param>
    public static ClockAlignment Align(VerbCall call, string? tapped = null, string? secondTapped = null)
    {
        string name = call.Get(Second) ?? throw new InputException("Name the second device's recording with --second.");
        Recording second = (call.Host.FindVariable(name) ?? name) switch
        {
            Recording variable => variable,
            string path => RecordingFile.Load(path, new LoadOptions { RateHz = call.Get(SecondRate) }),
            var other => throw new InputException($"--second needs a recording or a path, but '{name}' is a {other.GetType().Name}."),
        };
        bool hasChannel = second.Signals.Any(signal => signal.Name.Equals(secondTapped, StringComparison.OrdinalIgnoreCase));
        (tapped, secondTapped) = (call.Get(Tapped) ?? tapped, call.Get(SecondTapped) ?? (hasChannel ? secondTapped : null));
        return (call.Get(By) ?? (call.Has(Tapped) || call.Has(SecondTapped) ? Basis.Taps : Basis.Auto)) switch
        {
            Basis.Taps => TapAlignment.Align(call.LoadRecording(), second, tapped, secondTapped),
            Basis.Rhythm => RhythmAlignment.Align(call.LoadRecording(), second),
            _ => RhythmAlignment.ByTapsOrRhythm(call.LoadRecording(), second, tapped, secondTapped),
        };
    }

    public override IReportable Run(VerbCall call) => Align(call);

    public override void Save(IReportable result, string path, VerbCall call) =>
        RecordingFile.Save(((ClockAlignment)result).Recording, path);
}
