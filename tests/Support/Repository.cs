namespace VascNotebooks.Testing;

/// <summary>Places in and beside the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The public recordings beside the checkout. The folder may be absent.</summary>
    public static string SharedData { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "VascNotebooks.sln")))
                return folder.FullName;
        }

        throw new DirectoryNotFoundException($"No VascNotebooks.sln above {AppContext.BaseDirectory}.");
    }
}
