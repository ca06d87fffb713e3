using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using VascNotebooks.Devices;
using VascNotebooks.Formats;
using VascNotebooks.Review;
using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Commands.Verbs;

internal sealed class ReviewVerb : Verb
{
    private static readonly Option<int?> Port = Define.Integer("--port", "N", "The port on 127.0.0.1. Default: a free one.");
    private static readonly Option<bool> NoBrowser = Define.Flag("--no-browser", "Only print the page's address, as a notebook does.");

    // A notebook's pages, by their corrections file. The type is left open so that the web server loads only for this verb.
    private static readonly Dictionary<string, IDisposable> InBackground = [];

    public override string Name => "review";

    public override string Description => "Browse a recording and correct its beats, in a web browser.";

    public override Argument<string> Input => Define.Input("FILE", "A recording. In a notebook, a variable that holds its path will do.");

    public override IEnumerable<Option> Options =>
    [
        Port, NoBrowser, .. BetaVerb.EstimateOptions, Shared.MinimumBpm, Shared.MaximumBpm,
        Shared.Rate, Shared.From, Shared.To, Shared.Corrections,
    ];

    public override IReadOnlyList<string> OutEndings => [];

    public override string OutHelp => "Not used: review writes the corrections file alone.";

    public override IReportable Run(VerbCall call)
    {
        if (call.OutPath is not null)
            throw new InputException("review writes the corrections file alone. Name it with --corrections instead of --out.");
        int port = (int)InputException.ThrowUnlessBetween(call.Get(Port) ?? 0, 0, ushort.MaxValue, "The port (--port)");
        string path = call.Input as string ?? (call.Input as Take)?.Path
            ?? throw call.WrongInput("the path of a recording, beside which it saves the corrections");
        if (call.InputIsStudy)
            throw new InputException($"'{path}' is a study. Review its recordings one at a time.");
        Recording recording = RecordingFile.Load(path, call.LoadOptions with { WithoutCorrectionsFile = true });
        var options = new ReviewOptions { Beta = BetaVerb.Read(call), Cycles = CyclesVerb.WithRange(call, new()) };
        var session = new ReviewSession(recording, call.Get(Shared.Corrections) ?? CorrectionsFile.PathFor(path), options);
        string? url = call.Host.IsNotebook ? ServeInBackground(session, port, call.Host) : null;
        if (url is null)
            ServeUntilFinished(session, port, call);
        return new ReviewReceipt(recording.IsSimulated, session.Log.Path, session.Corrections, url);
    }

    private static string ServeInBackground(ReviewSession session, int port, IVerbHost host)
    {
        lock (InBackground)
        {
            if (InBackground.Remove(session.Log.Path, out IDisposable? earlier))
                earlier.Dispose();
            var site = new ReviewSite(session, port);
            InBackground[session.Log.Path] = site;
            site.Finished.ContinueWith(_ => site.Dispose(), TaskScheduler.Default);
            host.Tell($"Review at {site.Url}\nEach edit is saved at once. To use the edits, run the cells that read the recording again.");
            return site.Url;
        }
    }

    private static void ServeUntilFinished(ReviewSession session, int port, VerbCall call)
    {
        CancellationToken interruption = call.Host.Interruption;
        using var site = new ReviewSite(session, port);
        call.Host.Tell($"Review at {site.Url}\nEach edit is saved at once in {session.Log.Path}. End with Finish on the page, or Ctrl-C.");
        if (!call.Get(NoBrowser) && !Console.IsErrorRedirected)
            OpenBrowser(site.Url, call.Host);
        Task.WaitAny(site.Finished, Task.Delay(Timeout.Infinite, interruption));
    }

    private static void OpenBrowser(string url, IVerbHost host)
    {
        // Without a desktop, Linux would start a text browser in this terminal.
        string? desktop = Environment.GetEnvironmentVariable("DISPLAY") ?? Environment.GetEnvironmentVariable("WAYLAND_DISPLAY");
        if (OperatingSystem.IsLinux() && desktop is null)
            return;
        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            host.Tell("No browser could be started. Open that address in one.");
        }
    }
}
