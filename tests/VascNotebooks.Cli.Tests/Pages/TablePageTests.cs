using Microsoft.Playwright;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Tests.Pages;

public class TablePageTests
{
    [Fact]
    public async Task A_long_table_is_paged_to_its_last_row_keeps_text_as_text_and_follows_a_dark_theme()
    {
        const string Script = "</script><img src=x onerror=alert(1)>";
        using var folder = new TempFolder();
        double[] numbers = [.. Enumerable.Range(1, 25_003).Select(n => (double)n)];
        Report.Save(folder.PathOf("page.html"), new Table(Column.Of("n", numbers), Column.Of("note", numbers.Select(_ => Script))));
        await using var browser = await Browser.OpenAsync(folder.PathOf("page.html"));
        var page = browser.Page;

        foreach (var (button, first, last) in
            new[] { ("next", 21, 40), ("last", 24_984, 25_003), ("previous", 24_964, 24_983), ("first", 1, 20) })
        {
            await page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();
            var cells = await page.Locator("td").AllTextContentsAsync();
            Assert.Equal(($"{first}", $"{last}", Script), (cells[0], cells[^2], cells[^1]));
            Assert.Contains($"Rows {first} to {last} of 25003. Rows 10001 to 15003 are left out", await page.InnerTextAsync(".vasc-pager"));
        }

        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        Assert.Equal(
            "rgb(255, 255, 255) on rgba(0, 0, 0, 0)",
            await page.EvalOnSelectorAsync<string>(
                "td", "cell => `${getComputedStyle(cell).color} on ${getComputedStyle(cell).backgroundColor}`"));
        Assert.Empty(browser.ScriptErrors);
    }
}
