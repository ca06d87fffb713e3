using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using VascNotebooks.Commands;

namespace VascNotebooks.Cli.Notebooks;

/// <summary>.NET Interactive as a child process, spoken to in JSON lines. It listens on no port.</summary>
internal sealed class KernelProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;
    private bool isReady;
    private int commands;

    public KernelProcess(string toolPath, string workingFolder, FigureFolder? figures = null)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var start = new ProcessStartInfo(DotnetHost.Executable, [toolPath, "stdio", "--working-dir", workingFolder])
        {
            WorkingDirectory = workingFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
        };
        foreach ((string name, string value) in KernelTool.Variables)
            start.Environment[name] = value;
        start.Environment[FigureFolder.Variable] = figures?.ToJson();
        // The runner has already written these into the parameters cell.
        string[] parameters = [.. start.Environment.Keys
            .Where(name => name.StartsWith(ParametersCell.EnvironmentPrefix, StringComparison.OrdinalIgnoreCase))];
        foreach (string name in parameters)
            start.Environment.Remove(name);
        process = Process.Start(start)!;
        errors = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Sends a command, and passes on each event's type and body until it ends.</summary>
    /// <returns>Why it failed, or null.</returns>
    public async Task<string?> SendAsync(
        string commandType, JsonObject command, Action<string, JsonNode> onEvent, CancellationToken cancellation)
    {
        while (!isReady)
        {
            if (await ReadEventAsync(cancellation) is not { } greeting)
                return await DeathNoticeAsync();
            isReady = (string?)greeting["eventType"] == "KernelReady";
        }

        string token = Invariant($"vasc{++commands}");
        var envelope = new JsonObject { ["token"] = token, ["commandType"] = commandType, ["command"] = command };
        await process.StandardInput.WriteLineAsync(envelope.ToJsonString().AsMemory(), cancellation);
        while (await ReadEventAsync(cancellation) is { } message)
        {
            string type = (string)message["eventType"]!;
            if (type is "CommandSucceeded" or "CommandFailed" && (string?)message["command"]?["token"] == token)
                return type == "CommandFailed" ? (string?)message["event"]?["message"] ?? "The cell failed." : null;
            onEvent(type, message["event"] ?? new JsonObject());
        }

        return await DeathNoticeAsync();
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private async Task<JsonNode?> ReadEventAsync(CancellationToken cancellation)
    {
        while (await process.StandardOutput.ReadLineAsync(cancellation).AsTask().WaitAsync(cancellation) is { } line)
        {
            // Native code and child processes may write to the same pipe.
            int start = line.IndexOf("{\"event\":", StringComparison.Ordinal);
            if (start >= 0)
                return JsonNode.Parse(line[start..]);
        }

        return null;
    }

    private async Task<string> DeathNoticeAsync()
    {
        await process.WaitForExitAsync();
        string log = await errors;
        return $"The kernel ended with status {process.ExitCode}. {log[..Math.Min(log.Length, 2000)]}".Trim();
    }
}
