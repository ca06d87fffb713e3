using System.Runtime.InteropServices;
using VascNotebooks.Commands;

namespace VascNotebooks.Cli;

/// <summary>Standard error, as a verb's host. A terminal redraws one status line; a log gets a line every few seconds.</summary>
internal sealed class ShellHost(TextWriter error, bool isTerminal) : IVerbHost, IDisposable
{
    private const long LogGapMs = 5000;
    private readonly Lock gate = new();
    private readonly CancellationTokenSource interruption = new();
    private PosixSignalRegistration[]? signals;
    private long loggedAtMs = Environment.TickCount64 - LogGapMs;
    private int statusLength;

    public bool IsNotebook => false;

    public CancellationToken Interruption
    {
        get
        {
            lock (gate)
                signals ??= Array.ConvertAll(
                    [PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, Interrupt));
            return interruption.Token;
        }
    }

    public object? FindVariable(string name) => null;

    public void ShowStatus(string text, string? html = null)
    {
        lock (gate)
        {
            if (isTerminal)
            {
                string line = SummaryText.Printable(text);
                line = line[..Math.Min(line.Length, Math.Max(Console.WindowWidth - 1, 40))];
                error.Write($"\r{line.PadRight(statusLength)}");
                statusLength = line.Length;
            }
            else if (Environment.TickCount64 - loggedAtMs >= LogGapMs)
            {
                Tell(text);
            }
        }
    }

    public void Tell(string text)
    {
        lock (gate)
        {
            ClearStatus();
            loggedAtMs = Environment.TickCount64;
            error.WriteLine(string.Join(Environment.NewLine, text.ReplaceLineEndings("\n").Split('\n').Select(SummaryText.Printable)));
        }
    }

    public void ClearStatus()
    {
        lock (gate)
        {
            if (statusLength > 0)
                error.Write($"\r{new string(' ', statusLength)}\r");
            statusLength = 0;
        }
    }

    public void Dispose()
    {
        Array.ForEach(signals ?? [], signal => signal.Dispose());
        interruption.Dispose();
    }

    // The first signal asks the verb to finish; a second one ends the process.
    private void Interrupt(PosixSignalContext context)
    {
        context.Cancel = !interruption.IsCancellationRequested;
        interruption.Cancel();
    }
}
