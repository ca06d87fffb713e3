namespace VascNotebooks.Cli.Tests.Notebooks;

public class RunnerTests
{
    [Fact]
    public void Magics_parameters_and_both_languages_work_together()
    {
        using var folder = new TempFolder();
        var take = folder.Write("a take.csv", File.ReadAllBytes(Repository.PathOf("data-samples/simulated-stiffness.csv")));
        var notebook = ScratchNotebook.Write(folder,
            "#!import load.dib",
            "// Parameters\nvar path = \"\";\nvar factor = 1.0; // a comment",
            "#!vasc beta path --ppg-lag -0.01 --to 20 --as beta",
            "Console.Write(FormattableString.Invariant($\"{beta.PpgLagS * factor} {beta.ToFrame().RowCount == beta.Beats.Length}\"));",
            "#!fsharp\nlet excerpt = (RecordingFile.Load \"a take.csv\").Slice(0.0, 2.0)\nprintf \"%g\" beta.PpgLagS",
            "#!vasc load excerpt --as again --json",
            "#!fsharp\nagain.ToFrame()",
            "#!vasc load \"a take.csv\" --quiet",
            "#!vasc beta --help",
            "#!vasc ports",
            "#!vasc",
            "display(new Figure(\"../β\", Panel.Of(beta.ToSignal()))); beta.Plot().ToChart()");

        var run = Vasc.Run(
            "run", notebook, "--out", folder.PathOf("out.ipynb"), "--param", $"path={take}", "--param", "factor=200",
            "--figures", folder.PathOf("figures"), "--width", "127", "--dpi", "100").Succeeded();

        var outputs = ScratchNotebook.Outputs(folder.PathOf("out.ipynb"));
        Assert.Matches("Arterial stiffness.*vasc-chart", outputs[2]);
        Assert.Equal(["-2 True", "-0.01"], outputs[3..5]);
        Assert.Contains("\"samples\": 500", outputs[5]);
        Assert.Contains("of 500.", outputs[6]);
        Assert.Empty(outputs[7]);
        Assert.Contains("--ppg-lag", outputs[8]);
        Assert.Contains("demo", outputs[9]);
        Assert.DoesNotContain("elastance", outputs[9]);
        Assert.Contains("elastance", outputs[10]);

        string[] stems = ["test-01-stiffness-index-beta-beat-by-beat", "test-02-beta"];
        Assert.Equal(
            stems.SelectMany(stem => new[] { $"{stem}.pdf", $"{stem}.png", $"{stem}.svg" }),
            Directory.GetFiles(folder.PathOf("figures")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Matches("(?s)width=\"127mm\".*>Simulated data<", File.ReadAllText(folder.PathOf("figures/test-02-beta.svg")));
        Assert.Contains("Saved 2 of 3 figures", run.Output);
        Assert.Contains("Figure 3 was not saved. It is a Plotly.NET chart", run.Errors);
    }

    [Fact]
    public void A_failing_cell_is_named_and_the_output_so_far_is_kept()
    {
        using var folder = new TempFolder();
        var notebook = ScratchNotebook.Write(
            folder, "# Title with $x^2$", "Console.Write(\"<be\" + \"fore>\");", "#!vasc beta absent.csv",
            "Console.Write(\"af\" + \"ter\");");

        var run = Vasc.Run("run", notebook, "--out", folder.PathOf("out.html"));

        Assert.Equal(1, run.Status);
        Assert.Matches("(?s)cell 3 .*absent.csv", run.Errors);
        Assert.DoesNotContain("   at ", run.Errors);
        var page = File.ReadAllText(folder.PathOf("out.html"));
        Assert.Contains("<pre>&lt;before&gt;</pre>", page);
        Assert.Contains("<msup><mi>x</mi>", page);
        Assert.DoesNotContain("<pre>after", page);
    }

    [Fact]
    public void A_cell_that_never_ends_is_stopped()
    {
        using var folder = new TempFolder();

        var run = Vasc.Run(
            "run", ScratchNotebook.Write(folder, "System.Threading.Thread.Sleep(-1);"), "--out", folder.PathOf("out.html"), "--timeout",
            "1");

        Assert.Equal(1, run.Status);
        Assert.Contains("--timeout", run.Errors);
    }

    [Fact]
    public void Wrong_usage_is_refused_before_anything_runs()
    {
        using var folder = new TempFolder();
        var notebook = ScratchNotebook.Write(folder, "// Parameters\nvar subjects = 11;");

        Assert.Contains("parameters are: subjects", Vasc.Refusal("run", notebook, "--param", "subject=3"));
        Assert.Contains("a whole number", Vasc.Refusal("run", notebook, "--param", "subjects=3); Environment.Exit(1"));
        Assert.Contains("Add --figures", Vasc.Refusal("run", notebook, "--dpi", "300"));
        Assert.Contains("not installed", Vasc.Refusal("run", notebook, "--figures", folder.Root, "--font", "No Such Font"));
        Assert.Contains("NAME=VALUE", Vasc.Refusal("run", notebook, "--param", "subjects"));
        Assert.Contains("not a Jupyter notebook", Vasc.Refusal("run", folder.Write("bad.ipynb", "{\"cells\": [")));
    }
}
