using System.Text.Json;
using System.Text.Json.Nodes;
using VascNotebooks.Commands;
using VascNotebooks.Formats;

namespace VascNotebooks.Cli.Notebooks;

/// <summary>Our Jupyter kernel. Unlike .NET Interactive's own, it listens on loopback only and sends no telemetry.</summary>
internal static class KernelSpec
{
    private const string Name = "vasc";

    // Polyglot Notebooks adopts a notebook only under such a name, and writes this one into each that it saves.
    private const string PolyglotName = ".net-csharp";

    /// <summary>For <c>JUPYTER_PATH</c>, where it puts our kernel before a <c>.net-csharp</c> that the user already had.</summary>
    public static string PreferredFolder => Path.Combine(JupyterDataFolder(), "vasc-lab");

    /// <summary>Writes the kernelspec under both names in the user's Jupyter data folder, which needs no Jupyter yet.</summary>
    /// <returns>What was done, a line for each name.</returns>
    public static string[] Register(string toolPath)
    {
        string own = FileOf(JupyterDataFolder(), Name), shared = FileOf(JupyterDataFolder(), PolyglotName);
        Write(own, "VascNotebooks (C#, F#)", toolPath);
        Write(FileOf(PreferredFolder, PolyglotName), ".NET (C#)", toolPath);
        bool isAnothers = File.Exists(shared) && !File.ReadAllText(shared).Contains(KernelTool.FolderVariable, StringComparison.Ordinal);
        if (!isAnothers)
            Write(shared, ".NET (C#)", toolPath);
        return
        [
            $"Registered the kernel '{Name}' in {own}",
            isAnothers
                ? $"Kept your kernel '{PolyglotName}' in {shared}. Outside `vasc lab`, the notebooks run on that one."
                : $"Registered the kernel '{PolyglotName}' in {shared}",
        ];
    }

    private static string FileOf(string dataFolder, string name) => Path.Combine(dataFolder, "kernels", name, "kernel.json");

    private static void Write(string path, string displayName, string toolPath)
    {
        string[] command =
        [
            DotnetHost.Executable, toolPath, "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}",
        ];
        var spec = new JsonObject
        {
            ["argv"] = new JsonArray([.. command.Select(word => JsonValue.Create(word))]),
            ["display_name"] = displayName,
            ["language"] = "C#",
            // A signal would kill the kernel, and a recording with it.
            ["interrupt_mode"] = "message",
            ["env"] = new JsonObject(KernelTool.Variables.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value))),
        };
        AtomicFile.WriteText(path, spec.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
    }

    private static string JupyterDataFolder()
    {
        if (Environment.GetEnvironmentVariable("JUPYTER_DATA_DIR") is { Length: > 0 } chosen)
            return chosen;
        if (OperatingSystem.IsMacOS())
            return Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "Library", "Jupyter");
        var data = OperatingSystem.IsWindows() ? Environment.SpecialFolder.ApplicationData : Environment.SpecialFolder.LocalApplicationData;
        return Path.Combine(Environment.GetFolderPath(data, Environment.SpecialFolderOption.Create), "jupyter");
    }
}
