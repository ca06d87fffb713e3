using System.Runtime.InteropServices;

namespace VascNotebooks.Commands;

internal static class DotnetHost
{
    /// <summary>The <c>dotnet</c> whose runtime runs this process.</summary>
    public static string Executable { get; } = Path.GetFullPath(
        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    /// <summary>The <c>vasc</c> tool's assembly beside this one; null where the kit was loaded as a package.</summary>
    public static string? ToolAssembly =>
        Path.Combine(Path.GetDirectoryName(typeof(DotnetHost).Assembly.Location)!, "VascNotebooks.Cli.dll") is var path && File.Exists(path)
            ? path
            : null;
}
