using System.Diagnostics;

namespace VascNotebooks.Devices;

/// <summary>A virtual device behind a real serial port. It starts when a program first opens the port. Disposing unplugs it.</summary>
public sealed class VirtualCable : IDisposable
{
    // A hang-up discards what the program has not read yet, so it gets this long to catch up first.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(0.2);

    private readonly DevicePlayer player;
    private readonly DirectoryInfo folder;
    private readonly Thread pump;
    private PseudoTerminal? terminal = new();
    private volatile bool isDisposed;

    internal VirtualCable(DevicePlayer player)
    {
        (this.player, folder) = (player, Directory.CreateTempSubdirectory("vasc-"));
        Options = player.Options with { Port = Path.Combine(folder.FullName, "port"), Demo = null };
        File.CreateSymbolicLink(Options.Port, terminal.Name);
        pump = new Thread(Pump) { IsBackground = true, Name = "Virtual device" };
        pump.Start();
    }

    /// <summary>The options that record from this device. Their port stays the same across a hang-up.</summary>
    public RecordOptions Options { get; }

    public void Dispose()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        pump.Join();
        folder.Delete(recursive: true);
        terminal?.Dispose();
    }

    private void Pump()
    {
        var wall = new Stopwatch();
        while (!isDisposed)
        {
            if (terminal is { IsAttended: true })
                wall.Start();
            if (!(wall.IsRunning && Step(wall)))
                Thread.Sleep(1);
        }
    }

    // False if there is nothing to do yet.
    private bool Step(Stopwatch wall)
    {
        foreach (byte command in terminal?.Read() ?? [])
            player.Obey(command);
        if (!player.Output.IsEmpty)
        {
            int sent = terminal is { IsAttended: true } ? terminal.Write(player.Output) : player.Output.Length;
            player.Take(sent);
            return sent > 0;
        }

        if (player.IsUnplugged != terminal is null)
            Replug();
        if (player.HasEnded || player.NowS + IPort.PollS > wall.Elapsed.TotalSeconds * player.Speed)
            return false;
        player.Advance(IPort.PollS);
        return true;
    }

    private void Replug()
    {
        if (terminal is null)
        {
            terminal = new PseudoTerminal();
            File.CreateSymbolicLink(Options.Port, terminal.Name);
            return;
        }

        Thread.Sleep(Settling);
        File.Delete(Options.Port);
        terminal.Dispose();
        terminal = null;
    }
}
