namespace VascNotebooks.Cli.Tests;

/// <summary>Jupyter's folders in a scratch place, so that a test touches none of the user's kernels or settings.</summary>
internal static class JupyterHome
{
    public static Dictionary<string, string> In(TempFolder folder) => new()
    {
        ["JUPYTER_DATA_DIR"] = folder.PathOf("jupyter/data"),
        ["JUPYTER_CONFIG_DIR"] = folder.PathOf("jupyter/config"),
        ["JUPYTER_RUNTIME_DIR"] = folder.PathOf("jupyter/runtime"),
    };
}
