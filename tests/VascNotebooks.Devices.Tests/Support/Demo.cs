using VascNotebooks.Signals;

namespace VascNotebooks.Devices.Tests;

internal static class Demo
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>The demo port at full speed.</summary>
    public static RecordOptions Options(TempFolder folder, double? durationS, params DeviceFault[] faults) => new("demo")
    {
        Path = folder.PathOf("take.csv"),
        DurationS = durationS,
        Demo = new VirtualDevice { Speed = double.PositiveInfinity, Faults = [.. faults] },
    };

    public static int[] MissingAt(this Signal signal) => [.. Enumerable.Range(0, signal.Length).Where(i => double.IsNaN(signal[i]))];

    public static void Until(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, Patience), "The condition never came true.");

    public static void RequireLinux() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are made with Linux's calls.");
}
