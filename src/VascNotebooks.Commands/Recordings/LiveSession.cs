using System.CommandLine;
using System.Diagnostics;
using VascNotebooks.Devices;
using VascNotebooks.Signals;
using VascNotebooks.Stiffness;
using VascNotebooks.Views;

namespace VascNotebooks.Commands.Recordings;

/// <summary>Shows a take on the verb's host while it goes on. It only looks: the recorder never waits for it.</summary>
internal sealed class LiveSession(Recorder recorder, IVerbHost host, PainScale? scale)
{
    public static readonly Option<string?> Scale =
        Define.Text("--scale", "A,B", "A fitted pain scale, for live eNRS. In a notebook, a PainScale variable will do.");

    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.2), MeasureEvery = TimeSpan.FromSeconds(1);

    private readonly LiveMonitor monitor = new(recorder, scale);
    private readonly HashSet<string> told = [];
    private RecorderState state = RecorderState.Waiting;
    private int eventsTold;

    public static PainScale? ScaleOf(VerbCall call) => call.Get(Scale) is not { } text ? null
        : call.Host.FindVariable(text) as PainScale ?? (text.Split(',').Select(Define.ParseNumber).ToArray() is [{ } a, { } b]
            ? new PainScale(a, b)
            : throw new InputException($"--scale takes the a and b of a fitted pain scale, such as 1.5,0.5, but is '{text}'."));

    /// <summary>Returns when the take ends, the user interrupts, or the test passes.</summary>
    public void Watch(Func<bool>? isEnough = null)
    {
        LiveMeasures measures = LiveMeasures.None;
        var sinceMeasured = Stopwatch.StartNew();
        while (!recorder.Finished.Wait(Refresh) && !host.Interruption.IsCancellationRequested && isEnough?.Invoke() != true)
        {
            if (sinceMeasured.Elapsed >= MeasureEvery)
            {
                measures = monitor.Measure();
                sinceMeasured.Restart();
            }

            var view = new LiveView(recorder, monitor, measures);
            if (!host.IsNotebook)
                TellNews();
            host.ShowStatus(view.ToText(), host.IsNotebook ? view.ToHtml() : null);
        }
    }

    // A terminal's status line is soon overwritten, so what matters also gets a line of its own.
    private void TellNews()
    {
        RecorderStatus status = recorder.Status;
        if (status.State != state && status.State != RecorderState.Ended)
        {
            host.Tell(status.State switch
            {
                RecorderState.Recording when state == RecorderState.Waiting => $"Recording to {recorder.Path}. Ctrl-C ends the take.",
                RecorderState.Recording => "The device is back.",
                RecorderState.Silent => Invariant($"The device has sent nothing since {status.TimeS:0.0} s."),
                _ => Invariant($"The device hung up at {status.TimeS:0.0} s. Plug it in again, and the take goes on."),
            });
        }

        state = status.State;
        (string? rate, string? baud) = recorder.SetupWarnings;
        TellOnce("rate", rate);
        TellOnce("baud", baud);
        if (status.Cue is { } cue)
            TellOnce(Invariant($"phase {cue.Number}"), LiveView.Announce(cue));
        Marker[] news = [.. recorder.Events.Skip(eventsTold)];
        eventsTold += news.Length;
        foreach (Marker mark in news.Where(marker => marker.Note.Length == 0))
            host.Tell(Invariant($"Marked '{mark.Label}' at {mark.StartS:0.0} s."));
    }

    private void TellOnce(string topic, string? text)
    {
        if (text is not null && told.Add(topic))
            host.Tell(text);
    }
}
