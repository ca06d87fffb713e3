using System.Text.Json;
using System.Text.Json.Nodes;
using VascNotebooks.Commands;
using VascNotebooks.Formats;

namespace VascNotebooks.Cli.Notebooks;

/// <summary>Our Jupyter kernel. Unlike .NET Interactive's own, it listens on loopback only and sends no telemetry.</summary>
internal static class KernelSpec
{
    public const string Name = "vasc";

    /// <summary>Writes the kernelspec in the user's Jupyter data folder, which needs no Jupyter yet.</summary>
    /// <returns>The file written.</returns>
    public static string Register(string toolPath)
    {
        string[] command =
        [
            DotnetHost.Executable, toolPath, "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}",
        ];
        var spec = new JsonObject
        {
            ["argv"] = new JsonArray([.. command.Select(word => JsonValue.Create(word))]),
            ["display_name"] = "VascNotebooks (C#, F#)",
            ["language"] = "C#",
            // A signal would kill the kernel, and a recording with it.
            ["interrupt_mode"] = "message",
            ["env"] = new JsonObject(KernelTool.Variables.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value))),
        };
        string path = Path.Combine(JupyterDataFolder(), "kernels", Name, "kernel.json");
        AtomicFile.WriteText(path, spec.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
        return path;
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
