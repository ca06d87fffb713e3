using System.CommandLine;
using VascNotebooks.Formats;
using VascNotebooks.Responses;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs.Responses;

/// <summary>The ways to tell <c>tf</c> its stimulus.</summary>
internal static class StimulusOptions
{
    public static readonly Option<string?> Channel = Define.Text("--stimulus", "CHANNEL", "A recorded channel that is the stimulus.");

    private static readonly Option<string[]> Onsets =
        Define.Texts("--onset", "S", "When the stimulus starts. One onset is a step; repeated, each is an impulse.");

    private static readonly Option<string?> Events =
        Define.Text("--events", "LABEL|FILE", "The recording's events with this label, or a table with onset_s and optionally duration_s.");

    private static readonly Option<double?> Duration =
        Define.Number("--duration", "S", "Makes each onset or event a pulse this long; 0 is an impulse.");
    private static readonly Option<double?> Intensity = Define.Number("--intensity", "VALUE", "The stimulus's size. Default: 1.");

    public static Option[] All => [Onsets, Duration, Intensity, Events, Channel];

    public static Stimulus Read(VerbCall call, Recording recording)
    {
        Option[] given = Array.FindAll<Option>([Onsets, Events, Channel], call.Has);
        if (given.Length != 1)
        {
            throw new InputException(given.Length == 0
                ? "Say when the stimulus starts, with --onset S. For a train use --events, and for a recorded channel --stimulus."
                : $"{given[0].Name} and {given[1].Name} both give the stimulus. Choose one.");
        }

        if (call.Get(Channel) is { } channel)
        {
            return call.Has(Duration) || call.Has(Intensity)
                ? throw new InputException("--duration and --intensity do not apply to --stimulus, whose channel holds both.")
                : Stimulus.Recorded(recording[channel]);
        }

        double intensity = call.Get(Intensity) ?? 1;
        Marker[] events = call.Get(Events) is { } name
            ? Named(name, recording, call.Input as string) : [.. call.Get(Onsets)!.Select(ParseOnset)];
        if (call.Get(Duration) is { } durationS)
            return Stimulus.Events(events.Select(marker => marker with { DurationS = durationS }), intensity);
        return call.Has(Onsets) && events.Length == 1 ? Stimulus.Step(events[0].StartS, intensity) : Stimulus.Events(events, intensity);
    }

    private static Marker ParseOnset(string text) =>
        new("stimulus", Define.ParseNumber(text) ?? throw new InputException($"--onset must be a number such as 2.5, but is '{text}'."));

    private static Marker[] Named(string name, Recording recording, string? inputPath)
    {
        Marker[] labelled = [.. recording.Events.Where(marker => marker.Label.Equals(name, StringComparison.OrdinalIgnoreCase))];
        if (labelled.Length > 0)
            return labelled;
        if (File.Exists(name))
            return FromTable(name, inputPath);
        string labels = string.Join(", ", recording.Events.Select(marker => marker.Label).Distinct().Take(20).DefaultIfEmpty("none"));
        throw new InputException($"--events '{name}' is neither a file nor a label in '{recording.Name}'. Its labels are: {labels}.");
    }

    // A table for several recordings says in its `file` column which rows are this one's.
    private static Marker[] FromTable(string path, string? inputPath)
    {
        Table table = TableFile.Load(path);
        if (table.Find("file")?.Texts() is { } files && files.Distinct().Count() > 1)
            table = table.Where(row => inputPath is not null && Path.GetFileName(files[row]) == Path.GetFileName(inputPath));
        if (table.RowCount == 0)
            throw new InputException($"'{path}' lists no event for '{inputPath ?? "this variable"}'. Check its file column.");
        var onsets = (table.Find("start_s") ?? table.Find("time_s") ?? table["onset_s"]).Numbers();
        var durations = table.Find("duration_s")?.Numbers()
            ?? [.. (table.Find("end_s")?.Numbers() ?? onsets).Zip(onsets, (end, start) => end - start)];
        return [.. onsets.Zip(durations, (onsetS, durationS) => new Marker("stimulus", onsetS, double.IsNaN(durationS) ? 0 : durationS))];
    }
}
