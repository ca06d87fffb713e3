namespace VascNotebooks.Testing;

/// <summary>Finds what a test needs outside the checkout, or skips the test with the reason.</summary>
internal static class Require
{
    public static string SharedData(string relativePath)
    {
        Assert.SkipUnless(Directory.Exists(Repository.SharedData), "The real recordings in ../shared/data are absent.");
        return Path.GetFullPath(Path.Combine(Repository.SharedData, relativePath));
    }

    /// <summary>The full path of the first of these programs that is on PATH.</summary>
    public static string Program(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var suffix = OperatingSystem.IsWindows() ? ".exe" : "";
        var path = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name + suffix))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{names[0]} is not installed.");
        return path;
    }
}
