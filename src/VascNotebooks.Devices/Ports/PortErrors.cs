namespace VascNotebooks.Devices;

/// <summary>Says why a port did not open, and what to do about it.</summary>
internal static class PortErrors
{
    public static InputException Missing(string port) => new(
        $"The port '{port}' does not exist. Plug the device in, or choose one of those that `vasc ports` lists: {SerialPorts.List()}.");

    public static InputException Busy(string port) => new(
        $"The port '{port}' is busy: another program has it open. Close the Arduino serial monitor, or stop the other recording.");

    public static InputException Forbidden(string port) => new(
        $"You have no permission to open the port '{port}'. Join the group that owns it, on Debian and Ubuntu with " +
        "`sudo usermod -aG dialout $USER`, and log in again.");

    /// <summary>From Linux's error number.</summary>
    public static InputException From(string port, int errorNumber) => errorNumber switch
    {
        Libc.NoSuchFile => Missing(port),
        Libc.Busy => Busy(port),
        Libc.AccessDenied => Forbidden(port),
        Libc.IsFolder or Libc.NoTerminal => Unusable(port, "it is not a serial port"),
        _ => Unusable(port, System.Runtime.InteropServices.Marshal.GetPInvokeErrorMessage(errorNumber)),
    };

    /// <summary>
    /// From what System.IO.Ports threw. It reports a busy port as denied access, and on Unix keeps the error number inside.
    /// </summary>
    public static InputException From(string port, int baudRate, Exception error) => error switch
    {
        UnauthorizedAccessException { InnerException: IOException inner } when !OperatingSystem.IsWindows() => From(port, inner.HResult),
        UnauthorizedAccessException => OperatingSystem.IsWindows() ? Busy(port) : Forbidden(port),
        FileNotFoundException => Missing(port),
        ArgumentException when OperatingSystem.IsWindows() => Missing(port),
        _ => Unusable(port, Invariant($"it is not a serial port, or does not take {baudRate} baud")),
    };

    private static InputException Unusable(string port, string cause) =>
        new($"Cannot open the port '{port}': {cause}. Check --baud, and choose a port that `vasc ports` lists.");
}
