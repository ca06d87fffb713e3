using System.Diagnostics;
using System.IO.Ports;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace VascNotebooks.Devices;

/// <summary>A real port, at 8N1 without flow control.</summary>
internal sealed class SerialLink(string name, int baudRate) : IPort
{
    // Reads stay pending all the time. One that is cancelled by a timeout can lose the bytes it has just taken.
    private const int PendingReads = 16;
    private const int DriverBufferBytes = 1 << 20;
    private const int WriteTimeoutMs = 1000;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Queue<(Task<int> Count, byte[] Bytes)> reads = [];
    private readonly List<SafeFileHandle> reserved = [];
    private readonly string stableName = OperatingSystem.IsLinux() ? SerialPorts.StableNameOf(name) : name;
    private SerialPort? port;
    private SafeFileHandle? claim;
    private bool isPseudoTerminal;

    public double NowS => clock.Elapsed.TotalSeconds;

    public bool CanReturn => !IsPseudoTerminal(name);

    public void Open()
    {
        try
        {
            if (OperatingSystem.IsLinux())
                Claim();
            port = new SerialPort(stableName, baudRate) { ReadBufferSize = DriverBufferBytes, WriteTimeout = WriteTimeoutMs };
            // Windows sets the lines as it opens the port. Elsewhere, asking for them now would fail on a port that has none.
            port.DtrEnable = port.RtsEnable = OperatingSystem.IsWindows();
            port.Open();
            RaiseControlLines(port);
            // After a kill, a pseudo-terminal would stay in exclusive mode and refuse the next take. The claim still guards it.
            if (isPseudoTerminal)
                Libc.Share(claim!);
            for (int i = 0; i < PendingReads; i++)
                StartRead(new byte[IPort.ChunkBytes]);
        }
        catch (Exception error) when (error is InputException or ArgumentException || IsPortFailure(error))
        {
            Close();
            throw error as InputException ?? PortErrors.From(name, baudRate, error);
        }
    }

    public int Read(byte[] chunk)
    {
        try
        {
            if (!reads.Peek().Count.Wait(TimeSpan.FromSeconds(IPort.PollS)))
                return 0;
            (Task<int> count, byte[] bytes) = reads.Dequeue();
            bytes.AsSpan(0, count.Result).CopyTo(chunk);
            StartRead(bytes);
            return count.Result;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw new HangUpException(error);
        }
    }

    public void Write(byte command)
    {
        try
        {
            port!.Write([command], 0, 1);
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw new HangUpException(error);
        }
    }

    public void Pause() => Thread.Sleep(TimeSpan.FromSeconds(IPort.PollS));

    public void Close()
    {
        try
        {
            port?.Dispose();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            // Closing flushes the port, which fails once the device has gone.
        }

        // While a handle to a dead pseudo-terminal is open, its number cannot pass to somebody's new terminal, which we would then open.
        if (claim is not null && isPseudoTerminal && !File.Exists(SerialPorts.TargetOf(stableName)))
            reserved.Add(claim);
        else
            claim?.Dispose();
        (port, claim) = (null, null);
        reads.Clear();
    }

    public void Dispose()
    {
        Close();
        reserved.ForEach(handle => handle.Dispose());
    }

    private static bool IsPseudoTerminal(string path) => path.StartsWith("/dev/pts/", StringComparison.Ordinal);

    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or TimeoutException or AggregateException;

    // Boards with native USB stay silent without DTR.
    private static void RaiseControlLines(SerialPort port)
    {
        try
        {
            port.DtrEnable = true;
            port.RtsEnable = true;
        }
        catch (IOException)
        {
            // Pseudo-terminals and some Bluetooth ports have no such lines.
        }
    }

    // Two readers of one port would each get some of the bytes.
    private void Claim()
    {
        claim = Libc.OpenTerminal(stableName) ?? throw PortErrors.From(name, Marshal.GetLastPInvokeError());
        isPseudoTerminal = IsPseudoTerminal(SerialPorts.TargetOf(stableName));
        if (!Libc.TryClaim(claim))
            throw PortErrors.Busy(name);
    }

    private void StartRead(byte[] bytes) => reads.Enqueue((port!.BaseStream.ReadAsync(bytes, 0, bytes.Length), bytes));
}
