using Microsoft.Win32.SafeHandles;

namespace VascNotebooks.Devices;

/// <summary>The device's end of a Linux pseudo-terminal, whose other end opens as a serial port. Disposing hangs up.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private readonly SafeFileHandle master;

    public PseudoTerminal()
    {
        if (!OperatingSystem.IsLinux())
            throw new InputException("A virtual cable needs Linux. The port 'demo' works everywhere.");
        (master, Name) = Libc.OpenPseudoTerminal();
        // A master cannot tell an end that was never opened from one that is open, but it can tell one that was closed.
        Libc.OpenTerminal(Name)?.Dispose();
    }

    public string Name { get; }

    /// <summary>Whether a program has the port open.</summary>
    public bool IsAttended => Libc.IsAttended(master);

    /// <summary>Returns how many bytes there was room for.</summary>
    public int Write(ReadOnlySpan<byte> bytes) => bytes.IsEmpty ? 0 : Libc.Write(master, bytes);

    /// <summary>What the program has sent since the last call.</summary>
    public byte[] Read()
    {
        Span<byte> bytes = stackalloc byte[256];
        return bytes[..Libc.Read(master, bytes)].ToArray();
    }

    public void Dispose() => master.Dispose();
}
