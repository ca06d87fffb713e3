using System.Diagnostics;

namespace VascNotebooks.Cli.Tests.Review;

/// <summary><c>vasc review</c> in a process of its own.</summary>
internal sealed class RunningReview(Process process, string url) : IDisposable
{
    public Process Process => process;

    public string Url => url;

    public static async Task<RunningReview> StartAsync(TempFolder folder, params string[] arguments)
    {
        var process = ChildProcess.Start("dotnet", [Vasc.AssemblyPath, "review", .. arguments], folder.Root);
        string greeting = await process.StandardError.ReadLineAsync();
        Assert.StartsWith("Review at http://127.0.0.1:", greeting);
        return new RunningReview(process, greeting.Split(' ')[^1]);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
