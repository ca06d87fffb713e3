using System.CommandLine.Parsing;
using System.Reflection;
using System.Text.RegularExpressions;
using VascNotebooks.Commands;
using VascNotebooks.Formats;

namespace VascNotebooks.Cli.Tests.Manual;

/// <summary>The examples and links of the README and the pages under docs/.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
        ["README.md", "data-samples/README.md",
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    // These need a device, a server or a person, or have a test of their own.
    private static readonly string[] OnlyParsed = ["fetch", "ports", "record", "watch", "mark", "stop", "review", "run", "lab", "new"];

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => Commands(page).Any())];

    [Fact]
    public void Every_CSharp_example_runs()
    {
        using var folder = WithSamples();
        string[] examples = [.. Pages.SelectMany(page => Blocks(page, "csharp").Select(code => $"// {page}\n{code}"))];
        var notebook = ScratchNotebook.Write(folder, ["using System.IO;", .. examples]);

        Vasc.Run("run", notebook, "--out", folder.PathOf("out.ipynb")).Succeeded();

        Assert.InRange(examples.Length, 10, 100);
    }

    /// <summary>Every command must parse. One whose input is a sample, or comes from an earlier command of its page, must run.</summary>
    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task Every_command_is_valid_and_runs_where_its_input_exists(string page)
    {
        using var folder = WithSamples();
        foreach (var words in Commands(page))
        {
            VerbCommand.ThrowIfInvalid(Shell.Grammar().Parse(words), "vasc");
            var hasInput = words[0] == "simulate"
                || Path.Exists(folder.PathOf(words[words[0] == "batch" ? 2 : Math.Min(1, words.Length - 1)]));
            if (hasInput && !OnlyParsed.Contains(words[0]))
                (await ChildProcess.RunAsync("dotnet", [Vasc.AssemblyPath, .. words], folder.Root)).Succeeded();
        }

        // The samples' own page has just made them again.
        foreach (var sample in
            page.StartsWith("data-samples", StringComparison.Ordinal)
                ? Directory.GetFiles(Repository.PathOf("data-samples"), "simulated-*")
                : [])
        {
            var pairs = RecordingFile.Load(sample).Signals.Zip(
                RecordingFile.Load(folder.PathOf($"data-samples/{Path.GetFileName(sample)}")).Signals);
            Assert.All(
                pairs,
                pair => Assert.Equal(
                    pair.First.Samples.ToArray(), pair.Second.Samples.ToArray(), (kept, made) => Math.Abs(kept - made) < 0.011));
        }
    }

    /// <summary>A file-based app runs with the switches of native AOT, which forbid emitted code and reflection for JSON.</summary>
    [Fact]
    public async Task The_file_based_app_runs()
    {
        using var folder = new TempFolder();
        var script = Assert.Single(Blocks("docs/notebooks.md", "cs"));
        folder.Write("app.cs", script.Replace("#:project src", $"#:project {Repository.PathOf("src")}", StringComparison.Ordinal));
        var configuration = typeof(Shell).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;

        // The projects are built already, and other tests are running from them.
        var run = await ChildProcess.RunAsync(
            "dotnet",
            ["run", "app.cs", "-c", configuration,
                "-p:BuildProjectReferences=false", "-p:RestoreRecursive=false", "--disable-build-servers"],
            folder.Root);

        Assert.Matches(@"AUC \d", run.Succeeded().Output);
        Assert.True(Learning.StressModel.Load(folder.PathOf("stress.json")).IsSimulated);
        Assert.True(RecordingFile.Load(folder.PathOf("first.parquet")).IsSimulated);
        Assert.StartsWith("%PDF", File.ReadAllText(folder.PathOf("roc.pdf")));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages.SelectMany(page =>
            Link().Matches(File.ReadAllText(Repository.PathOf(page))).Select(link => (Page: page, link.Groups))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link =>
        {
            var target = link.Groups["file"].Length > 0
                ? Path.Combine(Path.GetDirectoryName(link.Page), link.Groups["file"].Value)
                : link.Page;
            Assert.True(Path.Exists(Repository.PathOf(target)), $"{link.Page} links to {target}");
            if (link.Groups["heading"].Success)
                Assert.Contains(
                    link.Groups["heading"].Value,
                    File.ReadLines(Repository.PathOf(target)).Where(line => line.StartsWith('#')).Select(Anchor));
        });
    }

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'));

    private static TempFolder WithSamples()
    {
        var folder = new TempFolder();
        foreach (var sample in Directory.GetFiles(Repository.PathOf("data-samples")))
            folder.Write($"data-samples/{Path.GetFileName(sample)}", File.ReadAllBytes(sample));
        return folder;
    }

    private static IEnumerable<string> Blocks(string page, string language) => Fence().Matches(File.ReadAllText(Repository.PathOf(page)))
        .Where(block => block.Groups["language"].Value == language)
        .Select(block => block.Groups["code"].Value);

    private static IEnumerable<string[]> Commands(string page) => Blocks(page, "sh")
        .SelectMany(block => block.Split('\n'))
        .Select(line => line.Split(" # ")[0].Replace("dotnet run --project src/VascNotebooks.Cli -- ", "vasc ", StringComparison.Ordinal))
        .Where(line => line.StartsWith("vasc ", StringComparison.Ordinal))
        .Select(line => CommandLineParser.SplitCommandLine(line).Skip(1).ToArray());

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#\s]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Link();
}
