using VascNotebooks.Devices;

namespace VascNotebooks.Views;

/// <summary>One moment of a take in progress, as a line for a terminal and as a panel for a notebook.</summary>
internal sealed class LiveView(Recorder recorder, LiveMonitor monitor, LiveMeasures measures)
{
    private readonly RecorderStatus status = recorder.Status;

    private string State => status.State == RecorderState.Waiting ? $"Waiting for data on {recorder.Options.Port}" : $"{status.State}";

    private string Time =>
        Clock(Math.Floor(status.TimeS)) + (double.IsFinite(recorder.Options.LimitS) ? $" of {Clock(recorder.Options.LimitS)}" : "");

    /// <summary>What the operator is told as a phase begins.</summary>
    public static string Announce(ScheduleCue cue) =>
        Invariant($"Phase {cue.Number}: {cue.Phase.Label}, {cue.Phase.DurationS} s. {cue.Phase.Cue}").TrimEnd();

    public string ToText() => status.State == RecorderState.Waiting ? $"{State} …" : string.Join(" | ", [
        $"{State} {Time}",
        .. status.Cue is { } cue ? [$"{cue.Phase.Label}, {Countdown(cue)}"] : Array.Empty<string>(),
        .. Facts().Where(fact => fact.Text != Readable.Missing).Select(fact => $"{fact.Name} {fact.Text}"),
    ]);

    public string ToHtml() => Markup.Block(
        $"<div class=\"vasc-live\"><div class=\"vasc-title\">{Markup.Escape(State)} <span class=\"vasc-live-time\">{Time}</span>"
        + (recorder.IsSimulated ? "<span class=\"vasc-badge\">simulated data</span></div>" : "</div>")
        + (status.Cue is { } cue ? CueHtml(cue) : "")
        + "<div class=\"vasc-facts\">"
        + string.Concat(
            Facts().Select(fact => $"<span style=\"min-width:60px\"><small>{Markup.Escape(fact.Name)}</small>{fact.Text}</span>"))
        + $"</div>{LiveTraces.Render(recorder.Recent(LiveTraces.WindowS))}{Report.WarningsToHtml(recorder.Warnings)}</div>");

    private static string Clock(double seconds) => Invariant($"{(long)Math.Ceiling(seconds) / 60}:{(long)Math.Ceiling(seconds) % 60:00}");

    private static string Countdown(ScheduleCue cue) => $"{cue.Next?.Label ?? "end"} in {Clock(cue.RemainingS)}";

    private static string CueHtml(ScheduleCue cue) =>
        $"<div style=\"font-size:17px;padding:6px 10px;margin:4px 0;border-left:4px solid {Palette.Blue};background:#56b4e922\">" +
        $"<b>{Markup.Escape(cue.Phase.Label)}</b> {Markup.Escape(cue.Phase.Cue)}" +
        $"<span style=\"float:right\">{Markup.Escape(Countdown(cue))}</span></div>";

    private static string Show(double value, string format, string unit = "") =>
        double.IsNaN(value) ? Readable.Missing : value.ToString(format, System.Globalization.CultureInfo.InvariantCulture) + unit;

    private IEnumerable<(string Name, string Text)> Facts()
    {
        yield return ("lost", Invariant($"{status.Lost}"));
        if (!measures.Qualities.IsEmpty)
            yield return ("HR", Show(measures.HeartRateBpm, "0", " bpm"));
        if (monitor.HasPat)
            yield return ("PAT", Show(measures.PatMs, "0", " ms"));
        if (monitor.HasBeta)
        {
            yield return ("β", Show(measures.Beta, "G3"));
            yield return ("βn", Show(measures.BetaN, "0.00"));
            if (monitor.HasEnrs)
                yield return ("eNRS", Show(measures.Enrs, "0.0"));
        }

        foreach (ChannelQuality channel in measures.Qualities)
            yield return ($"{channel.Channel} quality", Show(100 * channel.Quality, "0", " %"));
    }
}
