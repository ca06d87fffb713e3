namespace VascNotebooks.Cli.Tests.Notebooks;

/// <summary>The first notebook on a real patient, with the path given as a user at the checkout's root would.</summary>
public class RealRecordingTests
{
    private const string Notebook = "notebooks/01-stiffness-and-pain.ipynb";

    private static string Record => Path.GetRelativePath(Repository.Root, Require.SharedData("icu/v648s.hea"));

    [Fact]
    public async Task Vasc_run_draws_beta_for_a_real_patient()
    {
        using var folder = new TempFolder();
        string[] arguments =
        [
            "run", Notebook, "--param", $"recording={Record}", "--param", "subjects=2", "--out", folder.PathOf("page.html"),
        ];

        (await ChildProcess.RunAsync("dotnet", [Vasc.AssemblyPath, .. arguments], Repository.Root)).Succeeded();

        await using var browser = await Browser.OpenAsync(folder.PathOf("page.html"));
        await AssertBetaIsDrawnAsync(browser);
        Assert.Empty(browser.OutsideRequests);
    }

    [Fact]
    public async Task Nbconvert_draws_it_from_the_environment()
    {
        using var folder = new TempFolder();
        var nbconvert = Require.Program("jupyter-nbconvert");
        var environment = JupyterHome.In(folder);
        (environment["VASC_PARAM_RECORDING"], environment["VASC_PARAM_SUBJECTS"]) = (Record, "2");
        (await ChildProcess.RunAsync("dotnet", [Vasc.AssemblyPath, "lab", "--register-only"], Repository.Root, environment)).Succeeded();

        (await ChildProcess.RunAsync(
            nbconvert, ["--execute", "--to", "html", Notebook, "--output-dir", folder.Root], Repository.Root, environment)).Succeeded();

        // nbconvert's own template asks for MathJax and RequireJS; the browser refuses, and the charts must not need them.
        await using var browser = await Browser.OpenAsync(folder.PathOf("01-stiffness-and-pain.html"));
        await AssertBetaIsDrawnAsync(browser);
        var kernel = File.ReadAllText(folder.PathOf("jupyter/data/kernels/vasc/kernel.json"));
        Assert.Contains("--http-local-only", kernel);
    }

    private static async Task AssertBetaIsDrawnAsync(Browser browser)
    {
        Assert.Matches("Stiffness index β.*Data: v648s", (await browser.DrawnChartsAsync())[0]);
        Assert.InRange(await browser.Page.Locator(".vasc-chart").First.Locator(".subplot.x3y3 .point").CountAsync(), 340, 365);
    }
}
