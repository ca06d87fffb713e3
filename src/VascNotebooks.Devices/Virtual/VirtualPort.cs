using System.Diagnostics;

namespace VascNotebooks.Devices;

/// <summary>The port <c>demo</c>. Its clock is the device's, so a take comes out the same at any speed and under any load.</summary>
internal sealed class VirtualPort(DevicePlayer player) : IPort
{
    private readonly Stopwatch wall = new();

    public double NowS => player.NowS;

    public bool CanReturn => true;

    public void Open()
    {
        if (player.IsUnplugged)
            throw new InputException("The virtual device is unplugged.");
        // What a device sends to a closed port is lost.
        if (wall.IsRunning)
            player.Take(player.Output.Length);
        wall.Start();
    }

    public int Read(byte[] chunk)
    {
        if (player.Output.IsEmpty)
        {
            if (player.HasEnded || player.IsUnplugged)
                throw new HangUpException(isEndOfData: player.HasEnded);
            Pause();
        }

        int count = Math.Min(player.Output.Length, chunk.Length);
        player.Output[..count].CopyTo(chunk);
        player.Take(count);
        return count;
    }

    public void Write(byte command) => player.Obey(command);

    public void Pause()
    {
        double aheadS = (player.NowS + IPort.PollS) / player.Speed - wall.Elapsed.TotalSeconds;
        if (aheadS > 0.001)
            Thread.Sleep(TimeSpan.FromSeconds(aheadS));
        player.Advance(IPort.PollS);
    }

    public void Close() { }

    public void Dispose() { }
}
