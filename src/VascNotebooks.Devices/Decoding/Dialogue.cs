using System.Runtime.InteropServices;

namespace VascNotebooks.Devices;

/// <summary>Sends commands to a device and keeps what it says meanwhile, so that no early frame is lost.</summary>
internal sealed class Dialogue(IPort port)
{
    private const double CommandPauseS = 0.1;
    private const int MostBytes = 1 << 24;

    private readonly List<byte> heard = [];
    private readonly byte[] chunk = new byte[IPort.ChunkBytes];

    public ReadOnlySpan<byte> Heard => CollectionsMarshal.AsSpan(heard);

    public void Send(params IEnumerable<byte> commands)
    {
        foreach (byte command in commands)
        {
            Listen(CommandPauseS);
            port.Write(command);
        }
    }

    public void Listen(double longestS, Func<bool>? isDone = null)
    {
        double endS = port.NowS + longestS;
        while (port.NowS < endS && heard.Count < MostBytes && isDone?.Invoke() != true)
            heard.AddRange(chunk.AsSpan(0, port.Read(chunk)));
    }

    public void Forget(int bytes) => heard.RemoveRange(0, bytes);
}
