using System.Text.RegularExpressions;

namespace VascNotebooks.Tests;

public partial class ArchitectureTests
{
    // As in docs/architecture.md. So the methods do not use each other, and no simulator uses an estimator.
    private static readonly string[][] Layers =
    [
        ["Numerics", "Tables"],
        ["Signals"],
        ["Results", "Formats"],
        ["Studies", "Beats", "Statistics", "Batches"],
        ["Cycles"],
        ["Stiffness", "Responses", "Transit", "Elastance", "Complexity", "Simulation"],
    ];

    [Fact]
    public void A_folder_uses_only_earlier_layers()
    {
        var root = Repository.PathOf("src/VascNotebooks");
        Assert.Equal(Layers.SelectMany(layer => layer).Order(), Directory.GetDirectories(root).Select(Path.GetFileName).Order());

        Assert.All(Layers.SelectMany((layer, depth) => layer.Select(folder => (Folder: folder, Depth: depth))), own =>
        {
            var used = Directory.GetFiles(Path.Combine(root, own.Folder), "*.cs", SearchOption.AllDirectories)
                .SelectMany(file => Using().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value));
            Assert.Empty(used.Except(Layers.Take(own.Depth).SelectMany(layer => layer).Append(own.Folder)));
        });
    }

    [GeneratedRegex(@"^using (?:static )?VascNotebooks\.(\w+)", RegexOptions.Multiline)]
    private static partial Regex Using();
}
