using System.Text.Json.Nodes;

namespace VascNotebooks.Cli.Tests;

internal sealed record VascRun(int Status, string Output, string Errors)
{
    public VascRun Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Errors}");
        return this;
    }
}

/// <summary>The command line, run in this process.</summary>
internal static class Vasc
{
    /// <summary>For a test that needs a process of its own: <c>dotnet</c> and this path.</summary>
    public static string AssemblyPath => typeof(Shell).Assembly.Location;

    public static VascRun Run(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        var status = Shell.Run(arguments, output, errors);
        return new VascRun(status, output.ToString(), errors.ToString());
    }

    /// <summary>Runs with <c>--json</c>, and requires success.</summary>
    public static JsonNode Json(params string[] arguments) => JsonNode.Parse(Run([.. arguments, "--json"]).Succeeded().Output);

    /// <summary>Requires exit status 2 with no stack trace, and returns the message.</summary>
    public static string Refusal(params string[] arguments)
    {
        var run = Run(arguments);
        Assert.True(run.Status == 2, $"Exit status {run.Status}: {run.Errors}");
        Assert.DoesNotContain("   at ", run.Errors);
        return run.Errors;
    }
}
