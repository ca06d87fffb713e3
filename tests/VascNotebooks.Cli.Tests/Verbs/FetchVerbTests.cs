namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class FetchVerbTests : IDisposable
{
    private readonly TempFolder cache = new();
    private readonly LoopbackMirror mirror = new(
        ("a.hea", "a 1 100 2\na.dat 16 1\n"u8.ToArray()), ("a.dat", [1, 0, 2, 0]), ("LICENSE.txt", "Demo Licence"u8.ToArray()));

    private string[] Fetch => ["fetch", "demo/1.0.0/a", "--base-url", mirror.Site, "--cache", cache.Root];

    public void Dispose()
    {
        mirror.Dispose();
        cache.Dispose();
    }

    [Fact]
    public void It_prints_the_credit_and_a_path_that_loads()
    {
        var output = Vasc.Run(Fetch).Succeeded().Output;

        Assert.Contains("Demo Licence", output);
        Assert.Contains("Goldberger", output);
        Assert.Equal(1.5, (double)Vasc.Json("load", (string)Vasc.Json(Fetch)["path"])["channels"][0]["mean"]);
    }

    [Fact]
    public void A_wrong_checksum_is_a_failure_without_a_stack_trace()
    {
        mirror.Files[LoopbackMirror.Folder + "a.dat"] = [9, 9, 9, 9];

        var run = Vasc.Run(Fetch);

        Assert.Equal(1, run.Status);
        Assert.Contains("checksum", run.Errors);
        Assert.DoesNotContain("   at ", run.Errors);
    }
}
