using System.Collections.Immutable;
using System.IO.Ports;
using VascNotebooks.Tables;

namespace VascNotebooks.Devices;

/// <param name="Description">What the system knows of the device; empty if nothing.</param>
/// <param name="StableName">On Linux, a name that stays with this USB device when it is plugged in again; otherwise null.</param>
public sealed record PortInfo(string Name, string Description, string? StableName = null);

/// <summary>The serial ports of this computer, and the demo device.</summary>
public sealed class SerialPorts : IReportable
{
    /// <summary>The port of the virtual device.</summary>
    public const string Demo = "demo";

    private const string StableNames = "/dev/serial/by-id";

    private SerialPorts(IEnumerable<PortInfo> ports) => Ports = [.. ports];

    public ImmutableArray<PortInfo> Ports { get; }

    public IReadOnlyList<string> Warnings => Ports.Length > 1 ? Array.Empty<string>()
        : ["No serial port was found. Plug the board in with a data cable, or pair it; some boards need their USB driver first."];

    public bool IsSimulated => false;

    /// <summary>Opens no port, since that would reboot a board.</summary>
    public static SerialPorts List() => List(SerialPort.GetPortNames(), StableNames);

    public Table ToTable() => Table.Of(Ports)
        .Add("port", port => port.Name)
        .Add("description", port => port.Description)
        .Add("stable_name", port => port.StableName)
        .Build();

    public Summary Summarize() => new() { ["ports"] = ToTable() };

    public override string ToString() => string.Join(", ", Ports.Select(port => port.Name));

    internal static SerialPorts List(IEnumerable<string> names, string stableFolder)
    {
        string[] links = Directory.Exists(stableFolder) ? Directory.GetFiles(stableFolder) : [];
        return new SerialPorts(names.Distinct().OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)
            .Select(name => Array.Find(links, link => TargetOf(link) == name) is { } link
                ? new PortInfo(name, Path.GetFileName(link).Replace('_', ' '), link)
                : new PortInfo(name, ""))
            .Append(new PortInfo(Demo, "A virtual device that plays simulated data")));
    }

    /// <summary>The file that a name leads to through any links.</summary>
    internal static string TargetOf(string name) => new FileInfo(name) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(name);

    /// <summary>The name of a USB port that follows its device, or else the name as given.</summary>
    internal static string StableNameOf(string name) => List([name], StableNames).Ports[0].StableName ?? name;
}
