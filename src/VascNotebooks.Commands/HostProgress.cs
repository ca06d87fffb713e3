using VascNotebooks.Views;

namespace VascNotebooks.Commands;

/// <summary>Shows progress as the host's status, a few times a second at most.</summary>
internal sealed class HostProgress(IVerbHost host) : IProgress<WorkProgress>
{
    private const long LeastGapMs = 250;
    private long shownAtMs = long.MinValue / 2;

    public void Report(WorkProgress value)
    {
        if (Environment.TickCount64 - Interlocked.Read(ref shownAtMs) < LeastGapMs && value.Done < value.Total)
            return;
        Interlocked.Exchange(ref shownAtMs, Environment.TickCount64);
        string text = $"{value.Task}: {value.Done} of {value.Total}";
        host.ShowStatus(text, host.IsNotebook
            ? Markup.Block($"<progress value=\"{value.Done}\" max=\"{value.Total}\"></progress> {Markup.Escape(text)}")
            : null);
    }
}
