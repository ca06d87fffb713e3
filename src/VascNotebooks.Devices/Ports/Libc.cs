using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace VascNotebooks.Devices;

/// <summary>The few Linux calls on terminals that .NET lacks.</summary>
internal static class Libc
{
    public const int NoSuchFile = 2, WouldBlock = 11, AccessDenied = 13, Busy = 16, IsFolder = 21, NoTerminal = 25;

    // Read and write, without becoming the controlling terminal, waiting for a carrier or passing to child processes.
    private const int TerminalFlags = 0x2 | 0x100 | 0x800 | 0x80000;
    private const int ExclusiveWithoutWaiting = 2 | 4;
    private const nuint GetExclusiveMode = 0x80045440, EndExclusiveMode = 0x540D;
    private const int TermiosBytes = 256, NameBytes = 128;

    /// <summary>Null on failure, with the cause in <see cref="Marshal.GetLastPInvokeError"/>.</summary>
    public static SafeFileHandle? OpenTerminal(string path) =>
        open(Encoding.UTF8.GetBytes(path + '\0'), TerminalFlags) is >= 0 and int descriptor
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : null;

    /// <summary>False if another program has locked the terminal, or put it in exclusive mode, which does not hold for root.</summary>
    public static bool TryClaim(SafeFileHandle terminal) =>
        !(ioctl(terminal, GetExclusiveMode, out int isExclusive) == 0 && isExclusive != 0)
        && (flock(terminal, ExclusiveWithoutWaiting) == 0 || Marshal.GetLastPInvokeError() != WouldBlock);

    public static void Share(SafeFileHandle terminal) => _ = ioctl(terminal, EndExclusiveMode, out _);

    /// <summary>The master of a new pseudo-terminal in raw mode, and the name of its other end.</summary>
    public static (SafeFileHandle Master, string Name) OpenPseudoTerminal()
    {
        SafeFileHandle? master = OpenTerminal("/dev/ptmx");
        byte[] name = new byte[NameBytes], settings = new byte[TermiosBytes];
        if (master is null || grantpt(master) != 0 || unlockpt(master) != 0 || ptsname_r(master, name, NameBytes) != 0
            || tcgetattr(master, settings) != 0)
            throw new IOException($"Cannot make a pseudo-terminal: {Marshal.GetLastPInvokeErrorMessage()}.");
        cfmakeraw(settings);
        _ = tcsetattr(master, 0, settings);
        return (master, Encoding.UTF8.GetString(name).TrimEnd('\0'));
    }

    /// <summary>Never waits: 0 if nothing could be read.</summary>
    public static int Read(SafeFileHandle terminal, Span<byte> bytes) => (int)Math.Max(read(terminal, ref bytes[0], bytes.Length), 0);

    /// <summary>Never waits: 0 if there is no room.</summary>
    public static int Write(SafeFileHandle terminal, ReadOnlySpan<byte> bytes) =>
        (int)Math.Max(write(terminal, in bytes[0], bytes.Length), 0);

    /// <summary>Whether a program has the other end of this master open. It is true, too, before the first one has opened it.</summary>
    public static bool IsAttended(SafeFileHandle master)
    {
        const short HangUp = 0x10;
        var request = new PollRequest { Descriptor = (int)master.DangerousGetHandle(), Wanted = 0, Found = 0 };
        return poll(ref request, 1, 0) >= 0 && (request.Found & HangUp) == 0;
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int flock(SafeFileHandle file, int operation);

    [DllImport("libc")]
    private static extern int ioctl(SafeFileHandle file, nuint request, out int value);

    [DllImport("libc", SetLastError = true)]
    private static extern int grantpt(SafeFileHandle master);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlockpt(SafeFileHandle master);

    [DllImport("libc", SetLastError = true)]
    private static extern int ptsname_r(SafeFileHandle master, [Out] byte[] name, nint length);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcgetattr(SafeFileHandle terminal, [Out] byte[] settings);

    [DllImport("libc")]
    private static extern int tcsetattr(SafeFileHandle terminal, int when, byte[] settings);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] settings);

    [DllImport("libc")]
    private static extern nint read(SafeFileHandle file, ref byte bytes, nint count);

    [DllImport("libc")]
    private static extern nint write(SafeFileHandle file, in byte bytes, nint count);

    [DllImport("libc")]
    private static extern int poll(ref PollRequest request, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
