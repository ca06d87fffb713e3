using System.Diagnostics;

namespace VascNotebooks.Cli.Tests;

internal static class ChildProcess
{
    public static Process Start(string program, string[] arguments, string folder, Dictionary<string, string> environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PWD"] = folder;
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        return Process.Start(start);
    }

    public static async Task<VascRun> RunAsync(
        string program, string[] arguments, string folder, Dictionary<string, string> environment = null)
    {
        using var process = Start(program, arguments, folder, environment);
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
            return new VascRun(process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
