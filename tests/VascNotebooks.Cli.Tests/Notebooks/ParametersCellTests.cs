using VascNotebooks.Commands;

namespace VascNotebooks.Cli.Tests.Notebooks;

public class ParametersCellTests
{
    [Theory]
    [InlineData("var windowS = 60.0; // seconds", "30", "var windowS = 30.0; // seconds")]
    [InlineData("let window_s = 60", "-3", "let window_s = -3")]
    [InlineData("double WindowS = 60;", "0.5", "double WindowS = 0.5;")]
    [InlineData("var windowS = false;", "TRUE", "var windowS = true;")]
    [InlineData("var windowS = \"a \\\" b\";", "\"; Run(); \"\n", "var windowS = \"\\\"; Run(); \\\"\\u000A\";")]
    [InlineData("var windowS = \"\";", "mitdb/1.0.0/100", "var windowS = \"mitdb/1.0.0/100\";")]
    [InlineData("var windowS = 2 * other;", "3", "var windowS = 2 * other;")]
    public void A_literal_is_replaced_by_one_of_its_type(string line, string value, string expected) =>
        Assert.Equal(
            expected,
            ParametersCell.Override(line, new Dictionary<string, string> { [ParametersCell.Key("window-s")] = value }, Repository.Root));

    [Theory]
    [InlineData("", "notebooks", true)]
    [InlineData("", "absent.csv", true)]
    [InlineData("../a.hea", "absent", true)]
    [InlineData("stress", "notebooks", false)]
    public void A_path_is_relative_to_the_callers_folder(string old, string value, bool isPath)
    {
        var line = ParametersCell.Override($"var p = \"{old}\";", new Dictionary<string, string> { ["P"] = value }, Repository.Root);

        Assert.Equal($"var p = \"{(isPath ? Repository.PathOf(value).Replace(@"\", @"\\") : value)}\";", line);
    }
}
