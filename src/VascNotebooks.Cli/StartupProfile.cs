using System.Runtime;

namespace VascNotebooks.Cli;

/// <summary>
/// Most of a short run is spent compiling. The runtime can note which methods a verb needed, and next time compile them ahead on
/// another core. The notes are a cache in the user's data folder: without them, or where they cannot be written, a run is only slower.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private readonly string? shared;
    private readonly string? own;

    public StartupProfile(string? verb)
    {
        string data = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        if (data.Length == 0 || verb is not { Length: > 0 and < 20 } || !verb.All(char.IsAsciiLetterLower))
            return;
        string folder = Path.Combine(data, "VascNotebooks", "startup"), name = $"{verb}.{Environment.ProcessId}.tmp";
        // The runtime reads and rewrites one file. Each process gets its own copy, so that none reads what another has half written.
        (shared, own) = (Path.Combine(folder, verb), Path.Combine(folder, name));
        Try(() =>
        {
            Directory.CreateDirectory(folder);
            if (File.Exists(shared))
                File.Copy(shared, own, overwrite: true);
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(name);
            File.Delete(own);
        });
    }

    /// <summary>Only a run that did the verb's work is worth replaying.</summary>
    public bool Keep { get; set; }

    public void Dispose()
    {
        if (shared is null || own is null)
            return;
        ProfileOptimization.StartProfile(null);
        Try(() =>
        {
            if (Keep)
                File.Move(own, shared, overwrite: true);
            else
                File.Delete(own);
        });
    }

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The run goes on without the cache.
        }
    }
}
