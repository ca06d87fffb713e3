using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using VascNotebooks.Commands;

namespace VascNotebooks.Cli.Notebooks;

internal sealed class LabCommand : ShellCommand
{
    private readonly Argument<string> folder =
        Define.Input("FOLDER", "Where Jupyter opens. Default: ./notebooks if it exists, else this folder.", optional: true);
    private readonly Option<bool> registerOnly =
        Define.Flag("--register-only", "Register the kernel and stop, for nbconvert or a running Jupyter.");
    private readonly Option<bool> noBrowser = Define.Flag("--no-browser", "Print Jupyter's address instead of opening it.");
    private readonly Option<int?> port = Define.Integer("--port", "N", "Jupyter's port, on this machine's loopback address.");

    public LabCommand() : base("lab", "Register the VascNotebooks kernel and open Jupyter on the notebooks.")
    {
        Add(folder);
        Add(registerOnly);
        Add(noBrowser);
        Add(port);
    }

    public override int Execute(ParseResult parsed, ShellHost host, TextWriter output)
    {
        string root = parsed.GetValue(folder) ?? (Directory.Exists("notebooks") ? "notebooks" : ".");
        if (!Directory.Exists(root))
            throw new InputException($"There is no folder '{root}'. `vasc new {root}` makes one with the notebooks.");
        Array.ForEach(KernelSpec.Register(KernelTool.EnsureInstalled(host.Tell)), output.WriteLine);
        if (parsed.GetValue(registerOnly))
            return Shell.Success;

        List<string> arguments = ["--ip=127.0.0.1"];
        if (parsed.GetValue(noBrowser))
            arguments.Add("--no-browser");
        if (parsed.GetValue(port) is { } number)
            arguments.Add(Invariant($"--port={number}"));
        if (Environment.IsPrivilegedProcess)
            arguments.Add("--allow-root");
        Process? started = TryStart("jupyter-lab", arguments, root) ?? TryStart("jupyter-notebook", arguments, root);
        using Process jupyter = started ?? throw new InputException(
            "Jupyter was not found on PATH. Install it with `pip install jupyterlab`, " +
            "or on Debian and Ubuntu `apt install jupyter-notebook`, " +
            "and run `vasc lab` again. `vasc run NOTEBOOK` needs no Jupyter.");
        using (host.Interruption.Register(() => StopUnlessItEnds(jupyter)))
            jupyter.WaitForExit();
        return jupyter.ExitCode == 0 || host.Interruption.IsCancellationRequested ? Shell.Success : Shell.Failure;
    }

    // Ctrl-C reaches Jupyter too, and it asks before it stops. Without a terminal nobody can answer.
    private static void StopUnlessItEnds(Process jupyter)
    {
        if (Console.IsInputRedirected && !jupyter.WaitForExit(TimeSpan.FromSeconds(2)))
            jupyter.Kill(entireProcessTree: true);
    }

    private static Process? TryStart(string program, List<string> arguments, string workingFolder)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = workingFolder };
        string? others = Environment.GetEnvironmentVariable("JUPYTER_PATH");
        start.Environment["JUPYTER_PATH"] = $"{KernelSpec.PreferredFolder}{Path.PathSeparator}{others}".TrimEnd(Path.PathSeparator);
        try
        {
            return Process.Start(start);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
