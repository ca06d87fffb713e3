namespace VascNotebooks.Cli.Tests.Notebooks;

public class KernelSpecTests
{
    [Fact]
    public async Task A_users_own_kernel_of_the_notebooks_name_is_kept_and_vasc_lab_has_ours()
    {
        using var folder = new TempFolder();
        var theirs = folder.Write("jupyter/data/kernels/.net-csharp/kernel.json", "{}");

        var run = await ChildProcess.RunAsync("dotnet", [Vasc.AssemblyPath, "lab", "--register-only"], folder.Root, JupyterHome.In(folder));

        Assert.Contains("Kept your kernel '.net-csharp'", run.Succeeded().Output);
        Assert.Equal("{}", File.ReadAllText(theirs));
        Assert.Contains("--http-local-only", File.ReadAllText(folder.PathOf("jupyter/data/vasc-lab/kernels/.net-csharp/kernel.json")));
    }
}
