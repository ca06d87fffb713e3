using System.Diagnostics;
using VascNotebooks.Commands;

namespace VascNotebooks.Cli.Notebooks;

/// <summary>The pinned .NET Interactive tool, installed on first use in the user's own data folder.</summary>
internal static class KernelTool
{
    public const string FolderVariable = "VASC_TOOL_FOLDER";
    private const string Package = "Microsoft.dotnet-interactive";
    private const string Version = "1.0.712001";

    /// <summary>What every kernel of ours runs with.</summary>
    public static IReadOnlyDictionary<string, string> Variables { get; } = new Dictionary<string, string>
    {
        [FolderVariable] = AppContext.BaseDirectory,
        ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_INTERACTIVE_SKIP_FIRST_TIME_EXPERIENCE"] = "1",
        ["DOTNET_gcServer"] = "0",
        ["DOTNET_TieredPGO"] = "0",
    };

    private static string Folder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create),
        "VascNotebooks", $"dotnet-interactive-{Version}");

    /// <returns>The tool's assembly, to be run by <c>dotnet</c>.</returns>
    public static string EnsureInstalled(Action<string> tell)
    {
        if (!Directory.Exists(Folder))
        {
            tell($"Installing .NET Interactive {Version} in {Folder}. This happens once.");
            Install();
        }

        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        return Directory.EnumerateFiles(Folder, "Microsoft.DotNet.Interactive.App.dll", everywhere).FirstOrDefault()
            ?? throw new IOException($".NET Interactive in '{Folder}' is incomplete. Delete that folder and run the command again.");
    }

    // Installed beside its place and then renamed, so that neither an interruption nor a second vasc leaves half a tool.
    private static void Install()
    {
        string staging = $"{Folder}.{Environment.ProcessId}.{Path.GetRandomFileName()}";
        try
        {
            var start = new ProcessStartInfo(
                DotnetHost.Executable,
                ["tool", "install", Package, "--version", Version, "--tool-path", staging, "--ignore-failed-sources"])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            using Process installer = Process.Start(start)!;
            Task<string> errors = installer.StandardError.ReadToEndAsync();
            string log = installer.StandardOutput.ReadToEnd() + errors.Result;
            installer.WaitForExit();
            if (installer.ExitCode != 0)
                throw new IOException(
                    $"{Package} {Version} could not be installed. It needs the .NET 10 SDK and, this once, a NuGet source.\n{log.Trim()}");
            Directory.Move(staging, Folder);
        }
        catch (IOException) when (Directory.Exists(Folder))
        {
            // Another vasc finished first.
        }
        finally
        {
            if (Directory.Exists(staging))
                Directory.Delete(staging, recursive: true);
        }
    }
}
