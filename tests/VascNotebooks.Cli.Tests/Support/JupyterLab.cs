using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace VascNotebooks.Cli.Tests;

/// <summary><c>vasc lab</c> on a scratch folder, with one of its notebooks open in Chromium and the kernel ready.</summary>
internal sealed class JupyterLab : IAsyncDisposable
{
    private const string Token = "test";
    private Process server;

    public Browser Browser { get; private set; }

    public static async Task<JupyterLab> OpenAsync(TempFolder folder, string notebookName)
    {
        Require.Program("jupyter-notebook");
        _ = Browser.Executable;
        var port = FreePort();
        var environment = JupyterHome.In(folder);
        environment["JUPYTER_TOKEN"] = Token;
        var lab = new JupyterLab
        {
            server = ChildProcess.Start(
                "dotnet", [Vasc.AssemblyPath, "lab", ".", "--no-browser", "--port", $"{port}"], folder.Root, environment),
        };
        try
        {
            string line;
            do
                line = await lab.server.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(5))
                    ?? throw new IOException("Jupyter ended.");
            while (!line.Contains($":{port}/", StringComparison.Ordinal));
            _ = lab.server.StandardError.ReadToEndAsync();
            _ = lab.server.StandardOutput.ReadToEndAsync();
            lab.Browser = await Browser.OpenAsync($"http://127.0.0.1:{port}/notebooks/{notebookName}?token={Token}");
            await lab.Browser.Page.WaitForFunctionAsync("window.Jupyter?.notebook?.kernel?.info_reply?.language_info");
            return lab;
        }
        catch
        {
            await lab.DisposeAsync();
            throw;
        }
    }

    public Task RunAllCellsAsync() => Browser.Page.EvaluateAsync("Jupyter.notebook.execute_all_cells()");

    public Task WaitUntilIdleAsync() => Browser.Page.WaitForFunctionAsync("!document.querySelector('.cell.running')");

    public async ValueTask DisposeAsync()
    {
        if (Browser is not null)
            await Browser.DisposeAsync();
        server.Kill(entireProcessTree: true);
        await server.WaitForExitAsync();
        server.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
