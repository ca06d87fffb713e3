namespace VascNotebooks.Cli.Tests.Notebooks;

public class ShippedNotebookTests
{
    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Repository.PathOf("notebooks"), "*.ipynb").Select(Path.GetFileNameWithoutExtension).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_notebook_runs_and_draws_every_chart_with_no_network(string name)
    {
        using var folder = new TempFolder();
        var page = folder.PathOf("page.html");

        var run = Vasc.Run("run", Repository.PathOf($"notebooks/{name}.ipynb"), "--out", page).Succeeded();

        Assert.DoesNotContain("warning", run.Errors);
        await using var browser = await Browser.OpenAsync(page);
        var charts = await browser.DrawnChartsAsync();
        Assert.NotEmpty(charts);
        Assert.All(charts, text => Assert.Matches("Simulated data|Data: ", text));
        Assert.Equal(0, await browser.Page.Locator("code.tex").CountAsync());
        Assert.Empty(browser.OutsideRequests);
        Assert.Empty(browser.ScriptErrors);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_notebook_is_committed_without_outputs(string name) =>
        Assert.All(ScratchNotebook.Outputs(Repository.PathOf($"notebooks/{name}.ipynb")), Assert.Empty);
}
